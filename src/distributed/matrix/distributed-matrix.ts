import { KrylovError } from '../../errors.js';
import { sum } from '../../space/mpi/collectives.js';
import { Layout } from '../../space/mpi/layout.js';
import { type RowBlock, rowBlockOf } from '../../space/mpi/row-block.js';
import { allRanks } from '../../space/mpi/start.js';
import { type Csr, multiply } from '../../sparse/csr.js';
import { checkOut } from '../../sparse/out.js';
import { asMatrix, type MatrixInput, type SparseMatrix } from '../../sparse/sparse-matrix.js';
import { asVector, copyOf, type Field, type Vector, type VectorInput } from '../../sparse/vector.js';
import { commonFieldOf, inField } from './field.js';

const TRUSTED = Symbol('trusted');

/** Takes over this rank's rows, which have global columns. Collective. */
export let adoptRows: (rows: Csr, layout: Layout) => DistributedMatrix;
export let blockOf: (matrix: DistributedMatrix) => RowBlock;

/**
 * A square matrix whose rows are spread over the ranks. It never changes.
 *
 * @example
 * const A = DistributedMatrix.fromRows(local); // on every rank
 * const b = A.multiply(new Float64Array(A.localRows).fill(1));
 */
export class DistributedMatrix<F extends Field = Field> {
  /** The number of rows on all ranks together. */
  readonly rows: number;
  /** The number of columns, which is `rows`. */
  readonly columns: number;
  /** The number of stored entries on all ranks together. */
  readonly nnz: number;
  /** Whether the rows of any rank are complex. */
  readonly isComplex: F extends 'complex' ? true : false;
  /** The index of this rank's first row. */
  readonly firstRow: number;
  /** The number of rows on this rank, and so the length of its part of a vector. */
  readonly localRows: number;
  readonly #block: RowBlock;

  static {
    adoptRows = (rows, layout) => {
      const values = inField(rows.values, commonFieldOf(layout.ranks, rows.values));
      return new DistributedMatrix(TRUSTED, rowBlockOf({ ...rows, values }, layout));
    };
    blockOf = (matrix) => matrix.#block;
  }

  private constructor(key: symbol, block: RowBlock) {
    if (key !== TRUSTED) throw new KrylovError('Build a DistributedMatrix with DistributedMatrix.fromRows.');
    const { ranks, dimension, first, length } = block.rowLayout;
    this.rows = this.columns = dimension;
    this.nnz = sum(ranks, block.nnz);
    this.isComplex = block.isComplex as this['isComplex'];
    this.firstRow = first;
    this.localRows = length;
    this.#block = block;
  }

  /**
   * Every rank passes its own rows, with the columns of the whole matrix. Those of rank 0 come first, then those of
   * rank 1, and so on. A rank may have none. The rows are copied.
   */
  static fromRows(local: MatrixInput<'real'>): DistributedMatrix<'real'>;
  static fromRows(local: MatrixInput<'complex'>): DistributedMatrix<'complex'>;
  static fromRows(local: MatrixInput | SparseMatrix): DistributedMatrix;
  static fromRows(local: unknown): DistributedMatrix {
    const ranks = allRanks();
    return ranks.collective('fromRows', () => {
      const given = ranks.agreed(() => asMatrix('local', local));
      const layout = Layout.ofLength(ranks, given.rows);
      if (given.rows > 0 && given.columns !== layout.dimension) {
        throw new KrylovError(
          `The ranks have ${layout.dimension} rows in all, so the rows of each need ${layout.dimension} columns, ` +
            `but have ${given.columns}. Give each rank its own rows only, with the columns of the whole matrix.`,
        );
      }
      return adoptRows({ ...given, rowPointers: given.rowPointers.slice(), values: copyOf(given.values) }, layout);
    });
  }

  /** This rank's part of A x, from its part of x, written into `out` if that is given. Every rank must call it. */
  multiply(x: VectorInput<'real'>, out?: Vector<F>): Vector<F>;
  multiply(x: VectorInput<'complex'>, out?: Vector<'complex'>): Vector<'complex'>;
  multiply(x: VectorInput, out: Vector | undefined): Vector;
  multiply(x: VectorInput): Vector;
  multiply(x: VectorInput, out?: Vector): Vector {
    const block = this.#block;
    const { ranks, length } = block.rowLayout;
    return ranks.collective('multiply', () => {
      const own = ranks.agreed(() => asVector('x', x, length));
      const factor = inField(own, commonFieldOf(ranks, own));
      const target = ranks.agreed(() => checkOut(out, block, factor));
      return multiply(block, block.halo.extend(factor), target);
    });
  }
}
