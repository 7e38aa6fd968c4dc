/** The work and memory of a range of fronts, if no pivot is delayed. assembly/symbolic/forecast.ts counts them. */
import type { Field } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { DIRECT_KERNELS, entryBytesOf, type FactorizationType, METHODS, readDoubles, readIndices } from '../kernels.js';

export interface Forecast {
  readonly entries: number;
  readonly flops: number;
  readonly nanoseconds: number;
  readonly factorBytes: number;
  /** The most that the contributions and the current front take, without and with the factors so far. */
  readonly stackBytes: number;
  readonly peakBytes: number;
  /** The contributions that are left at the end. */
  readonly leftBytes: number;
}

/** A run of fronts that are whole subtrees. */
export interface SubtreeRun extends Forecast {
  readonly first: number;
  readonly end: number;
}

export class Forecaster {
  constructor(
    private readonly heap: Heap,
    private readonly tree: number,
    readonly fronts: number,
    private readonly type: FactorizationType,
    private readonly field: Field,
  ) {}

  /** For fronts that are whole subtrees. */
  range(first = 0, end = this.fronts): Forecast {
    const { heap } = this;
    return heap.scoped(() => {
      const at = heap
        .kernels(DIRECT_KERNELS)
        .forecast(this.tree, METHODS[this.type], entryBytesOf(this.field), first, end);
      const [entries, flops, nanoseconds, factorBytes, stackBytes, peakBytes, leftBytes] = readDoubles(heap, at, 7);
      return { entries, flops, nanoseconds, factorBytes, stackBytes, peakBytes, leftBytes };
    });
  }

  /** Runs that take at most `longest` nanoseconds, and cover the lower part of the tree. */
  subtrees(longest: number): SubtreeRun[] {
    const { heap } = this;
    return heap.scoped(() => {
      const found = heap.kernels(DIRECT_KERNELS).findSubtrees(this.tree, this.timeFronts(), longest, 0, this.fronts);
      const [count, address] = readIndices(heap, found, 2);
      const bounds = readIndices(heap, address, 2 * count);
      return Array.from({ length: count }, (_, run) => {
        const [first, end] = bounds.subarray(2 * run);
        return { first, end, ...this.range(first, end) };
      });
    });
  }

  nanosecondsOfFronts(): Float64Array {
    return this.heap.scoped(() => readDoubles(this.heap, this.timeFronts(), this.fronts));
  }

  private timeFronts(): number {
    const times = this.heap.allocate(8 * this.fronts);
    this.heap.kernels(DIRECT_KERNELS).timeFronts(this.tree, METHODS[this.type], entryBytesOf(this.field), times);
    return times;
  }
}
