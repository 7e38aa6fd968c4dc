/** Works out what separates a table's cells and what marks its decimals. What cannot be told is an error. */
import { describe } from '../../errors.js';
import { fileError, type Place } from '../error.js';
import { type DecimalMark, type Separator, splitCells } from './cells.js';
import type { TableHints } from './hints.js';
import type { Row } from './lines.js';

/** The top of a table. */
export interface Sample extends TableHints {
  readonly name: string;
  readonly rows: readonly Row[];
  /** The last line of text above the rows. */
  readonly heading?: Row;
  readonly comment?: string;
  readonly declared?: Separator;
}

const ONE_DECIMAL_COMMA = /^\s*[+\-−]?\d+(?:,\d+)?(?:[eE][+-]?\d+)?\s*$/;
const THOUSANDS_COMMA = /^[+-]?[1-9]\d{0,2},\d{3}$/;

export function findSeparator(sample: Sample): Separator {
  const { rows, declared, decimal } = sample;
  if (declared) return declared;
  const texts = rows.map(({ text }) => (text.includes('"') ? text.replace(/"[^"]*"/g, '0.0') : text));
  const has = (pattern: RegExp) => texts.some((text) => pattern.test(text));
  if (has(/;/)) return ';';
  if (has(/\|/)) return '|';
  // Where tabs alone separate, two in a row enclose an empty cell.
  const blank = has(/\S *\t\s*\S/) && !has(/[\d.] +[+\-.\d]/) ? '\t' : ' ';
  if (!has(/,/) || decimal === ',') return blank;
  if (decimal === '.') return ',';
  // In "1,5 2,5" the blanks separate; in "1, 5" and "1.5,2" the commas do.
  if (has(/\d[ \t]+[+\-−]?\d/) && !has(/,(?!\d)/)) return blank;
  return texts.every((text) => ONE_DECIMAL_COMMA.test(text)) ? settleLoneCommas(sample) : ',';
}

/** Whether a row is like "1,5", and so may be two whole numbers or one with a decimal comma. */
export function hasLoneComma(text: string): boolean {
  // No whole number has a leading zero.
  return ONE_DECIMAL_COMMA.test(text) && text.includes(',') && !/,0\d/.test(text);
}

/** Every line is like "1,5" or "2": two columns, or one with decimal commas. */
function settleLoneCommas({ name, rows, heading, length, isMatrix }: Sample): Separator {
  if (heading && splitCells(heading.text, ',').length === 2 && !/, /.test(heading.text)) return ',';
  if (rows.length === 1 && length !== undefined) return length === 2 ? ',' : ' ';
  if (heading && /^"?[^\s,]+"?$/.test(heading.text.trim())) return ' ';
  if (!rows.every(({ text }) => hasLoneComma(text))) return ' ';
  if (isMatrix && rows.length === 2) return ',';
  const [{ line, text }] = rows;
  throw fileError(
    { name, line },
    `${describe(text.trim())} is ambiguous: one number with a decimal comma, or two numbers. Write decimal points, ` +
      'or add a first line that says which: "sep=;" for decimal commas, "sep=," for two columns.',
  );
}

/** The decimal mark is that of the first cell that has one. */
export class DecimalMarkFinder {
  /** The first cell such as "1,234", while no other has shown that its comma is a decimal comma. */
  private doubt: { place: Place; cell: string } | null = null;

  constructor(
    private readonly separator: Separator,
    /** Undefined until a cell has shown it. */
    public mark?: DecimalMark,
  ) {}

  /** Whether each further cell must be shown to `observe`. */
  get isInDoubt(): boolean {
    return this.doubt !== null;
  }

  observe(place: Place, cell: string): void {
    if (this.mark && !this.doubt) return;
    const commas = cell.includes(',') ? cell.split(',').length - 1 : 0;
    if (cell.includes('.') || commas > (/[ij]\)?$/.test(cell) ? 2 : 1)) {
      this.mark ??= '.';
    } else if (commas > 0) {
      this.mark = ',';
      const isDoubtful = this.separator !== ';' && THOUSANDS_COMMA.test(cell);
      this.doubt = isDoubtful ? (this.doubt ?? { place: { ...place }, cell }) : null;
    }
  }

  finish(): DecimalMark {
    if (!this.doubt) return this.mark ?? '.';
    const cause = `${describe(this.doubt.cell)} is ambiguous: its comma may be a decimal comma or a thousands separator.`;
    throw fileError(this.doubt.place, `${cause} Save the numbers with decimal points and no separators.`);
  }
}
