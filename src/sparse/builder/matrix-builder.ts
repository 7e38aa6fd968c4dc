import { checkChoice } from '../../arguments.js';
import { KrylovError } from '../../errors.js';
import {
  checkDimension,
  checkIndex,
  checkIndices,
  checkNoOverflow,
  checkScalar,
  isIndex,
  type Scalar,
  shapeOf,
} from '../checks.js';
import { adoptCsr, asMatrix, type MatrixInput, type SparseMatrix } from '../sparse-matrix.js';
import {
  checkVector,
  type Field,
  hasParts,
  imaginaryPart,
  isArrayLike,
  realPart,
  type VectorInput,
} from '../vector.js';
import { RowLists } from './row-lists.js';

type Indices = ArrayLike<number>;

/**
 * Assembles a sparse matrix from entries or element matrices in any order. Duplicates add. Zeros are stored, so the
 * same calls with other values give the same pattern. A call that throws adds nothing.
 *
 * @example
 * const builder = new MatrixBuilder(3, 3);
 * for (const nodes of [[0, 1], [1, 2]]) builder.addBlock(nodes, nodes, [[1, -1], [-1, 1]]);
 * builder.build().diagonal(); // [1, 2, 1]
 */
export class MatrixBuilder<F extends Field = 'real'> {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  private readonly lists: RowLists;

  /** The matrix is complex if `field` says so, or if any value is. TypeScript allows complex values only in the first case. */
  constructor(rows: number, columns: number, field: F = 'real' as F) {
    this.rows = checkDimension('rows', rows);
    this.columns = checkDimension('columns', columns);
    this.lists = new RowLists(rows, columns);
    if (checkChoice('field', field, ['real', 'complex']) === 'complex') this.lists.makeComplex();
  }

  /** Adds `value` to the entry in row i and column j, counted from 0. */
  add(i: number, j: number, value: Scalar<F | 'real'>): this {
    if (isIndex(i, this.rows) && isIndex(j, this.columns) && Number.isFinite(value)) {
      this.lists.addReal(i, j, value as number);
      return this;
    }
    checkIndex('The row i', i, this.rows);
    checkIndex('The column j', j, this.columns);
    const { re, im } = checkScalar(`The value at (${i}, ${j})`, value) as Scalar<'complex'>;
    this.lists.addComplex(i, j, re, im);
    return this;
  }

  /**
   * Adds `block[k][l]` to the entry in row `rowIndices[k]` and column `columnIndices[l]`.
   * The block is a matrix, or one flat array that holds its rows in turn.
   */
  addBlock(
    rowIndices: Indices,
    columnIndices: Indices,
    block: MatrixInput<F | 'real'> | VectorInput<F | 'real'>,
  ): this {
    if (areIndices(rowIndices, this.rows) && areIndices(columnIndices, this.columns)) {
      if (this.addIfRealArray(rowIndices, columnIndices, block)) return this;
    }
    const rows = checkIndices('rowIndices', rowIndices, this.rows);
    const columns = checkIndices('columnIndices', columnIndices, this.columns);
    const first = hasParts(block) ? block.re : block;
    if (isArrayLike(first) && typeof first[0] === 'number') this.addFlat(rows, columns, block);
    else this.addMatrix(rows, columns, block);
    return this;
  }

  /** The sum of all that was added so far. The builder stays as it is. */
  build(): SparseMatrix<F> {
    return adoptCsr(checkNoOverflow('The sum of the duplicate entries', this.lists.toCsr())) as SparseMatrix<F>;
  }

  /** The common case, which allocates nothing. */
  private addIfRealArray(rows: Indices, columns: Indices, block: unknown): boolean {
    const { lists } = this;
    const width = columns.length;
    if (areFinite(block, rows.length * width)) {
      for (let k = 0; k < rows.length; k++) {
        for (let l = 0; l < width; l++) lists.addReal(rows[k], columns[l], block[k * width + l]);
      }
      return true;
    }
    if (!Array.isArray(block) || block.length !== rows.length) return false;
    for (let k = 0; k < rows.length; k++) if (!areFinite(block[k], width)) return false;
    for (let k = 0; k < rows.length; k++) {
      for (let l = 0; l < width; l++) lists.addReal(rows[k], columns[l], block[k][l]);
    }
    return true;
  }

  private addFlat(rows: Int32Array, columns: Int32Array, block: unknown): void {
    const values = checkVector('block', block, rows.length * columns.length);
    const [re, im] = [realPart(values), imaginaryPart(values)];
    for (let p = 0; p < re.length; p++)
      this.addPart(rows[Math.floor(p / columns.length)], columns[p % columns.length], re, im, p);
  }

  private addMatrix(rows: Int32Array, columns: Int32Array, block: unknown): void {
    const matrix = asMatrix('block', block);
    if (matrix.rows !== rows.length || matrix.columns !== columns.length) {
      const expected = shapeOf({ rows: rows.length, columns: columns.length });
      throw new KrylovError(`block is ${shapeOf(matrix)}, but rowIndices and columnIndices call for ${expected}.`);
    }
    // The conversion has dropped the zeros of a dense block.
    if (!isSparse(block)) for (const i of rows) for (const j of columns) this.lists.addReal(i, j, 0);
    const [re, im] = [realPart(matrix.values), imaginaryPart(matrix.values)];
    if (im) this.lists.makeComplex();
    const { rowPointers, columnIndices } = matrix;
    rows.forEach((i, k) => {
      for (let p = rowPointers[k]; p < rowPointers[k + 1]; p++) this.addPart(i, columns[columnIndices[p]], re, im, p);
    });
  }

  private addPart(i: number, j: number, re: Float64Array, im: Float64Array | null, p: number): void {
    if (im) this.lists.addComplex(i, j, re[p], im[p]);
    else this.lists.addReal(i, j, re[p]);
  }
}

function isList(input: unknown): input is ArrayLike<unknown> {
  return Array.isArray(input) || (ArrayBuffer.isView(input) && 'length' in input);
}

function areIndices(input: unknown, bound: number): boolean {
  if (!isList(input)) return false;
  for (let k = 0; k < input.length; k++) if (!isIndex(input[k], bound)) return false;
  return true;
}

function areFinite(input: unknown, length: number): input is ArrayLike<number> {
  if (!isList(input) || input.length !== length) return false;
  for (let k = 0; k < length; k++) if (!Number.isFinite(input[k])) return false;
  return true;
}

/** Whether it is a sparse matrix of this library, of ml-sparse-matrix or of mathjs. */
function isSparse(block: unknown): boolean {
  const matrix = block as { storage?(): string };
  return 'rowPointers' in matrix || 'getNonZeros' in matrix || matrix.storage?.() === 'sparse';
}
