import { invalid } from '../../errors.js';
import { addressLimit } from '../heap/address-limit.js';
import { MAX_THREADS } from '../heap/layout.js';

export type Threads = number | 'auto';

/** Most kernels are bound by memory, which more threads than this seldom get more of. */
const MAX_AUTO_THREADS = 8;
/** A shared memory cannot move, so it must reserve its 4 GiB at once. With fewer addresses than this it may get next to none. */
const SHARING_BYTES = 12 * 2 ** 30;

/** The option `threads`, which is `'auto'` by default. */
export function checkThreads(threads: unknown = 'auto'): Threads {
  if (threads === 'auto' || (typeof threads === 'number' && Number.isInteger(threads) && threads >= 1)) return threads;
  throw invalid('threads', "'auto' or a whole number, 1 or more", threads);
}

/** Asks for Node's modules at run time, so that bundlers see no import of them. */
export function availableThreads(requested: Threads): number {
  const hasWorkers =
    typeof globalThis.process?.getBuiltinModule === 'function' && typeof SharedArrayBuffer !== 'undefined';
  if (requested === 1 || !hasWorkers || addressLimit() < SHARING_BYTES) return 1;
  const cores = process.getBuiltinModule('node:os').availableParallelism();
  if (requested !== 'auto') return Math.min(requested, cores, MAX_THREADS);
  // A program that runs in workers of its own has already shared the cores out.
  return process.getBuiltinModule('node:worker_threads').isMainThread ? Math.min(cores, MAX_AUTO_THREADS) : 1;
}
