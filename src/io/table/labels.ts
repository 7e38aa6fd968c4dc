/** Tells column numbers in the first row, and row numbers in the first column, from data. */
import { describe } from '../../errors.js';
import { type Doubt, doubtError, type Need, takeAtFaceValue, warnOfDoubt } from './doubt.js';
import { Frame, type Table, type TableTop } from './table.js';
import { COUNTER_NAME, NO_NAME } from './top.js';
import { hasTripletNames, namesParts } from './triplets.js';

/** How strongly the content alone says that a row or a column is not data. */
type Evidence = 'none' | 'possible' | 'unreadable' | 'likely' | 'certain';

/** What R and pandas call a column that had no name. */
const DEFAULT_NAME = /^(?:x|[VX]\.?\d*|\.\.\.\d+|level_\d+|\d+)$/;
const R_NAME = /^[\p{L}.][\p{L}\d._]*$/u;
const LEAST_COUNT = 3;

const ROW_LABELS: Doubt = {
  subject: 'the first column',
  alternative: 'row numbers',
  faceValue: 'data',
  option: (terms, isAlternative) => terms.toggle('rowLabels', isAlternative),
};

/** The cells of `table` that are data. */
export function dataOf(table: Table, need: Need): Frame {
  const whole = new Frame(table);
  const { top } = table;
  if (!top) return whole;
  let frame = hasNumberedHeader(whole, top, need) ? whole.withoutFirstRow() : whole;
  // A table that was saved, read and saved again has a column of labels from each time.
  while (frame.columns > 1 && hasRowLabels(frame, top, need)) frame = frame.withoutFirstColumn();
  return frame;
}

function hasNumberedHeader(frame: Frame, top: TableTop, need: Need): boolean {
  const { header, length } = frame.table.hints;
  const evidence = header === false || top.isHeaderSettled ? 'none' : headerEvidence(frame, top);
  const doubt: Doubt = {
    subject: describe(top.firstRow.text),
    alternative: 'a header that numbers the columns, as pandas writes',
    faceValue: 'data',
    option: (terms, isAlternative) => terms.toggle('header', isAlternative),
  };
  if (header) return evidence !== 'none' && (length === undefined || frame.rows !== length);
  return settle({ frame, without: frame.withoutFirstRow(), evidence, doubt }, need);
}

function headerEvidence(frame: Frame, { form, heading, firstRow }: TableTop): Evidence {
  const [first, ...others] = frame.spellings;
  if (frame.rows < 2 || !first.every((cell, j) => cell === String(j))) return 'none';
  for (let j = first.length; j < frame.columns; j++) if (frame.at(0, j) !== j) return 'none';
  // A program that writes 1 as "1.0" has not written the first row with the rest.
  const isOfOtherType = first.some((_, j) => areFloats(others.map((row) => row[j])));
  const isNamed = frame.names.length === frame.columns && (!heading || heading.line === firstRow.line - 1);
  if (isNamed && !isOfOtherType) return 'none';
  if (isOfOtherType && !isNamed && Math.min(frame.rows, frame.columns) >= LEAST_COUNT) return 'likely';
  const isAboveFractions = frame.columns > 1 && form.separator !== ' ' && others[0].every(isFloat);
  return isAboveFractions && !heading ? 'unreadable' : 'possible';
}

function hasRowLabels(frame: Frame, top: TableTop, need: Need): boolean {
  const { rowLabels } = frame.table.hints;
  if (rowLabels === false || (rowLabels && frame.skippedColumns === 0)) return rowLabels;
  const without = frame.withoutFirstColumn();
  if (hasTripletNames(frame) && need.takesTriplets(frame)) return false;
  const evidence = frame.skippedColumns === 0 ? labelEvidence(frame, top) : repeatedLabelEvidence(frame);
  if (evidence === 'none' || evidence === 'certain') return evidence === 'certain';
  if (evidence === 'unreadable') throw doubtError(frame, { ...ROW_LABELS, alternative: 'row labels' });
  if (need.takesTriplets(frame) && !need.takesTriplets(without)) return false;
  return settle({ frame, without, evidence, doubt: ROW_LABELS }, need);
}

function labelEvidence(frame: Frame, { form, hasQuotedLabels, isTitle }: TableTop): Evidence {
  const { names, columns, rows } = frame;
  const isShort = names.length === columns - 1;
  const isUnnamed = names.length > 0 && NO_NAME.test(names[0]);
  if (columns === 2 && namesParts(names)) return 'none';
  if (form.allowsNames && !frame.every(0, (label) => !Number.isNaN(label))) {
    const areNames = hasQuotedLabels || (rows > 1 && frame.every(0, Number.isNaN));
    return areNames ? 'certain' : 'unreadable';
  }
  if (hasQuotedLabels && (isUnnamed || isShort)) return 'certain';
  if (isUnnamed && names.length === columns) return rises(frame) ? 'certain' : 'unreadable';
  // A lone row always counts up, and a title may start with "Step".
  if (isUnnamed || (COUNTER_NAME.test(names[0] ?? '') && (rows > 1 || names.length === columns))) {
    if (risesEvenly(frame)) return 'certain';
    if (names.length === columns) return rises(frame) ? 'possible' : 'none';
  }
  if (rows < 2 || hasSpacedThousands(frame)) return 'none';
  if (isShort && names.every((name) => R_NAME.test(name) || DEFAULT_NAME.test(name))) return shortHeaderEvidence(frame);
  if (!numbersRows(frame)) return 'none';
  if (names.length === columns && !isTitle) {
    return hasQuotedLabels || (DEFAULT_NAME.test(names[0]) && names[0] !== 'x') ? 'possible' : 'none';
  }
  if (hasQuotedLabels) return 'certain';
  const { spellings } = frame;
  const isOfOtherType =
    !spellings.some(([label]) => isFloat(label)) && areFloats(spellings.flatMap((row) => row.slice(1)));
  if (isOfOtherType) return 'likely';
  return rows >= LEAST_COUNT || frame.at(0, 0) === 0 ? 'possible' : 'none';
}

/** R's write.table has no name above its row names; but a title, too, may have one word fewer than there are columns. */
function shortHeaderEvidence(frame: Frame): Evidence {
  if (!frame.every(0, Number.isInteger) || frame.spellings.some(([label]) => isFloat(label))) return 'none';
  const labels = frame.spellings.map(([label]) => label);
  if (new Set(labels).size < labels.length) return 'none';
  if (frame.names.every((name) => DEFAULT_NAME.test(name))) return 'certain';
  const standsOut = frame.rows >= LEAST_COUNT && frame.spellings.some((row) => row.some(isFloat));
  return numbersRows(frame) || (rises(frame) && standsOut) ? 'likely' : 'possible';
}

function repeatedLabelEvidence(frame: Frame): Evidence {
  const { names, columns } = frame;
  if (names.length !== columns || names[0] === '') return 'none';
  if (NO_NAME.test(names[0])) return rises(frame) ? 'certain' : 'none';
  const isRenamed = /^(?:X(?:\.\d+)?|index|level_0)$/.test(names[0]);
  return isRenamed && frame.rows >= LEAST_COUNT && numbersRows(frame) ? 'certain' : 'none';
}

/** Whether to take the frame `without` a row or a column. The shape that is needed counts for more than looks. */
function settle(question: { frame: Frame; without: Frame; evidence: Evidence; doubt: Doubt }, need: Need): boolean {
  const { frame, without, evidence, doubt } = question;
  if (evidence === 'none') return false;
  const [fitsWith, fitsWithout] = [frame, without].map((part) => need.fits(part) || need.takesTriplets(part));
  if (fitsWith && !fitsWithout) {
    if (evidence === 'likely' && need.refusesDoubt) throw doubtError(frame, doubt);
    return false;
  }
  if (fitsWithout && !fitsWith) return true;
  const hasKnownLength = fitsWith && frame.rows === frame.table.hints.length;
  if (evidence === 'unreadable' && !hasKnownLength) throw doubtError(frame, doubt);
  if (evidence === 'likely') warnOfDoubt(frame, doubt, true);
  else takeAtFaceValue(frame, need, doubt);
  return evidence === 'likely';
}

const isFloat = (cell: string) => /[.,e]/i.test(cell);

/** Whether all cells are written as floating-point numbers, though one of them is whole. */
function areFloats(cells: readonly string[]): boolean {
  return cells.every(isFloat) && cells.some((cell) => /^-?\d+[.,]0+$/.test(cell));
}

/** As in "1 234" and "2 500". */
function hasSpacedThousands({ table, spellings }: Frame): boolean {
  const isGrouped = (row: readonly string[]) => /^[1-9]\d{0,2} \d{3}(?:[.,]\d+)?$/.test(row.join(' '));
  return table.top?.form.separator === ' ' && spellings.every(isGrouped);
}

/** Whether the first column counts from 0 or from 1. */
function numbersRows(frame: Frame): boolean {
  const start = frame.at(0, 0);
  return (start === 0 || start === 1) && frame.every(0, (label, i) => label === start + i);
}

function rises(frame: Frame): boolean {
  return frame.every(0, (label, i) => Number.isInteger(label) && (i === 0 || label > frame.at(i - 1, 0)));
}

function risesEvenly(frame: Frame): boolean {
  const start = frame.at(0, 0);
  const step = frame.rows > 1 ? frame.at(1, 0) - start : 1;
  return step > 0 && frame.every(0, (label, i) => Number.isInteger(label) && label === start + i * step);
}
