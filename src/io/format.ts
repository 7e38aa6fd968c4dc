/** Matrix Market text. Each number is the shortest that reads back to the same bits. */
import { checkChoice, checkOptions } from '../arguments.js';
import { invalid, KrylovError } from '../errors.js';
import { type Csr, positionOf } from '../sparse/csr.js';
import { asMatrix, type MatrixInput, SparseMatrix } from '../sparse/sparse-matrix.js';
import {
  checkVector,
  fieldOf,
  hasParts,
  imaginaryPart,
  isArrayLike,
  lengthOf,
  realPart,
  type Vector,
  type VectorInput,
} from '../sparse/vector.js';
import { SYMMETRIES, type Symmetry } from './entries.js';

/** Options of {@link formatMatrixMarket}. */
export interface FormatOptions {
  /** Text to put under the banner. It may have several lines. */
  comment?: string;
  /** Other than `'general'`, the default, only the lower triangle is written. The matrix must have that symmetry exactly. */
  symmetry?: 'general' | 'symmetric' | 'skew-symmetric' | 'hermitian';
}

/** What can be written: a matrix, or a vector. */
export type MatrixOrVector = MatrixInput | SparseMatrix | VectorInput;

/** A text that is made piece by piece, each with the share of the whole that is done once it is written. */
export type Pieces = Iterable<{ readonly text: string; readonly done: number }>;

export const LINES_PER_PIECE = 2 ** 13;
const MAX_COMMENT_LINE = 1000;

/**
 * A matrix in coordinate format, or a vector as an array of one column. Reading the text gives back the same bits.
 *
 * @example
 * formatMatrixMarket([4, 6]); // '%%MatrixMarket matrix array real general\n2 1\n4\n6\n'
 */
export function formatMatrixMarket(matrixOrVector: MatrixOrVector, options: FormatOptions = {}): string {
  checkOptions('formatMatrixMarket', options, ['comment', 'symmetry']);
  const pieces = formatInPieces(matrixOrVector, options);
  try {
    let whole = '';
    for (const { text } of pieces) whole += text;
    return whole;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new KrylovError('The text is longer than a string can be. Use writeMatrixMarket from krylov-ts/node.');
  }
}

/** Checks everything at once, so that no fault shows up after part of the text is written. */
export function formatInPieces(input: MatrixOrVector, { comment, symmetry = 'general' }: FormatOptions): Pieces {
  checkChoice('symmetry', symmetry, SYMMETRIES);
  if (typeof input !== 'object' || input === null) throw invalid('matrixOrVector', 'a matrix or a vector', input);
  if (isVectorInput(input)) {
    if (symmetry !== 'general') throw invalid('symmetry', "'general' for a vector", symmetry);
    return formatColumns([input], comment);
  }
  const matrix = asMatrix('matrix', input);
  checkVector('matrix.values', matrix.values);
  // The format has no real Hermitian matrices: they are symmetric.
  const stored = symmetry === 'hermitian' && !matrix.isComplex ? 'symmetric' : symmetry;
  const count = stored === 'general' ? matrix.nnz : countTriangle(matrix, stored);
  const banner = `coordinate ${fieldOf(matrix.values)} ${stored}`;
  return coordinatePieces(headerOf(banner, comment, [matrix.rows, matrix.columns, count]), matrix, stored);
}

/** Vectors of one length as the columns of an array, which is complex if any of them is. */
export function formatColumns(inputs: readonly unknown[], comment?: string): Pieces {
  const { columns, rows, isComplex } = checkColumns(inputs);
  const header = headerOf(`array ${isComplex ? 'complex' : 'real'} general`, comment, [rows, columns.length]);
  return arrayPieces(header, columns, isComplex);
}

export function checkColumns(inputs: readonly unknown[]): { columns: Vector[]; rows: number; isComplex: boolean } {
  const rows = inputs.length > 0 ? lengthOf(checkVector('vector', inputs[0])) : 0;
  const columns = inputs.map((input) => checkVector('vector', input, rows));
  return { columns, rows, isComplex: columns.some((column) => fieldOf(column) === 'complex') };
}

function isVectorInput(input: object): boolean {
  if (input instanceof SparseMatrix) return false;
  const part = hasParts(input) ? input.re : input;
  return isArrayLike(part) && !isArrayLike(part[0]);
}

function headerOf(banner: string, comment: string | undefined, sizes: readonly number[]): string {
  if (comment !== undefined && typeof comment !== 'string') throw invalid('comment', 'a string', comment);
  const folded = new RegExp(`.{1,${MAX_COMMENT_LINE}}`, 'gu');
  const lines = (comment ? comment.split(/\r\n|[\n\r\v\f\x85\u2028\u2029]/) : []).flatMap(
    (line) => line.replace(/(?!\t)\p{Cc}/gu, ' ').match(folded) ?? [''],
  );
  const comments = lines.map((line) => `${`% ${line}`.trimEnd()}\n`).join('');
  return `%%MatrixMarket matrix ${banner}\n${comments}${sizes.join(' ')}\n`;
}

export const formatNumber = (value: number) => (Object.is(value, -0) ? '-0' : String(value));

/** The diagonal of a skew-symmetric matrix is zero, and is not written. */
const isWritten = (row: number, column: number, symmetry: Symmetry) =>
  symmetry === 'general' || column < row || (column === row && symmetry !== 'skew-symmetric');

function* coordinatePieces(header: string, matrix: Csr, symmetry: Symmetry): Pieces {
  const { rows, rowPointers, columnIndices } = matrix;
  const [re, im] = [realPart(matrix.values), imaginaryPart(matrix.values)];
  let text = header;
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      if (isWritten(i, columnIndices[p], symmetry)) {
        text += `${i + 1} ${columnIndices[p] + 1} ${formatNumber(re[p])}${im ? ` ${formatNumber(im[p])}` : ''}\n`;
      }
      if ((p + 1) % LINES_PER_PIECE > 0) continue;
      yield { text, done: (p + 1) / re.length };
      text = '';
    }
  }
  yield { text, done: 1 };
}

function* arrayPieces(header: string, columns: readonly Vector[], isComplex: boolean): Pieces {
  let text = header;
  let lines = 0;
  for (const column of columns) {
    const [re, im] = [realPart(column), imaginaryPart(column)];
    for (let i = 0; i < re.length; i++) {
      text += `${formatNumber(re[i])}${isComplex ? ` ${formatNumber(im ? im[i] : 0)}` : ''}\n`;
      if (++lines % LINES_PER_PIECE > 0) continue;
      yield { text, done: lines / (re.length * columns.length) };
      text = '';
    }
  }
  yield { text, done: 1 };
}

/** The number of entries to write, having checked that the rest follow from them. */
function countTriangle(matrix: Csr, symmetry: Symmetry): number {
  const { rows, columns, rowPointers, columnIndices } = matrix;
  const refuse = (cause: string) =>
    new KrylovError(`The matrix is not ${symmetry}: ${cause}. Leave the option symmetry out.`);
  if (rows !== columns) throw refuse(`it is ${rows} by ${columns}`);
  const [re, im] = [realPart(matrix.values), imaginaryPart(matrix.values)];
  const [reSign, imSign] = [symmetry === 'skew-symmetric' ? -1 : 1, symmetry === 'symmetric' ? 1 : -1];
  let count = 0;
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const j = columnIndices[p];
      const q = positionOf(matrix, j, i);
      if (re[p] !== (q < 0 ? 0 : reSign * re[q]) || (im && im[p] !== (q < 0 ? 0 : imSign * im[q]))) {
        throw refuse(`entry (${i + 1}, ${j + 1}), counting from 1, does not match its mirror image`);
      }
      if (isWritten(i, j, symmetry)) count++;
    }
  }
  return count;
}
