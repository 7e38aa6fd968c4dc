/** Moves entries between the vectors of a SIMD space and the buffers of messages. `width` is 2 for complex ones, else 1. */
import type { SimdSpace } from '../simd/simd-space.js';
import type { SimdVector } from '../simd/sweep-queue.js';

/** The numbers that x is `x.scale` times, up to date. The view holds until the heap next allocates. */
export function storageOf<S>({ queue, dimension, field }: SimdSpace<S>, x: SimdVector): Float64Array {
  queue.flush();
  const start = x.address / 8;
  return queue.heap.doubles.subarray(start, start + (field === 'complex' ? 2 : 1) * dimension);
}

/** As `storageOf`, for a vector that is about to be written as `scale` times these numbers. */
export function newStorageOf<S>(space: SimdSpace<S>, x: SimdVector, scale: number): Float64Array {
  const storage = storageOf(space, x);
  const { heap, vectorBytes } = space.queue;
  // The kernels work on whole cache lines, and expect zeros after the entries.
  heap.doubles.fill(0, x.address / 8 + storage.length, (x.address + vectorBytes) / 8);
  x.scale = scale;
  return storage;
}

/** out_k = factor · from[indices_k] */
export function gatherEntries(
  from: Float64Array,
  indices: Int32Array,
  width: number,
  factor: number,
  out: Float64Array,
): void {
  for (let part = 0; part < width; part++) {
    for (let k = 0; k < indices.length; k++) out[width * k + part] = factor * from[width * indices[k] + part];
  }
}

/** out[indices_k] += factor · from_k */
export function scatterEntries(
  from: Float64Array,
  indices: Int32Array,
  width: number,
  factor: number,
  out: Float64Array,
): void {
  for (let part = 0; part < width; part++) {
    for (let k = 0; k < indices.length; k++) out[width * indices[k] + part] += factor * from[width * k + part];
  }
}
