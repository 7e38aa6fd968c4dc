/** What the first rows of a table show: its separator, its header, its margin, and how its numbers are written. */
import { describe } from '../../errors.js';
import { fileError } from '../error.js';
import type { RowForm } from './body.js';
import { resemblesNumber, type Separator, splitCells } from './cells.js';
import { findSeparator, type Sample } from './dialect.js';
import type { Row } from './lines.js';

export interface Top {
  readonly form: RowForm;
  /** The rows of the sample that are left when the header is gone. */
  readonly rows: readonly Row[];
  /** The cells of the header, from the margin on; those of a title, if that is all there is. */
  readonly names: readonly string[];
  readonly heading?: Row;
  /** Whether the heading is words that stand apart from the rows, and so may name no columns however many they are. */
  readonly isTitle: boolean;
  /** Whether the header was a row of numbers, so that the next one cannot be. */
  readonly isHeaderSettled: boolean;
  /** Whether each row has its first cell in quotes, and no other, as R writes row names. */
  readonly hasQuotedLabels: boolean;
  /** The first cells of the first rows, as they are written. */
  readonly spellings: readonly (readonly string[])[];
}

/** Above the row labels pandas and R write nothing, and pandas calls that "Unnamed: 0" when it reads the file again. */
export const NO_NAME = /^(?:|Unnamed: \d+(?:\.\d+)*)$/;
export const COUNTER_NAME = /^(?:i|k|n|#|no\.?|id|idx|index|row|step|iter|iterate|iteration)$/i;

const MOST_SPELLED = 256;

export function readTop(given: Sample): Top {
  const declared = given.header && !hasHeader(given) ? withFirstRowAsHeader(given) : given;
  const separator = findSeparator(declared);
  const sample =
    declared === given && given.header !== false && startsWithColumnNumbers(declared, separator)
      ? withFirstRowAsHeader(declared)
      : declared;
  const { rows, heading } = sample;
  const spellings = rows.slice(0, MOST_SPELLED).map(({ text }) => splitCells(text, separator));
  const names = heading ? splitCells(heading.text, separator) : namesInComment(sample, separator);
  const { length } = spellings[0];
  if (heading) refuseEmptyColumn(sample, separator, names[length]);
  // In a lone row, or under a name, an empty cell is a missing value.
  const isNamed = rows.length === 1 || (heading !== undefined && names.length >= length);
  const margin = Math.min(...spellings.map(firstFilled), isNamed ? firstFilled(names) : length);
  const hasQuotedLabels = rows.every(({ text }) => /^\s*"[^",]*"[^"]+$/.test(text));
  const expectsLabels = hasQuotedLabels || names.length === length - 1 || NO_NAME.test(names[margin] ?? 'none');
  const width = length - margin;
  const allowsNames = width > 1 && (sample.rowLabels ?? expectsLabels);
  return {
    form: { separator, decimal: sample.decimal, margin, width, allowsNames, line: rows[0].line },
    rows,
    names: names.slice(margin),
    heading,
    isTitle: separator === ' ' && heading !== undefined && standsApart(heading, rows),
    isHeaderSettled: sample !== given,
    hasQuotedLabels,
    spellings: spellings.map((cells) => cells.slice(margin, margin + MOST_SPELLED)),
  };
}

function standsApart(heading: Row, [first, second]: readonly Row[]): boolean {
  return first.line - heading.line > (second ? second.line - first.line : 1);
}

function hasHeader(sample: Sample): boolean {
  if (sample.heading) return true;
  return sample.comment !== undefined && namesInComment(sample, findSeparator(sample)).length > 0;
}

function withFirstRowAsHeader(sample: Sample): Sample {
  const [heading, ...rows] = sample.rows;
  if (rows.length > 0) return { ...sample, heading, rows };
  throw fileError(sample.name, (terms) => `with ${terms.toggle('header', true)} no row is left. Leave the option out.`);
}

/** Whether the first row numbers the columns, in a form that no row of data has. */
function startsWithColumnNumbers({ rows }: Sample, separator: Separator): boolean {
  if (rows.length < 2) return false;
  const [first, second] = [rows[0], rows[1]].map(({ text }) => splitCells(text, separator));
  const corner = first.findIndex((cell) => !NO_NAME.test(cell) && !COUNTER_NAME.test(cell));
  const start = first[corner] === '1' ? 1 : 0;
  if (corner < 0 || !first.slice(corner).every((cell, j) => cell === String(start + j))) return false;
  if (corner > 0) return first[corner - 1] !== '' || firstFilled(second) < corner;
  // Between blanks, the empty cell above the row numbers does not show.
  if (second.length === first.length + 1) return start === 0 && second[0] === '0';
  return rows[0].text.split('"').length === 2 * first.length + 1 && !/"\s*$/.test(rows[1].text) && rows.length > 2;
}

function firstFilled(cells: readonly string[]): number {
  return Math.max(0, cells.findIndex(Boolean));
}

/** A comment heads the columns if it has a name for each. */
function namesInComment({ rows, comment = '' }: Sample, separator: Separator): string[] {
  const names = splitCells(comment, separator);
  const areNames = names.length > 0 && names.every((cell) => cell !== '' && !resemblesNumber(cell));
  return areNames && names.length === splitCells(rows[0].text, separator).length ? names : [];
}

function refuseEmptyColumn({ name, rows }: Sample, separator: Separator, missing: string | undefined): void {
  const [{ line, text }] = rows;
  if (missing === undefined || separator === ' ' || !text.endsWith(separator)) return;
  throw fileError({ name, line }, `the cell under ${describe(missing)} is empty. Fill it in, or remove the column.`);
}
