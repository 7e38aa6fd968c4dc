/** Dense arrays and the matrices of other libraries, recognized by shape so that none of them is a dependency. */
import { invalid, KrylovError } from '../errors.js';
import type { Triplets } from './assemble.js';
import { type Field, fromParts, hasParts, isArrayLike } from './vector.js';

/** A dense matrix as an array of rows; a complex one as two such arrays. */
export type DenseInput<F extends Field = Field> = F extends 'complex'
  ? { readonly re: ArrayLike<ArrayLike<number>>; readonly im: ArrayLike<ArrayLike<number>> }
  : ArrayLike<ArrayLike<number>>;

interface MlMatrix {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

interface MlSparseMatrix extends MlMatrix {
  getNonZeros(): { rows: ArrayLike<number>; columns: ArrayLike<number>; values: ArrayLike<number> };
}

interface MathjsMatrix {
  size(): number[];
  storage(): string;
  forEach(visit: (value: unknown, index: number[]) => void, skipZeros?: boolean): void;
}

/** A sparse matrix of mathjs as JSON: compressed columns, with no values if it is a pattern. */
interface MathjsColumns {
  readonly values?: ArrayLike<unknown> | null;
  readonly index: ArrayLike<number>;
  readonly ptr: ArrayLike<number>;
}

/** A matrix of ml-matrix, ml-sparse-matrix or mathjs. */
export type ForeignMatrix = MlMatrix | MathjsMatrix;

type Visitor = (row: number, column: number, value: unknown) => void;

interface Source {
  rows: number;
  columns: number;
  isComplex?: boolean;
  forEach(visit: Visitor): void;
}

/** The nonzero entries of the argument `name`, each checked to be finite. */
export function toTriplets(name: string, input: unknown): Triplets {
  const { rows, columns, forEach, ...source } = sourceOf(name, input);
  let isComplex = source.isComplex ?? false;
  const [rowIndices, columnIndices, re, im]: number[][] = [[], [], [], []];
  forEach((row, column, value) => {
    isComplex ||= hasParts(value);
    const real = hasParts(value) ? value.re : value;
    const imaginary = hasParts(value) ? value.im : 0;
    if (!isFiniteNumber(real) || !isFiniteNumber(imaginary)) {
      throw invalid(`${name}[${row}][${column}]`, 'a finite number', isFiniteNumber(real) ? imaginary : real);
    }
    if (real === 0 && imaginary === 0) return;
    rowIndices.push(row);
    columnIndices.push(column);
    re.push(real);
    im.push(imaginary);
  });
  return {
    rows,
    columns,
    rowIndices: new Int32Array(rowIndices),
    columnIndices: new Int32Array(columnIndices),
    values: fromParts(new Float64Array(re), isComplex ? new Float64Array(im) : null),
  };
}

function sourceOf(name: string, input: unknown): Source {
  if (hasMethods<MlSparseMatrix>(input, 'get', 'getNonZeros')) return mlSparseSource(input);
  if (hasMethods<MathjsMatrix>(input, 'size', 'storage', 'forEach')) return mathjsSource(name, input);
  if (hasMethods<MlMatrix>(input, 'get') && Number.isInteger(input.rows) && Number.isInteger(input.columns)) {
    return denseSource(input.rows, input.columns, (i, j) => input.get(i, j));
  }
  if (hasParts(input)) return complexSource(name, input);
  const { rows, columns } = checkRows(name, input);
  return denseSource(rows.length, columns, (i, j) => rows[i][j]);
}

function complexSource(name: string, input: { re: unknown; im: unknown }): Source {
  const re = checkRows(`${name}.re`, input.re);
  const im = checkRows(`${name}.im`, input.im);
  if (re.rows.length !== im.rows.length || re.columns !== im.columns) {
    const [reShape, imShape] = [re, im].map(({ rows, columns }) => `${rows.length} by ${columns}`);
    throw new KrylovError(`${name}.re is ${reShape} and ${name}.im is ${imShape}; they must have the same shape.`);
  }
  const entry = (i: number, j: number) => ({ re: re.rows[i][j], im: im.rows[i][j] });
  return { ...denseSource(re.rows.length, re.columns, entry), isComplex: true };
}

function denseSource(rows: number, columns: number, entry: (row: number, column: number) => unknown): Source {
  const forEach = (visit: Visitor) => {
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) visit(i, j, entry(i, j));
  };
  return { rows, columns, forEach };
}

function mlSparseSource(matrix: MlSparseMatrix): Source {
  const { rows, columns, values } = matrix.getNonZeros();
  const forEach = (visit: Visitor) => {
    for (let p = 0; p < values.length; p++) visit(rows[p], columns[p], values[p]);
  };
  return { rows: matrix.rows, columns: matrix.columns, forEach };
}

function mathjsSource(name: string, matrix: MathjsMatrix): Source {
  const size = matrix.size();
  if (size.length !== 2) throw new KrylovError(`${name} must have two dimensions, but has size [${size.join(', ')}].`);
  const [rows, columns] = size;
  const stored = (matrix as MathjsMatrix & { toJSON?(): MathjsColumns }).toJSON?.();
  const forEach = (visit: Visitor) => {
    if (stored?.ptr) visitColumns(stored, visit);
    else matrix.forEach((value, [i, j]) => void visit(i, j, mathjsNumber(value)), matrix.storage() === 'sparse');
  };
  return { rows, columns, forEach };
}

/** The entries of a pattern are 1, as in Matrix Market. */
function visitColumns({ values, index, ptr }: MathjsColumns, visit: Visitor): void {
  for (let j = 0; j + 1 < ptr.length; j++) {
    for (let p = ptr[j]; p < ptr[j + 1]; p++) visit(index[p], j, values ? mathjsNumber(values[p]) : 1);
  }
}

/** A BigNumber, a Fraction or a bigint as the nearest double. */
function mathjsNumber(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? Number(value) : value;
  return 'isBigNumber' in value || 'isFraction' in value ? Number(value) : value;
}

function checkRows(name: string, input: unknown): { rows: ArrayLike<unknown>[]; columns: number } {
  if (!isArrayLike(input)) {
    const forms = 'a SparseMatrix, an array of rows, { re, im }, or a matrix of ml-matrix, mathjs or ml-sparse-matrix';
    throw invalid(name, forms, input);
  }
  const rows = Array.from(input, (row, i) => {
    if (!isArrayLike(row)) throw invalid(`${name}[${i}]`, 'a row, as an array of numbers', row);
    return row;
  });
  const columns = rows[0]?.length ?? 0;
  const ragged = rows.findIndex((row) => row.length !== columns);
  if (ragged >= 0) {
    throw new KrylovError(`${name}[${ragged}] has ${rows[ragged].length} entries, but ${name}[0] has ${columns}.`);
  }
  return { rows, columns };
}

function hasMethods<Shape>(value: unknown, ...methods: (keyof Shape & string)[]): value is Shape {
  return (
    typeof value === 'object' && value !== null && methods.every((key) => typeof Reflect.get(value, key) === 'function')
  );
}

function isFiniteNumber(value: unknown): value is number {
  return Number.isFinite(value);
}
