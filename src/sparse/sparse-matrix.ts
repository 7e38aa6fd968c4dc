import { invalid, KrylovError } from '../errors.js';
import { shareIdentity } from '../identity.js';
import { assemble, canonicalize, type Triplets } from './assemble.js';
import { checkDimension, checkIndex, checkIndices, checkScalar, type Scalar } from './checks.js';
import { adjointOf, type Csr, diagonalOf, multiply, transposeOf } from './csr.js';
import { type DenseInput, type ForeignMatrix, toTriplets } from './foreign.js';
import { mergeTriplets } from './merge-triplets.js';
import { checkedProduct, checkedSum, kroneckerProduct, scaled } from './operations/arithmetic.js';
import { checkBlocks, diagonalMatrix, joinBlocks, submatrixOf } from './operations/blocks.js';
import { type DenseArray, denseArrayOf, entryOf, tripletsOf } from './operations/entries.js';
import { checkOut } from './out.js';
import {
  asVector,
  checkVector,
  type Field,
  hasParts,
  isArrayLike,
  isComplexVector,
  mapParts,
  type Vector,
  type VectorInput,
} from './vector.js';

/** The entries of a matrix in any order, with 0-based indices. */
export interface TripletsInput<F extends Field = Field> {
  rows: number;
  columns: number;
  rowIndices: ArrayLike<number>;
  columnIndices: ArrayLike<number>;
  values: VectorInput<F>;
}

/** A matrix in compressed sparse rows, with 0-based indices. */
export interface CsrInput<F extends Field = Field> {
  rows: number;
  columns: number;
  rowPointers: ArrayLike<number>;
  columnIndices: ArrayLike<number>;
  values: VectorInput<F>;
}

/** A real or a complex matrix; `isComplex` tells which. */
export type AnySparseMatrix = SparseMatrix<'real'> | SparseMatrix<'complex'>;

/** Anything that {@link SparseMatrix.from} takes. */
export type MatrixInput<F extends Field = Field> = F extends 'complex'
  ? SparseMatrix<'complex'> | CsrInput<'complex'> | DenseInput<'complex'>
  : SparseMatrix<'real'> | CsrInput<'real'> | DenseInput<'real'> | ForeignMatrix;

/** Rows of blocks, with null for a block of zeros. */
type Blocks<Block> = readonly (readonly (Block | null)[])[];

const TRUSTED = Symbol('trusted');

/** Wraps canonical, finite CSR arrays without a copy or a check. */
export let adoptCsr: (csr: Csr) => AnySparseMatrix;

/**
 * A real or complex matrix in compressed sparse rows. Columns are sorted and unique within a row, and stored zeros
 * are kept. The factories copy and check their input.
 *
 * @example
 * const A = SparseMatrix.from([[2, 1], [0, 3]]);
 * A.multiply([1, 2]); // Float64Array [4, 6]
 */
export class SparseMatrix<F extends Field = Field> {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** The number of stored entries, zeros included. */
  readonly nnz: number;
  /** Whether `values` is `{ re, im }`. */
  readonly isComplex: F extends 'complex' ? true : false;
  /** Row i holds the entries from `rowPointers[i]` up to `rowPointers[i + 1]`. Do not change it. */
  readonly rowPointers: Int32Array;
  /** The 0-based column of each entry. Do not change it. */
  readonly columnIndices: Int32Array;
  /** The value of each entry. */
  readonly values: Vector<F>;

  static {
    shareIdentity(SparseMatrix, 'SparseMatrix');
    adoptCsr = (csr) => new SparseMatrix(TRUSTED, csr) as AnySparseMatrix;
  }

  private constructor(key: symbol, csr: Csr) {
    if (key !== TRUSTED) throw new KrylovError('Build a SparseMatrix with SparseMatrix.from, fromTriplets or fromCsr.');
    this.rows = csr.rows;
    this.columns = csr.columns;
    this.nnz = csr.columnIndices.length;
    this.isComplex = isComplexVector(csr.values) as this['isComplex'];
    this.rowPointers = csr.rowPointers;
    this.columnIndices = csr.columnIndices;
    this.values = csr.values as Vector<F>;
  }

  /** Builds a matrix from entries in any order. Duplicates add. */
  static fromTriplets(input: TripletsInput<'real'>): SparseMatrix<'real'>;
  static fromTriplets(input: TripletsInput<'complex'>): SparseMatrix<'complex'>;
  static fromTriplets(input: TripletsInput): AnySparseMatrix;
  static fromTriplets(input: TripletsInput): AnySparseMatrix {
    const entries = checkEntries('fromTriplets', input);
    const rowIndices = checkIndices('rowIndices', input.rowIndices, entries.rows, entries.columnIndices.length);
    return adoptCsr(mergeTriplets({ ...entries, rowIndices }));
  }

  /** Builds a matrix from compressed sparse rows. A row's columns may come in any order, and duplicates add. */
  static fromCsr(input: CsrInput<'real'>): SparseMatrix<'real'>;
  static fromCsr(input: CsrInput<'complex'>): SparseMatrix<'complex'>;
  static fromCsr(input: CsrInput): AnySparseMatrix;
  static fromCsr(input: CsrInput): AnySparseMatrix {
    const entries = checkEntries('fromCsr', input);
    const rowPointers = checkRowPointers(input.rowPointers, entries.rows, entries.columnIndices.length);
    return adoptCsr(
      canonicalize({
        ...entries,
        rowPointers: rowPointers.slice(),
        columnIndices: entries.columnIndices.slice(),
        values: mapParts(entries.values, (part) => part.slice()),
      }),
    );
  }

  /**
   * Converts an array of rows, `{ re, im }` of two such arrays, or a matrix of ml-matrix, mathjs or ml-sparse-matrix.
   * The zeros of a dense input are not stored. A `SparseMatrix` is copied, and so is what `structuredClone` or
   * `postMessage` leaves of one.
   */
  static from(matrix: MatrixInput<'real'>): SparseMatrix<'real'>;
  static from(matrix: MatrixInput<'complex'>): SparseMatrix<'complex'>;
  static from(matrix: MatrixInput | SparseMatrix): AnySparseMatrix;
  static from(matrix: MatrixInput | SparseMatrix): AnySparseMatrix {
    return matrix instanceof SparseMatrix ? SparseMatrix.fromCsr(matrix) : asMatrix('matrix', matrix);
  }

  /** The identity matrix of order n. */
  static identity(n: number): SparseMatrix<'real'> {
    return SparseMatrix.fromDiagonal(new Float64Array(checkDimension('n', n)).fill(1));
  }

  /** The square matrix with `values` on its diagonal. */
  static fromDiagonal(values: VectorInput<'real'>): SparseMatrix<'real'>;
  static fromDiagonal(values: VectorInput<'complex'>): SparseMatrix<'complex'>;
  static fromDiagonal(values: VectorInput): AnySparseMatrix;
  static fromDiagonal(values: VectorInput): AnySparseMatrix {
    return adoptCsr(diagonalMatrix(checkVector('values', values)));
  }

  /** Joins rows of blocks, as in `[[A, B], [C, null]]`, where null is a block of zeros. */
  static fromBlocks(blocks: Blocks<MatrixInput<'real'>>): SparseMatrix<'real'>;
  static fromBlocks(blocks: Blocks<MatrixInput<'complex'>>): SparseMatrix<'complex'>;
  static fromBlocks(blocks: Blocks<MatrixInput | SparseMatrix>): AnySparseMatrix;
  static fromBlocks(blocks: unknown): AnySparseMatrix {
    return adoptCsr(joinBlocks(checkBlocks(blocks, asMatrix)));
  }

  /**
   * The product A x, complex if either factor is. It is written into `out`, if that is given, which must not share
   * memory with x. A NaN in x carries over, for a solver to report. Where the type of the matrix leaves the field
   * open, the product takes the type of `out`, or of what it is assigned to.
   */
  multiply<Product extends Vector<F> = Vector<F>>(x: VectorInput<'real'>, out?: Product): Product;
  multiply(x: VectorInput<'complex'>, out?: Vector<'complex'>): Vector<'complex'>;
  multiply(x: VectorInput, out: Vector | undefined): Vector;
  multiply(x: VectorInput): Vector;
  multiply(x: VectorInput, out?: Vector): Vector {
    if (x instanceof SparseMatrix) {
      throw new KrylovError('x is a matrix, but multiply takes a vector. For the product with a matrix, use matmul.');
    }
    const vector = asVector('x', x, this.columns);
    return multiply(this, vector, checkOut(out, this, vector));
  }

  /** Aᵀ, with no entry conjugated. */
  transpose(): SparseMatrix<F> {
    return adoptCsr(transposeOf(this)) as SparseMatrix<F>;
  }

  /** The conjugate transpose. */
  adjoint(): SparseMatrix<F> {
    return adoptCsr(adjointOf(this)) as SparseMatrix<F>;
  }

  /** alpha A */
  scale(alpha: number): SparseMatrix<F>;
  scale(alpha: Scalar<'complex'>): SparseMatrix<'complex'>;
  scale(alpha: Scalar): AnySparseMatrix;
  scale(alpha: Scalar): SparseMatrix {
    return adoptCsr(scaled(this, checkScalar('alpha', alpha)));
  }

  /** A + beta B. It stores every entry that either does, so its pattern is the same for any beta. */
  add(B: MatrixInput<'real'>, beta?: number): SparseMatrix<F>;
  add(B: MatrixInput<'complex'>, beta?: Scalar): SparseMatrix<'complex'>;
  add(B: MatrixInput | SparseMatrix, beta: Scalar<'complex'>): SparseMatrix<'complex'>;
  add(B: MatrixInput | SparseMatrix, beta?: Scalar): AnySparseMatrix;
  add(B: unknown, beta: Scalar = 1): SparseMatrix {
    return adoptCsr(checkedSum(this, asMatrix('B', B), checkScalar('beta', beta)));
  }

  /** The matrix product A B. */
  matmul(B: MatrixInput<'real'>): SparseMatrix<F>;
  matmul(B: MatrixInput<'complex'>): SparseMatrix<'complex'>;
  matmul(B: MatrixInput | SparseMatrix): AnySparseMatrix;
  matmul(B: unknown): SparseMatrix {
    const first = hasParts(B) ? B.re : B;
    if (isArrayLike(first) && typeof first[0] === 'number') {
      throw new KrylovError('B is a vector, but matmul takes a matrix. For the product with a vector, use multiply.');
    }
    return adoptCsr(checkedProduct(this, asMatrix('B', B)));
  }

  /** The Kronecker product, whose block (i, j) is a_ij B. */
  kron(B: MatrixInput<'real'>): SparseMatrix<F>;
  kron(B: MatrixInput<'complex'>): SparseMatrix<'complex'>;
  kron(B: MatrixInput | SparseMatrix): AnySparseMatrix;
  kron(B: unknown): SparseMatrix {
    return adoptCsr(kroneckerProduct(this, asMatrix('B', B)));
  }

  /** The main diagonal. */
  diagonal(): Vector<F> {
    return diagonalOf(this) as Vector<F>;
  }

  /** The entry in row i and column j, counted from 0. It is zero if it is not stored. */
  get(i: number, j: number): Scalar<F> {
    return entryOf(
      this,
      checkIndex('The row i', i, this.rows),
      checkIndex('The column j', j, this.columns),
    ) as Scalar<F>;
  }

  /** The listed rows and columns, in the order given. An index may repeat. */
  submatrix(rowIndices: ArrayLike<number>, columnIndices: ArrayLike<number>): SparseMatrix<F> {
    const rows = checkIndices('rowIndices', rowIndices, this.rows);
    const columns = checkIndices('columnIndices', columnIndices, this.columns);
    return adoptCsr(submatrixOf(this, rows, columns)) as SparseMatrix<F>;
  }

  /** A dense array of rows, or `{ re, im }` of two, as `SparseMatrix.from` takes. */
  toArray(): DenseArray<F> {
    return denseArrayOf(this) as DenseArray<F>;
  }

  /** The stored entries, row by row, as `SparseMatrix.fromTriplets` takes them. */
  toTriplets(): Triplets<F> {
    return tripletsOf(this) as Triplets<F>;
  }
}

/** The argument `name` as a matrix. A `SparseMatrix`, of either module system, is passed through, not copied. */
export function asMatrix(name: string, input: unknown): AnySparseMatrix {
  if (input instanceof SparseMatrix) return input;
  return isClone(input) ? fromClone(name, input) : adoptCsr(assemble(toTriplets(name, input)));
}

/** A class with a `get` method is read through that, since its fields may mean something else. */
function isClone(input: unknown): input is CsrInput {
  return typeof input === 'object' && input !== null && 'rowPointers' in input && !('get' in input);
}

/** `structuredClone` and `postMessage` keep the fields of a matrix and drop its class. Anything may have changed them. */
function fromClone(name: string, clone: CsrInput): AnySparseMatrix {
  try {
    return SparseMatrix.fromCsr(clone);
  } catch (error) {
    if (!(error instanceof KrylovError)) throw error;
    const isEmptied = ArrayBuffer.isView(clone.rowPointers) && clone.rowPointers.length === 0;
    const fault = isEmptied ? 'its arrays are empty, as after a transfer to another thread.' : error.message;
    throw new KrylovError(`${name} is not a valid matrix in compressed sparse rows: ${fault}`, { cause: error });
  }
}

function checkEntries(factory: string, input: TripletsInput | CsrInput): Omit<Csr, 'rowPointers'> {
  if (typeof input !== 'object' || input === null) throw invalid(`The argument of ${factory}`, 'an object', input);
  const rows = checkDimension('rows', input.rows);
  const columns = checkDimension('columns', input.columns);
  const columnIndices = checkIndices('columnIndices', input.columnIndices, columns);
  return { rows, columns, columnIndices, values: checkVector('values', input.values, columnIndices.length) };
}

function checkRowPointers(input: unknown, rows: number, nnz: number): Int32Array {
  const pointers = checkIndices('rowPointers', input, nnz + 1, rows + 1);
  if (pointers[0] !== 0) throw invalid('rowPointers[0]', '0', pointers[0]);
  if (pointers[rows] !== nnz) throw invalid(`rowPointers[${rows}]`, `the number of entries, ${nnz}`, pointers[rows]);
  for (let i = 1; i <= rows; i++) {
    if (pointers[i] < pointers[i - 1]) {
      throw invalid(`rowPointers[${i}]`, `at least the pointer before it, ${pointers[i - 1]}`, pointers[i]);
    }
  }
  return pointers;
}
