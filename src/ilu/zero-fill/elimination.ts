import type { Checkpoint } from '../../checkpoint.js';
import type { Csr } from '../../sparse/csr.js';
import { storeValues, uploadIndices } from '../../sparse/transfer.js';
import { isComplexVector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { rowRanges, type ValueBytes, ZERO_FILL_KERNELS, type ZeroFillKernels } from './kernels.js';
import { BLOCK_ROWS, USABLE_PIVOT } from './layout.js';
import { PackedFactors } from './packed-factors.js';

/** Entries of A between two checkpoints. */
const ENTRIES_TO_A_CALL = 2 ** 14;
/** Smaller factors stay in cache, and gain nothing from single precision. */
const LEAST_ENTRIES_FOR_SINGLES = 2 ** 17;

export interface Breakdown {
  /** One of the outcomes in layout.ts. */
  readonly code: number;
  readonly row: number;
}

/** The elimination of one matrix, in a heap. It may be tried with several shifts, and is then packed once. */
export class ZeroFillElimination {
  private readonly kernels: ZeroFillKernels;
  private readonly isComplex: boolean;
  private readonly pivots: number;
  private readonly reciprocals: number;
  private readonly factors: number;
  /** Marks of the heap: before what packing replaces, and before what only elimination needs. */
  private readonly factorsStart: number;
  private readonly scratchStart: number;

  constructor(
    private readonly A: Csr,
    isHermitian: boolean,
    private readonly heap: Heap,
    private readonly checkpoint: Checkpoint,
  ) {
    const kernels = heap.kernels(ZERO_FILL_KERNELS);
    this.kernels = kernels;
    this.isComplex = isComplexVector(A.values);
    const valueBytes = this.isComplex ? 16 : 8;
    this.pivots = heap.allocate(valueBytes * A.rows);
    this.reciprocals = heap.allocate(valueBytes * A.rows);

    this.factorsStart = heap.mark();
    const [pointers, columns] = [uploadIndices(heap, A.rowPointers), uploadIndices(heap, A.columnIndices)];
    this.factors = kernels.createFactors(A.rows, pointers, columns, this.isComplex, isHermitian);
    for (const [from, to] of this.ranges) kernels.countEntries(this.factors, from, to);
    kernels.allocateFactors(this.factors);

    this.scratchStart = heap.mark();
    const bytes = valueBytes * A.columnIndices.length;
    const values = heap.allocate(bytes);
    storeValues(heap, A.values, this.isComplex, values, bytes);
    kernels.setValues(this.factors, values, this.pivots);
  }

  /** Factors A + shift · diag(A). A pivot up to `leastPivot` times its diagonal entry counts as zero. */
  run(omega: number, shift: number, leastPivot = 0): Breakdown | null {
    const { kernels, factors } = this;
    kernels.restart(factors);
    for (const [from, to] of this.ranges) {
      if (from > 0) this.checkpoint('factoring', from / this.A.rows);
      const code = kernels.eliminate(factors, to, omega, shift, leastPivot);
      if (code !== USABLE_PIVOT) return { code, row: kernels.rowsDone(factors) };
    }
    return null;
  }

  /** After a run with no breakdown. It frees all but the result. */
  pack(): PackedFactors {
    const { kernels, factors, heap, pivots, reciprocals } = this;
    const { rows, columnIndices } = this.A;
    heap.rewind(this.scratchStart);
    for (const [from, to] of this.ranges) kernels.divideByPivots(factors, reciprocals, from, to);
    const valueBytes = this.chooseValueBytes();
    const schedule = kernels.createSchedule(Math.min(rows, BLOCK_ROWS));
    const start = heap.mark();
    const [lower, upper] = [false, true].map((isUpper) => {
      const triangle = kernels.triangleOf(factors, isUpper);
      return rowRanges(rows).map(([from, to]) => {
        const block = kernels.packBlock(schedule, triangle, isUpper, valueBytes, from, to) >>> 0;
        return block - start + this.factorsStart;
      });
    });
    const bytes = heap.mark() - start;
    kernels.move(this.factorsStart, start, bytes);
    heap.rewind(this.factorsStart + bytes);
    return new PackedFactors(heap, columnIndices.length, { rows, valueBytes, lower, upper, pivots, reciprocals });
  }

  /** Singles halve the values to be read. They serve where rounding to them is nothing beside the discarded fill. */
  private chooseValueBytes(): ValueBytes {
    const { kernels, factors, A } = this;
    if (this.isComplex) return 16;
    if (A.columnIndices.length < LEAST_ENTRIES_FOR_SINGLES || kernels.inexactRows(factors) < A.rows / 4) return 8;
    const fits = (isUpper: boolean) =>
      this.ranges.every(([from, to]) => kernels.fitsSingles(kernels.triangleOf(factors, isUpper), from, to));
    return fits(false) && fits(true) ? 4 : 8;
  }

  private get ranges(): [from: number, to: number][] {
    const { rows, columnIndices } = this.A;
    return rowRanges(rows, Math.ceil((ENTRIES_TO_A_CALL * rows) / (rows + columnIndices.length)));
  }
}
