/** Reading the parts of A x = b, for the commands that take a system. */
import { KrylovError } from '../errors.js';
import { readColumns, readSystem, readWeight, type SystemFile } from '../io/node/files.js';
import type { VectorFileOptions } from '../io/node/read.js';
import { countOf, formatCount } from '../report/text.js';
import type { AnySparseMatrix } from '../sparse/sparse-matrix.js';
import { imaginaryPart, realPart, type Vector } from '../sparse/vector.js';
import type { Files, Input } from './files.js';

export interface RightHandSides {
  readonly columns: readonly Vector[];
  /** The file that held them, or null for b = A · ones. */
  readonly source: Input | null;
  /** Where they came from, for people. */
  readonly description: string;
}

/** What a command needs of a matrix that may lie on other ranks. */
export interface MatrixOutline extends Pick<AnySparseMatrix, 'rows' | 'columns' | 'nnz' | 'isComplex'> {
  multiply(x: Float64Array): Vector;
}

export type SystemOutline = Pick<SystemFile, 'rightHandSides'> & { readonly matrix: MatrixOutline };

export function describeMatrix({ rows, columns, nnz, isComplex }: MatrixOutline): string {
  const size = `${formatCount(rows)} × ${formatCount(columns)}`;
  return `${size}, ${countOf(nnz, 'entry', 'entries')}, ${isComplex ? 'complex' : 'real'}`;
}

export async function readAnySystem(files: Files, input: Input, options: VectorFileOptions = {}): Promise<SystemFile> {
  const system = await files.read(input, (path, reporting) => readSystem(path, { ...reporting, ...options }));
  const { rows, columns } = system.matrix;
  if (rows * columns === 0)
    throw new KrylovError(`${input.label}: the matrix is ${rows} by ${columns}. Check the file.`);
  return system;
}

export async function readSquareSystem(
  files: Files,
  input: Input,
  options: VectorFileOptions = {},
): Promise<SystemFile> {
  const system = await readAnySystem(files, input, options);
  const { rows, columns } = system.matrix;
  if (rows === columns) return system;
  const isVector = rows === 1 || columns === 1;
  const remedy = isVector
    ? 'This is a vector: the matrix comes first.'
    : 'For a least-squares solution, use "krylov solve --method lsmr".';
  throw new KrylovError(`${input.label}: a square matrix is needed, but it is ${rows} by ${columns}. ${remedy}`);
}

/** Those of the file `given`; else those that came with the matrix; else A · ones. */
export async function readRightHandSides(
  files: Files,
  system: SystemOutline,
  { matrix, given }: { matrix: Input; given: Input | undefined },
): Promise<RightHandSides> {
  const length = system.matrix.rows;
  const columns = given
    ? await files.read(given, (path, reporting) => readColumns(path, { ...reporting, length }))
    : system.rightHandSides();
  if (columns.length === 0) {
    return { columns: [productWithOnes(system.matrix)], source: null, description: 'b = A · ones, as none was given' };
  }
  const place = given ? given.label : `the one in ${matrix.label}`;
  const description = columns.length > 1 ? `${place}, ${countOf(columns.length, 'column')}` : place;
  return { columns, source: given ?? matrix, description };
}

export function readWeightFile(
  files: Files,
  input: Input,
  length: number,
  options: VectorFileOptions = {},
): Promise<Vector | AnySparseMatrix> {
  return files.read(input, (path, reporting) => readWeight(path, { ...reporting, ...options, length }));
}

export function productWithOnes(A: MatrixOutline): Vector {
  const b: Vector = A.multiply(new Float64Array(A.columns).fill(1));
  if (realPart(b).every(Number.isFinite) && (imaginaryPart(b)?.every(Number.isFinite) ?? true)) return b;
  throw new KrylovError('The right-hand side A · ones overflows. Give a right-hand side, or scale the matrix down.');
}
