/** Tells the lines of a table apart: comments, blank lines, headings and rows of numbers. */
import { fileError, type Place } from '../error.js';
import { resemblesBanner } from '../matrix-market/header.js';
import { NOT_A_NUMBER, numberIn } from '../numbers.js';
import { bare, resemblesNumber, type Separator } from './cells.js';

export interface Row {
  readonly line: number;
  readonly text: string;
}

const MAX_HEADING_LINES = 5;
/** How a CSV writer spells an empty row of one column. */
const EMPTY_CELL = '""';

const missingValue = (place: Place) => fileError(place, 'the cell is empty. Fill it in.');

/** What stands above the first row. */
export class Preamble {
  /** The lines of title and header. */
  readonly headings: Row[] = [];
  /** The last comment, without its mark: NumPy writes its header so. */
  comment?: string;
  /** From a line such as "sep=;", as spreadsheets read it. */
  declared?: Separator;
  /** An empty cell is a gap if a heading follows, and a missing value if a row does. */
  private emptyCell: Place | null = null;

  /** With `hasLabels`, a row may start with a word. */
  constructor(private readonly hasLabels: boolean) {}

  /** Takes `line` if it is not the first row, and says whether it did. */
  takes(place: Place, line: string): boolean {
    if (isComment(place, line, 'above')) {
      this.comment = line.replace(/^[\s#%]+/, '');
      return true;
    }
    if (bare(line) === EMPTY_CELL) {
      this.emptyCell ??= { ...place };
      return true;
    }
    const text = contentOf(place, line);
    if (text === null) return true;
    const declaration = /^"?sep=([,;\t |])"?\s*$/i.exec(text);
    if (declaration) this.declared = declaration[1] as Separator;
    else if (this.headings.length < MAX_HEADING_LINES && this.isHeading(text)) this.headings.push({ ...place, text });
    else if (this.emptyCell) throw missingValue(this.emptyCell);
    else return false;
    this.emptyCell = null;
    return true;
  }

  /** A line with a number in a cell of its own is data, lest a row with a typing error vanish as a heading. */
  private isHeading(text: string): boolean {
    // In a row of units, a dash stands for none.
    const cells = text
      .replaceAll('"', '')
      .split(/[,;\t|]/)
      .filter((cell) => !/^\s*[-–]\s*$/.test(cell));
    return (
      cells.some(Boolean) && !cells.some((cell) => resemblesNumber(cell.trim()) || this.isWordAndNumbers(cell.trim()))
    );
  }

  /** Such as "x 2.5 3", and unlike "Load case 7" or "Unnamed: 0". */
  private isWordAndNumbers(cell: string): boolean {
    const [word, ...numbers] = cell.split(/ +/, 20);
    if (numbers.length === 0 || word === 'Unnamed:' || numbers.some((text) => Number.isNaN(numberIn(text))))
      return false;
    return this.hasLabels || numbers.length > 1 || numbers[0].includes('.');
  }
}

/** The text of the row that `line` holds; null for a comment or an empty line. */
export function rowTextOf(place: Place, line: string): string | null {
  return isComment(place, line, 'among') ? null : contentOf(place, line);
}

function contentOf(place: Place, line: string): string | null {
  const text = bare(line);
  if (text === EMPTY_CELL) throw missingValue(place);
  return /^[\s,;"|]*$/.test(text) || text === '\x1a' || text.startsWith('```') ? null : text;
}

/** A spreadsheet's #N/A and, among the rows, ###### stand for values. */
function isComment(place: Place, line: string, position: 'above' | 'among'): boolean {
  if (!/^\s*[#%]/.test(line)) return false;
  const text = line.trim();
  if (NOT_A_NUMBER.test(text.split(/[,;\s]/, 1)[0]) || (position === 'among' && /^#{3,}$/.test(text))) return false;
  if (resemblesBanner(text.replace(/^#\s*/, ''))) {
    throw fileError(place, 'a Matrix Market banner is out of place here. Make it the start of the first line.');
  }
  if (
    /^# type: (?:sparse|\w*_?range)/.test(text) ||
    (position === 'among' && /^# type: [\w ]*(?:matrix|scalar)$/.test(text))
  ) {
    throw fileError(place, "an Octave variable is out of place here. Keep the file as Octave's save wrote it.");
  }
  return true;
}
