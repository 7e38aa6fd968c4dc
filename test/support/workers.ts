import { withHeap } from '../../src/wasm/heap/lifetime.js';

/** A heap whose workers start at once, however little work there is. They also serve the calls of the next seconds. */
export const withWorkers = (threads, work = () => {}) =>
  withHeap({ isLarge: true, threads }, (heap) => {
    heap.expectWork(Infinity);
    return work(heap);
  });
