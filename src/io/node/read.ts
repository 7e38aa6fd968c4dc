/** Matrices, vectors, systems, weights and iterates from files. The path '-' is standard input. */
import type { AnySparseMatrix, SparseMatrix } from '../../sparse/sparse-matrix.js';
import type { Vector } from '../../sparse/vector.js';
import type { Contents } from '../contents.js';
import { openMatrixOrTable, type ReadHints } from '../detect.js';
import { asMatrixContents, columnsIn, type Iterates, iteratesIn, matrixIn, vectorIn, weightIn } from '../interpret.js';
import { checkReadOptions, type ParseMatrixOptions, READ_OPTIONS } from '../parse.js';
import { type InputOptions, type Progress, readInto } from './input.js';
import type { Path } from './paths.js';

/** Options of {@link readMatrix}. */
export interface ReadMatrixOptions extends Omit<ParseMatrixOptions, 'name'> {
  /** Called after each piece of the file. If it throws, reading stops with that error. */
  onProgress?: (progress: Progress) => void;
}

/** Options of {@link readVector}. */
export interface ReadVectorOptions extends ReadMatrixOptions {}

/**
 * Reads a matrix file in any format that `parseMatrix` takes. The file is streamed, so it may be larger than
 * a string can be. The path `'-'` is standard input.
 *
 * @example
 * const A = await readMatrix('A.mtx.gz', { field: 'real' });
 */
export function readMatrix(path: Path, options: ReadMatrixOptions & { field: 'real' }): Promise<SparseMatrix<'real'>>;
export function readMatrix(
  path: Path,
  options: ReadMatrixOptions & { field: 'complex' },
): Promise<SparseMatrix<'complex'>>;
export function readMatrix(path: Path, options?: ReadMatrixOptions): Promise<AnySparseMatrix>;
export async function readMatrix(path: Path, options: ReadMatrixOptions = {}): Promise<AnySparseMatrix> {
  const { field, hints } = checkReadOptions('readMatrix', options, [...READ_OPTIONS, 'onProgress']);
  return matrixIn(await contentsOf(path, { ...hints, isMatrix: true, onProgress: options.onProgress }), field);
}

/**
 * Reads a vector file in any format that `parseVector` takes. From a file that holds a whole system, it reads the
 * right-hand side. The path `'-'` is standard input.
 *
 * @example
 * const b = await readVector('b.csv', { field: 'real' });
 */
export function readVector(path: Path, options: ReadVectorOptions & { field: 'real' }): Promise<Vector<'real'>>;
export function readVector(path: Path, options: ReadVectorOptions & { field: 'complex' }): Promise<Vector<'complex'>>;
export function readVector(path: Path, options?: ReadVectorOptions): Promise<Vector>;
export async function readVector(path: Path, options: ReadVectorOptions = {}): Promise<Vector> {
  const { field, hints } = checkReadOptions('readVector', options, [...READ_OPTIONS, 'onProgress']);
  return vectorIn(await contentsOf(path, { ...hints, onProgress: options.onProgress }), undefined, field);
}

/** With `length`, a file of another length is refused by name, and "4,6" is told from 4.6. */
export interface VectorFileOptions extends ReadHints, InputOptions {}

export interface SystemFile {
  readonly matrix: AnySparseMatrix;
  /** For people, such as "Matrix Market coordinate real symmetric". */
  readonly format: string;
  /** The comments of a Matrix Market header, or a Harwell-Boeing title. They are the file's text: escape them. */
  readonly comments: readonly string[];
  /** Those that the file carries, often none. A fault in them is thrown here, and only if they are asked for. */
  rightHandSides(): Vector[];
}

export async function readSystem(path: Path, options: VectorFileOptions = {}): Promise<SystemFile> {
  const contents = asMatrixContents(await contentsOf(path, { ...options, isMatrix: true }));
  const { format, comments, rightHandSides } = contents;
  const matrix = matrixIn(contents);
  return {
    matrix,
    format,
    comments,
    rightHandSides: () => (rightHandSides ? columnsIn(contents, matrix.rows) : []),
  };
}

/** One vector, such as a start. */
export async function readColumn(path: Path, options: VectorFileOptions = {}): Promise<Vector> {
  return vectorIn(await contentsOf(path, options), options.length);
}

/** Right-hand sides: a vector for each column. */
export async function readColumns(path: Path, options: VectorFileOptions = {}): Promise<Vector[]> {
  return columnsIn(await contentsOf(path, options), options.length);
}

export async function readWeight(path: Path, options: VectorFileOptions = {}): Promise<Vector | AnySparseMatrix> {
  return weightIn(await contentsOf(path, options), options.length);
}

export async function readIterates(path: Path, options: VectorFileOptions = {}): Promise<Iterates> {
  return iteratesIn(await contentsOf(path, options));
}

function contentsOf(path: Path, options: VectorFileOptions): Promise<Contents> {
  return readInto(path, (name, layers) => openMatrixOrTable(name, options, layers), options);
}
