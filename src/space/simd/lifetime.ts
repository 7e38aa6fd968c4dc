/** How long a space of doubles lives. Users never free anything, and nothing here waits for a finalizer. */

import { KrylovError } from '../../errors.js';
import type { Arithmetic } from '../../scalar/arithmetic.js';
import { complexDoubles, realDoubles } from '../../scalar/doubles.js';
import type { Field } from '../../sparse/vector.js';
import type { Space } from '../space.js';
import { vectorBytesOf } from './blocks.js';
import { borrowHeap, type Heap, takeSmallHeap } from './heap.js';
import { DATA } from './layout.js';
import { SimdSpace } from './simd-space.js';
import type { SimdVector } from './sweep-queue.js';
import { borrowTeam, WorkerLost } from './team.js';

declare const opaque: unique symbol;

/** A real or a complex double, which only the space's arithmetic can look into. */
export interface Double {
  readonly [opaque]: true;
}

export type DoubleVector = SimdVector;
export type DoubleSpace = Space<Double, DoubleVector>;

function createSpace(dimension: number, field: Field, heap: Heap): SimdSpace<Double> {
  const arithmetic: Arithmetic<unknown> = field === 'complex' ? complexDoubles : realDoubles;
  return new SimdSpace(dimension, field, arithmetic as Arithmetic<Double>, heap);
}

export interface SpaceRequest {
  dimension: number;
  field: Field;
  /** The most threads to use. Default: 1. */
  threads?: number | 'auto';
}

/**
 * Runs `work` in a new space, which ends when it returns or throws.
 * Should a worker thread die in mid-sweep, `work` is run again from the start, on one thread.
 */
export function withDoubleSpace<Result>(
  { dimension, field, threads = 1 }: SpaceRequest,
  work: (space: DoubleSpace) => Result,
): Result {
  const heap = borrowTeam(vectorBytesOf(dimension, field), threads) ?? borrowHeap();
  try {
    return work(createSpace(dimension, field, heap));
  } catch (error) {
    if (error instanceof WorkerLost) return withDoubleSpace({ dimension, field }, work);
    throw error;
  } finally {
    heap.release();
  }
}

/** A WebAssembly memory reserves gigabytes of addresses, so only spaces above this size keep one between uses. */
const PARKED_BYTES = 2 ** 18;

/**
 * A space for an object that users keep, and that the garbage collector frees with it.
 * Between uses a small one is parked in a plain array, and gives its heap back.
 */
export class LastingSpace {
  private readonly simd: SimdSpace<Double>;
  private parked = new Int32Array(0);
  private parkedTop = 0;
  private isInUse = false;

  constructor(dimension: number, field: Field) {
    this.simd = createSpace(dimension, field, takeSmallHeap());
    this.park();
  }

  /** Runs `work`. The space, and all that is made from it, may be touched only within a `use`. */
  use<Result>(work: (space: DoubleSpace) => Result): Result {
    if (this.isInUse) {
      throw new KrylovError(
        'A callback used the Extrapolator or stationary map that is calling it. Give it one of its own.',
      );
    }
    this.resume();
    this.isInUse = true;
    try {
      return work(this.simd);
    } finally {
      this.isInUse = false;
      this.park();
    }
  }

  private park(): void {
    const { queue } = this.simd;
    const { heap } = queue;
    queue.flush();
    this.parkedTop = heap.top > PARKED_BYTES ? 0 : heap.top;
    if (this.parkedTop === 0) return;
    const contents = heap.words.subarray(DATA / 4, heap.top / 4);
    if (this.parked.length === contents.length) this.parked.set(contents);
    else this.parked = contents.slice();
    heap.release();
  }

  private resume(): void {
    if (this.parkedTop === 0) return;
    const heap = takeSmallHeap();
    heap.reserve(this.parkedTop);
    heap.top = this.parkedTop;
    heap.words.set(this.parked, DATA / 4);
    this.simd.queue.heap = heap;
  }
}
