import type { Entries } from './entries.js';
import type { GrowingFactor } from './growing-factor.js';
import { IndexHeap } from './index-heap.js';

/** The step of a column that has no pivot yet. */
export const OPEN = -1;

/** The row under elimination: dense values, with lists of the columns in use, so that its cost is that of its entries. */
export class WorkRow {
  /** The columns in use that are `OPEN`. */
  readonly open: Int32Array;
  openCount = 0;
  /** The columns to store, in the order they were kept. */
  readonly kept: Int32Array;
  keptCount = 0;
  private readonly keptSizes: Float64Array;
  private readonly sortedSizes: Float64Array;
  /** The steps still to apply. */
  private readonly pending: IndexHeap;
  private readonly used: Int32Array;
  private usedCount = 0;
  private readonly isUsed: Uint8Array;
  private readonly wereZero: Int32Array;

  /** `values` starts as zeros. */
  constructor(
    readonly values: Entries,
    private readonly stepOfColumn: Int32Array,
  ) {
    const n = stepOfColumn.length;
    this.open = new Int32Array(n);
    this.kept = new Int32Array(n);
    this.keptSizes = new Float64Array(n);
    this.sortedSizes = new Float64Array(n);
    this.used = new Int32Array(n);
    this.isUsed = new Uint8Array(n);
    this.wereZero = new Int32Array(n);
    const steps = new Float64Array(n);
    for (let step = 0; step < n; step++) steps[step] = step;
    this.pending = new IndexHeap(steps);
  }

  clear(): void {
    const { used, isUsed, values } = this;
    for (let q = 0; q < this.usedCount; q++) {
      isUsed[used[q]] = 0;
      values.setReal(used[q], 0);
    }
    this.usedCount = 0;
    this.openCount = 0;
    this.keptCount = 0;
  }

  /** Notes that the row has an entry in this column. */
  include(column: number): void {
    if (this.isUsed[column] === 1) return;
    this.isUsed[column] = 1;
    this.used[this.usedCount++] = column;
    const step = this.stepOfColumn[column];
    if (step === OPEN) this.open[this.openCount++] = column;
    else this.pending.push(step);
  }

  /** The earliest step whose column is still to be eliminated, or -1. */
  nextStep(): number {
    return this.pending.size > 0 ? this.pending.pop() : -1;
  }

  /** Subtracts row k of U, times the value in `column`. */
  subtractMultiple(column: number, { values, columnIndices, rowPointers }: GrowingFactor, k: number): void {
    const { wereZero } = this;
    const count = this.values.subtractMultiple(
      column,
      values,
      columnIndices,
      rowPointers[k],
      rowPointers[k + 1],
      wereZero,
    );
    for (let q = 0; q < count; q++) this.include(wereZero[q]);
  }

  keep(column: number, size: number): void {
    this.kept[this.keptCount] = column;
    this.keptSizes[this.keptCount++] = size;
  }

  /** Cuts the kept entries down to the `limit` largest, in their order. Returns whether any were cut. */
  keepLargest(limit: number): boolean {
    const { kept, keptSizes, keptCount, sortedSizes } = this;
    if (keptCount <= limit) return false;
    for (let q = 0; q < keptCount; q++) sortedSizes[q] = keptSizes[q];
    const largestCut = select(sortedSizes, keptCount, keptCount - limit - 1);
    let tiesToKeep = limit;
    for (let q = 0; q < keptCount; q++) if (keptSizes[q] > largestCut) tiesToKeep--;
    this.keptCount = 0;
    for (let q = 0; q < keptCount; q++) {
      if (keptSizes[q] > largestCut || (keptSizes[q] === largestCut && tiesToKeep-- > 0)) {
        this.keep(kept[q], keptSizes[q]);
      }
    }
    return true;
  }
}

/** The value that sorting the first `count` numbers would put at `rank`, by Hoare's partition. Reorders them. */
function select(numbers: Float64Array, count: number, rank: number): number {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = numbers[(low + high) >> 1];
    let i = low;
    let j = high;
    while (i <= j) {
      while (numbers[i] < pivot) i++;
      while (numbers[j] > pivot) j--;
      if (i > j) break;
      const moved = numbers[i];
      numbers[i++] = numbers[j];
      numbers[j--] = moved;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return numbers[rank];
}
