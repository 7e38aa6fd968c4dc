/**
 * Defers vector operations until a result is needed, then runs them all in one sweep over the blocks.
 * This is what fuses a product with the inner products after it, or an update with its norm, in any algorithm.
 */

import type { Heap } from '../../wasm/heap/heap.js';
import { DATA } from '../../wasm/heap/layout.js';
import { blockBytesOf, blockCountOf, partBytesOf } from './blocks.js';
import { NANOSECONDS_PER_BYTE } from './cost.js';
import { SWEEP_KERNELS, type SweepKernels } from './kernels.js';
import {
  BLOCK_BYTES,
  BLOCK_COUNT,
  COMMANDS,
  COMMANDS_END,
  IS_BACKWARD,
  PARTIAL_SUMS,
  SLOT,
  SUMS_BYTES,
  TERM_ADDRESS,
  VECTOR_BYTES,
} from './layout.js';

/** The vector `scale` · (the doubles at `address`). Dividing by a norm only changes `scale`, which saves a pass. */
export class SimdVector {
  scale = 1;
  /** The last sweeps that wrote this vector, and that read it across blocks. */
  writtenIn = -1;
  gatheredIn = -1;

  constructor(readonly address: number) {}
}

export class SweepQueue {
  private readonly blockBytes: number;
  private readonly partialSums: number;
  private end = COMMANDS;
  private sweepNumber = 0;
  /** What the queued commands will take. */
  private nanoseconds = 0;

  constructor(
    readonly heap: Heap,
    readonly vectorBytes: number,
  ) {
    this.blockBytes = blockBytesOf(vectorBytes);
    this.partialSums = heap.allocate(blockCountOf(vectorBytes) * SUMS_BYTES);
  }

  get kernels(): SweepKernels {
    return this.heap.kernels(SWEEP_KERNELS);
  }

  /** Queues a command. `addTerm` must then be called `termCount` times. */
  add(operation: number, out: SimdVector | null, x: SimdVector | null, termCount: number, operand = 0): void {
    const isFull = this.end + (termCount + 1) * SLOT > DATA;
    if (this.heap.deferred !== this || out?.gatheredIn === this.sweepNumber || isFull) this.flush();
    this.heap.deferred = this;
    const { words } = this.heap;
    const slot = this.end / 4;
    words[slot] = operation;
    words[slot + 1] = out ? out.address : 0;
    words[slot + 2] = x ? x.address : 0;
    words[slot + 3] = termCount;
    words[slot + 4] = operand;
    this.end += SLOT;
    this.nanoseconds += (termCount + 1 + (out && x ? 1 : 0)) * this.vectorBytes * NANOSECONDS_PER_BYTE;
    if (out) out.writtenIn = this.sweepNumber;
  }

  /**
   * Queues a command that reads x outside the current block: x must be complete, and stay as it is.
   * With workers, a long one is run by itself, in parts that they can balance.
   */
  addGathering(operation: number, out: SimdVector, x: SimdVector, operand: number, nanoseconds: number): void {
    const partBytes = this.heap.hasWorkers ? partBytesOf(this.vectorBytes, nanoseconds) : Infinity;
    const isApart = partBytes < this.blockBytes / 2;
    if (isApart || x.writtenIn === this.sweepNumber) this.flush();
    this.add(operation, out, x, 0, operand);
    this.nanoseconds += nanoseconds;
    x.gatheredIn = this.sweepNumber;
    if (isApart) this.flush(0, partBytes);
  }

  addTerm(vector: SimdVector, re: number, im: number): void {
    const { doubles, words } = this.heap;
    doubles[this.end / 8] = re;
    doubles[this.end / 8 + 1] = im;
    words[(this.end + TERM_ADDRESS) / 4] = vector.address;
    this.end += SLOT;
  }

  /** Runs what is queued in the heap, for any space. If the last command is `sumCount` inner products, they are then at `RESULTS`. */
  flush(sumCount = 0, blockBytes = this.blockBytes): void {
    const { heap } = this;
    if (heap.deferred !== this) {
      heap.deferred?.flush();
      return;
    }
    heap.deferred = null;
    const { words } = heap;
    words[VECTOR_BYTES / 4] = this.vectorBytes;
    const count = Math.ceil(this.vectorBytes / blockBytes);
    words[BLOCK_BYTES / 4] = blockBytes;
    words[BLOCK_COUNT / 4] = count;
    words[PARTIAL_SUMS / 4] = this.partialSums;
    words[COMMANDS_END / 4] = this.end;
    // Each sweep starts where the last one ended, with the blocks that are still in cache.
    const isBackward = this.sweepNumber++ % 2;
    words[IS_BACKWARD / 4] = isBackward;
    const { nanoseconds } = this;
    this.end = COMMANDS;
    this.nanoseconds = 0;
    if (count === 1 || heap.threads === 1) {
      this.kernels.sweep(sumCount);
      return;
    }
    const order = isBackward ? 'backward' : 'forward';
    const series = Math.clz32(this.vectorBytes);
    heap.run({ module: SWEEP_KERNELS, name: 'runBlock', argument: 0, count, order, nanoseconds, series });
    this.kernels.reduce(sumCount);
  }
}
