/** Matrices and vectors from text or bytes, in any runtime. */
import { checkBoolean, checkChoice, checkFunction, checkOptions } from '../arguments.js';
import { invalid } from '../errors.js';
import type { AnySparseMatrix, SparseMatrix } from '../sparse/sparse-matrix.js';
import type { Field, Vector } from '../sparse/vector.js';
import { API_TERMS } from '../terms.js';
import type { Sink } from './bytes/sink.js';
import { openMatrix, openMatrixOrTable } from './detect.js';
import { matrixIn, vectorIn } from './interpret.js';
import { LAYOUTS, type TableHints, type TableOptions } from './table/hints.js';

/** The contents of a file. Bytes may be packed with gzip or tar, and in any usual encoding. */
export type TextOrBytes = string | ArrayBufferView | ArrayBuffer;

/** Options of {@link parseMatrix}. {@link parseMatrixMarket} takes `field` and `name`. */
export interface ParseMatrixOptions extends TableOptions {
  /** The field of the result: `'real'` refuses a complex file, and `'complex'` widens a real one. By default, the file's. */
  field?: Field;
  /** What error messages call the input, such as the name of its file. */
  name?: string;
  /** Called if a table could also be read in another way. The message names the option that settles it. */
  onWarning?: (message: string) => void;
}

/** Options of {@link parseVector}. */
export interface ParseVectorOptions extends ParseMatrixOptions {}

type MarketOptions = Pick<ParseMatrixOptions, 'field' | 'name'>;

/** The options of every reader that takes tables. */
export const READ_OPTIONS = ['field', 'decimal', 'header', 'rowLabels', 'layout', 'base', 'onWarning'];

/**
 * Reads a matrix in any format: those of `parseMatrixMarket`, a dense table, a table of triplets "row column value",
 * or Octave's text format. The format is told by content.
 *
 * @example
 * const A = parseMatrix('row,col,value\n0,0,2\n0,1,1\n1,1,3', { field: 'real' });
 * A.multiply([1, 2]); // Float64Array [4, 6]
 */
export function parseMatrix(input: TextOrBytes, options: ParseMatrixOptions & { field: 'real' }): SparseMatrix<'real'>;
export function parseMatrix(
  input: TextOrBytes,
  options: ParseMatrixOptions & { field: 'complex' },
): SparseMatrix<'complex'>;
export function parseMatrix(input: TextOrBytes, options?: ParseMatrixOptions): AnySparseMatrix;
export function parseMatrix(input: TextOrBytes, options: ParseMatrixOptions = {}): AnySparseMatrix {
  const { field, name, hints } = checkReadOptions('parseMatrix', options, [...READ_OPTIONS, 'name']);
  return matrixIn(feed(openMatrixOrTable(name, { ...hints, isMatrix: true }), input), field);
}

/**
 * Reads a matrix in Matrix Market, Harwell-Boeing or Rutherford-Boeing format, also from gzip or a SuiteSparse
 * `.tar.gz`. The format is told by content. A triangle is mirrored, and duplicate entries add.
 *
 * @example
 * const A = parseMatrixMarket('%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 2\n2 2 3', { field: 'real' });
 * A.multiply([1, 1]); // Float64Array [2, 3]
 */
export function parseMatrixMarket(input: TextOrBytes, options: MarketOptions & { field: 'real' }): SparseMatrix<'real'>;
export function parseMatrixMarket(
  input: TextOrBytes,
  options: MarketOptions & { field: 'complex' },
): SparseMatrix<'complex'>;
export function parseMatrixMarket(input: TextOrBytes, options?: MarketOptions): AnySparseMatrix;
export function parseMatrixMarket(input: TextOrBytes, options: MarketOptions = {}): AnySparseMatrix {
  const { field, name } = checkReadOptions('parseMatrixMarket', options, ['field', 'name']);
  return matrixIn(feed(openMatrix(name), input), field);
}

/**
 * Reads a vector: one row or one column in any format that `parseMatrix` takes.
 *
 * @example
 * parseVector('b\n4\n6\n', { field: 'real' }); // Float64Array [4, 6]
 */
export function parseVector(input: TextOrBytes, options: ParseVectorOptions & { field: 'real' }): Vector<'real'>;
export function parseVector(input: TextOrBytes, options: ParseVectorOptions & { field: 'complex' }): Vector<'complex'>;
export function parseVector(input: TextOrBytes, options?: ParseVectorOptions): Vector;
export function parseVector(input: TextOrBytes, options: ParseVectorOptions = {}): Vector {
  const { field, name, hints } = checkReadOptions('parseVector', options, [...READ_OPTIONS, 'name']);
  return vectorIn(feed(openMatrixOrTable(name, hints), input), undefined, field);
}

export function checkReadOptions(
  owner: string,
  options: ParseMatrixOptions,
  known: readonly string[],
): { field?: Field; name: string; hints: TableHints } {
  checkOptions(owner, options, known);
  const { field, decimal, header, rowLabels, layout, base, onWarning, name = 'The input' } = options;
  if (field !== undefined) checkChoice('field', field, ['real', 'complex']);
  if (decimal !== undefined) checkChoice('decimal', decimal, ['.', ',']);
  if (header !== undefined) checkBoolean('header', header);
  if (rowLabels !== undefined) checkBoolean('rowLabels', rowLabels);
  if (layout !== undefined) checkChoice('layout', layout, LAYOUTS);
  if (base !== undefined && base !== 0 && base !== 1) throw invalid('base', '0 or 1', base);
  if (onWarning !== undefined) checkFunction('onWarning', onWarning);
  if (typeof name !== 'string') throw invalid('name', 'a string', name);
  const warn: TableHints['warn'] = (warning) => onWarning?.(warning(API_TERMS));
  return { field, name, hints: { decimal, header, rowLabels, layout, base, warn } };
}

const PIECE_LENGTH = 2 ** 20;

function feed<Result>(sink: Sink<Result>, input: TextOrBytes): Result {
  if (typeof input === 'string') feedText(sink, input);
  else if (ArrayBuffer.isView(input)) sink.write(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  else if (Object.prototype.toString.call(input) === '[object ArrayBuffer]') sink.write(new Uint8Array(input));
  else throw invalid('The input', 'the contents of a file, as a string, a Uint8Array or an ArrayBuffer', input);
  return sink.end();
}

/** Encodes piece by piece, so that the text is never held twice. */
function feedText(sink: Sink<unknown>, text: string): void {
  const encoder = new TextEncoder();
  const piece = new Uint8Array(Math.min(PIECE_LENGTH, 3 * text.length));
  for (let at = 0; at < text.length; ) {
    const { read, written } = encoder.encodeInto(text.slice(at, at + PIECE_LENGTH), piece);
    sink.write(piece.subarray(0, written));
    at += read;
  }
}
