/**
 * Defers vector operations until a result is needed, then runs them all in one sweep over the blocks.
 * This is what fuses a product with the inner products after it, or an update with its norm, in any algorithm.
 */

import { blockCountOf } from './blocks.js';
import type { Heap } from './heap.js';
import {
  BLOCK_BYTES,
  BLOCK_COUNT,
  COMMANDS,
  COMMANDS_END,
  DATA,
  IS_BACKWARD,
  LINE,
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
  private readonly blockCount: number;
  private readonly partialSums: number;
  private end = COMMANDS;
  private sweepNumber = 0;

  constructor(
    public heap: Heap,
    readonly vectorBytes: number,
  ) {
    this.blockCount = blockCountOf(vectorBytes);
    this.blockBytes = Math.ceil(vectorBytes / this.blockCount / LINE) * LINE;
    this.partialSums = heap.allocate(this.blockCount * SUMS_BYTES);
  }

  /** Queues a command. `addTerm` must then be called `termCount` times. */
  add(operation: number, out: SimdVector | null, x: SimdVector | null, termCount: number, operand = 0): void {
    if (out?.gatheredIn === this.sweepNumber || this.end + (termCount + 1) * SLOT > DATA) this.flush();
    const { words } = this.heap;
    const slot = this.end / 4;
    words[slot] = operation;
    words[slot + 1] = out ? out.address : 0;
    words[slot + 2] = x ? x.address : 0;
    words[slot + 3] = termCount;
    words[slot + 4] = operand;
    this.end += SLOT;
    if (out) out.writtenIn = this.sweepNumber;
  }

  /** Queues a command that reads x outside the current block: x must be complete, and stay as it is. */
  addGathering(operation: number, out: SimdVector, x: SimdVector, operand: number): void {
    if (x.writtenIn === this.sweepNumber) this.flush();
    this.add(operation, out, x, 0, operand);
    x.gatheredIn = this.sweepNumber;
  }

  addTerm(vector: SimdVector, re: number, im: number): void {
    const { doubles, words } = this.heap;
    doubles[this.end / 8] = re;
    doubles[this.end / 8 + 1] = im;
    words[(this.end + TERM_ADDRESS) / 4] = vector.address;
    this.end += SLOT;
  }

  /** Runs what is queued. If the last command is `sumCount` inner products, they are then at `RESULTS`. */
  flush(sumCount = 0): void {
    if (this.end === COMMANDS) return;
    const { words } = this.heap;
    words[VECTOR_BYTES / 4] = this.vectorBytes;
    words[BLOCK_BYTES / 4] = this.blockBytes;
    words[BLOCK_COUNT / 4] = this.blockCount;
    words[PARTIAL_SUMS / 4] = this.partialSums;
    words[COMMANDS_END / 4] = this.end;
    // Each sweep starts where the last one ended, with the blocks that are still in cache.
    words[IS_BACKWARD / 4] = this.sweepNumber % 2;
    this.end = COMMANDS;
    this.sweepNumber++;
    this.heap.sweep(sumCount);
  }
}
