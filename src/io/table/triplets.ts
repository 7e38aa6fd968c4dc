/** Tables with one entry on each line: its row, its column and its value, or the two parts of that. */
import type { Csr } from '../../sparse/csr.js';
import { assembleFile } from '../entries.js';
import { fileError } from '../error.js';
import { checkSize } from '../limits.js';
import { doubtError } from './doubt.js';
import { type Frame, type IndexColumn, isIndex } from './table.js';

const ROW_NAME = /^(?:ii?|ia|r|rows?|row[ _.-]?(?:ind|index|indices|idx|id))$/i;
const COLUMN_NAME = /^(?:jj?|ja|c|col(?:umn)?s?|col(?:umn)?[ _.-]?(?:ind|index|indices|idx|id))$/i;
const DISTINCT_SAMPLE = 256;

/** Which columns of a table hold the row indices, the column indices and the values. */
interface Roles {
  readonly row: number;
  readonly column: number;
  readonly values: readonly number[];
}

function namedRoles({ names, columns }: Frame): Roles | null {
  const [row, column] = [ROW_NAME, COLUMN_NAME].map((pattern) => names.findIndex((name) => pattern.test(name)));
  if (names.length !== columns || row < 0 || column < 0 || columns > 4) return null;
  const values = [...names.keys()].filter((j) => j !== row && j !== column);
  const areParts = values.length === 2 && namesParts(values.map((j) => names[j]));
  return values.length === 1 || areParts ? { row, column, values } : null;
}

function rolesIn(frame: Frame): Roles | null {
  const { columns, table } = frame;
  if (columns !== 3 && (columns !== 4 || table.cells.isComplex)) return null;
  return namedRoles(frame) ?? { row: 0, column: 1, values: columns === 3 ? [2] : [2, 3] };
}

export function hasTripletNames(frame: Frame): boolean {
  return namedRoles(frame) !== null;
}

export function refusePositionsAlone({ names, columns, table }: Frame): void {
  if (columns !== 2 || ![ROW_NAME, COLUMN_NAME].every((pattern) => names.some((name) => pattern.test(name)))) return;
  throw fileError(
    table.name,
    'the table gives the row and the column of each entry, but no value. Add a column of values.',
  );
}

/** Whether two columns are named as the real and the imaginary part. */
export function namesParts(names: readonly string[]): boolean {
  return /^re(?:al)?(?: part)?,im(?:ag(?:inary)?)?(?: part)?$/i.test(names.join());
}

/** The row and the column indices, if the table has the shape of triplets and whole numbers in those places. */
export function indicesIn(frame: Frame): [IndexColumn, IndexColumn] | null {
  const roles = rolesIn(frame);
  const rows = roles && frame.indexColumn(roles.row);
  const columns = rows && frame.indexColumn(roles.column);
  return columns ? [rows, columns] : null;
}

/** Whether the indices are those of a matrix that people would save: few of its rows and columns are empty. */
export function resemblesMatrixTriplets(frame: Frame): boolean {
  const sides = indicesIn(frame);
  if (!sides) return false;
  const base = frame.table.hints.base ?? Math.min(1, sides[0].least, sides[1].least);
  const [rows, columns] = sides.map(({ most }) => most + 1 - base);
  if (frame.rows !== frame.columns) {
    const isShaped = frame.columns === 3 ? Math.min(rows, columns) > 1 : rows === columns;
    return isShaped && sides.every((side) => isMostlyUsed(side, side.most + 1 - base));
  }
  // A small dense matrix of whole numbers is common, so more is asked here. Only the last entry may be 0, to give the size.
  const hasZeros = !frame.every(2, (value, i) => value !== 0 || i === frame.rows - 1);
  return rows === columns && rows > 1 && !hasZeros && sides.every(({ indices }) => new Set(indices).size === rows);
}

function isMostlyUsed({ indices, most }: IndexColumn, size: number): boolean {
  if (size >= 2 * indices.length) return false;
  const isUsed = new Uint8Array(most + 1);
  let count = 0;
  for (let p = 0; p < indices.length; p++) {
    count += 1 - isUsed[indices[p]];
    isUsed[indices[p]] = 1;
  }
  return 2 * count > size;
}

/** Whether all entries are in the first column, as in "3 1 2.5", or all in the first row. */
export function resemblesVectorTriplets(frame: Frame): boolean {
  const { layout, length } = frame.table.hints;
  const isNamed = hasTripletNames(frame);
  const sides = frame.columns === 3 || isNamed ? indicesIn(frame) : null;
  if (!sides || (frame.rows < 2 && !isNamed && layout !== 'triplets')) return false;
  return sides.some(({ least: base, most }, k) => {
    const along = sides[1 - k];
    const sample = along.indices.subarray(0, DISTINCT_SAMPLE);
    const isInRange = along.least >= base && along.most - base < (length ?? Infinity);
    return base === most && base <= 1 && isInRange && (isNamed || new Set(sample).size === sample.length);
  });
}

/** The matrix ends with its last row and column that have an entry, unless its size is known. Duplicates add. */
export function readTriplets(whole: Frame): Csr {
  const { name, hints } = whole.table;
  const hasSizeLine = startsWithSizeLine(whole);
  const frame = hasSizeLine ? whole.withoutFirstRow() : whole;
  const [roles, sides] = [rolesIn(frame), indicesIn(frame)];
  if (!roles || !sides) throw notTriplets(frame, roles);
  const base = baseOf(frame, Math.min(sides[0].least, sides[1].least));
  let [rows, columns] = sides.map(({ most }, k) => (hasSizeLine ? whole.at(0, k) : most + 1 - base));
  if (hints.length !== undefined && !hasSizeLine) {
    if (columns > 1 && rows === 1) columns = Math.max(columns, hints.length);
    else rows = Math.max(rows, hints.length);
  }
  checkSize({ name, line: 0 }, rows, columns, frame.rows);
  const [rowIndices, columnIndices] = sides.map(({ indices }) => indices);
  for (let p = 0; p < rowIndices.length; p++) {
    rowIndices[p] -= base;
    columnIndices[p] -= base;
  }
  const [re, im] = roles.values;
  const values = im === undefined ? frame.columnValues(re) : frame.complexColumn(re, im);
  return assembleFile(name, { rows, columns, rowIndices, columnIndices, values });
}

function baseOf({ table: { name, hints } }: Frame, least: number): number {
  if (hints.base === 1 && least === 0) {
    throw fileError(name, (terms) => `it has the index 0, so it counts from 0. Leave out ${terms.choice('base', 1)}.`);
  }
  if (hints.base !== undefined || least <= 1) return hints.base ?? least;
  throw fileError(
    name,
    (terms) =>
      `the least index is ${least}, so the triplets may count from 0 or from 1. ` +
      `Say which, with ${terms.choice('base', 0)} or ${terms.choice('base', 1)}.`,
  );
}

/** Whether the first line is "rows columns entries", as in Matrix Market without its banner. */
function startsWithSizeLine(frame: Frame): boolean {
  if (frame.columns !== 3 || frame.rows < 2 || frame.skippedRows > 0 || hasTripletNames(frame)) return false;
  const [rows, columns, entries] = [0, 1, 2].map((j) => frame.at(0, j));
  if (frame.table.hints.header === false || entries !== frame.rows - 1 || !isIndex(rows) || !isIndex(columns))
    return false;
  const rest = frame.withoutFirstRow();
  const sides = indicesIn(rest);
  if (!sides) return false;
  const base = frame.table.hints.base ?? Math.min(1, sides[0].least, sides[1].least);
  if (sides[0].most - base >= rows || sides[1].most - base >= columns) return false;
  // As an entry, it would repeat a position or lie outside the rows and columns of all the others.
  if (base === 0 || !rest.every(0, (row, i) => row !== rows || rest.at(i, 1) !== columns)) return true;
  throw doubtError(frame, {
    subject: 'the first line',
    alternative: 'the size of the matrix',
    faceValue: 'an entry',
    option: (terms, isAlternative) => terms.toggle('header', isAlternative),
  });
}

function notTriplets(frame: Frame, roles: Roles | null): Error {
  const { name } = frame.table;
  if (!roles) {
    return fileError(
      name,
      `triplets have 3 columns, or 4 if complex, but this table has ${frame.columns}. Check the file.`,
    );
  }
  let i = 0;
  while (isIndex(frame.at(i, roles.row)) && isIndex(frame.at(i, roles.column))) i++;
  const position = `(${frame.at(i, roles.row)}, ${frame.at(i, roles.column)})`;
  return fileError(
    name,
    `triplet ${i + 1} has the position ${position}, but an index is a whole number, 0 or more. Correct it.`,
  );
}
