/** Spaces of doubles, and how long they live. */
import type { Arithmetic } from '../../scalar/arithmetic.js';
import { complexDoubles, realDoubles } from '../../scalar/doubles.js';
import type { Field } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { type HeapRequest, Kept, withHeap } from '../../wasm/heap/lifetime.js';
import type { Threads } from '../../wasm/threads/count.js';
import type { Space } from '../space.js';
import { blockCountOf, vectorBytesOf } from './blocks.js';
import { SimdSpace } from './simd-space.js';
import type { SimdVector } from './sweep-queue.js';

declare const opaque: unique symbol;

/** A real or a complex double, which only the space's arithmetic can look into. */
export interface Double {
  readonly [opaque]: true;
}

export type DoubleVector = SimdVector;
export type DoubleSpace = Space<Double, DoubleVector>;

export interface SpaceRequest {
  readonly dimension: number;
  readonly field: Field;
  /** The most threads to use. Default: 1. */
  readonly threads?: Threads;
}

/** A space that lives as long as what is allocated in `heap` from now on. */
export function doubleSpaceIn(heap: Heap, dimension: number, field: Field): DoubleSpace {
  const arithmetic: Arithmetic<unknown> = field === 'complex' ? complexDoubles : realDoubles;
  return new SimdSpace(dimension, field, arithmetic as Arithmetic<Double>, heap);
}

export function heapRequestFor({ dimension, field, threads }: SpaceRequest): HeapRequest {
  return { isLarge: blockCountOf(vectorBytesOf(dimension, field)) > 1, threads };
}

/** Runs `work` in a new space, which ends when it returns or throws. */
export function withDoubleSpace<Result>(request: SpaceRequest, work: (space: DoubleSpace) => Result): Result {
  return withHeap(heapRequestFor(request), (heap) => work(doubleSpaceIn(heap, request.dimension, request.field)));
}

/** A space on one thread, for an object that users keep. */
export class LastingSpace extends Kept<DoubleSpace> {
  constructor(dimension: number, field: Field) {
    super(heapRequestFor({ dimension, field }), (heap) => doubleSpaceIn(heap, dimension, field));
  }
}
