/** Drives the elimination of all fronts: memory, threads and checkpoints. */
import type { OrderingContext } from '../../ordering/context.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { LINE } from '../../wasm/heap/layout.js';
import { MAX_HEAP_BYTES } from '../../wasm/heap/memory.js';
import { DIRECT_KERNELS } from '../kernels.js';
import { FINISHED, NEEDS_ROOM, NOT_DEFINITE } from '../layout.js';
import type { Forecast, Forecaster } from '../symbolic/forecast.js';
import { SubtreeTasks } from './subtrees.js';

/** Less work than this is not worth sharing among threads: in all, and in one step. */
const SHARED_TREE_NANOSECONDS = 4e6;
const SHARED_STEP_NANOSECONDS = 2e4;
/** On one thread, a longer step than this is interrupted by checkpoints. */
const WATCHED_STEP_NANOSECONDS = 1e7;
/** The extra room of a task whose pivots may be delayed. Pages that stay untouched cost nothing. */
const MARGIN_FOR_DELAYS = 0.4;

export interface EliminationJob {
  readonly factorization: number;
  readonly forecaster: Forecaster;
  readonly mayDelay: boolean;
}

const toLines = (bytes: number) => LINE * Math.ceil(bytes / LINE);

/** Allocates the region for factors and stack, last in the heap, and lets the threads do the subtrees. Returns its top. */
function openRegion(heap: Heap, job: EliminationJob, whole: Forecast, traversal: number, isShared: boolean): number {
  const kernels = heap.kernels(DIRECT_KERNELS);
  if (isShared) {
    const margin = job.mayDelay ? MARGIN_FOR_DELAYS : 0;
    const tasks = new SubtreeTasks(heap, job.factorization, job.forecaster, whole.nanoseconds, margin);
    const middle = toLines(Math.max(whole.peakBytes - tasks.predictedFactorBytes, tasks.stackBytes));
    const bytes = tasks.factorBytes + middle + tasks.leftBytes;
    if (heap.mark() + bytes + margin * whole.peakBytes < MAX_HEAP_BYTES - 2 * LINE) {
      const factors = heap.allocate(bytes);
      const [bottom, stackBase] = [factors + tasks.factorBytes, factors + tasks.factorBytes + middle];
      tasks.run(factors, stackBase - tasks.stackBytes, stackBase);
      kernels.setRegion(traversal, bottom, stackBase);
      return heap.mark();
    }
  }
  kernels.setRegion(traversal, heap.allocate(whole.peakBytes), heap.mark());
  return heap.mark();
}

/** Delayed pivots have made the fronts larger than predicted. Returns the new top. */
function growRegion(heap: Heap, traversal: number, top: number, predictedBytes: number): number {
  const kernels = heap.kernels(DIRECT_KERNELS);
  const shortfall = kernels.shortfallOf(traversal);
  const spare = Math.min(shortfall / 2 + predictedBytes / 16, (MAX_HEAP_BYTES - top - shortfall) / 2);
  heap.allocate(shortfall + Math.max(0, spare));
  kernels.raiseStack(traversal, top, heap.mark() - top);
  return heap.mark();
}

/** The share of the predicted time that the fronts before a given one take. */
function progressOf(forecaster: Forecaster, whole: Forecast): (front: number) => number | undefined {
  if (whole.nanoseconds < 1e8) return () => undefined;
  const times = forecaster.nanosecondsOfFronts();
  let [counted, done] = [0, 0];
  return (front) => {
    for (; counted < front; counted++) done += times[counted];
    return Math.min(1, done / whole.nanoseconds);
  };
}

/** Leaves the factors at the top of the heap. Returns null, or the step at which Cholesky's method failed. */
export function eliminate(job: EliminationJob, { heap, checkpoint }: OrderingContext): number | null {
  const kernels = heap.kernels(DIRECT_KERNELS);
  const whole = job.forecaster.range();
  const progress = progressOf(job.forecaster, whole);
  const traversal = kernels.createTraversal(job.factorization, heap.threads);
  kernels.setRange(traversal, 0, job.forecaster.fronts);
  const report = () => checkpoint('factoring', progress(kernels.currentFront(traversal)));
  const isShared = whole.nanoseconds > SHARED_TREE_NANOSECONDS && heap.hasWorkers;
  const sharedNanoseconds = isShared ? SHARED_STEP_NANOSECONDS : WATCHED_STEP_NANOSECONDS;
  return heap.watched('factoring', report, () => {
    let top = openRegion(heap, job, whole, traversal, isShared);
    for (;;) {
      const count = kernels.advance(traversal, sharedNanoseconds);
      if (count === NOT_DEFINITE) return kernels.failedStepOf(traversal);
      if (count === FINISHED) break;
      if (count === NEEDS_ROOM) top = growRegion(heap, traversal, top, whole.peakBytes);
      report();
      if (count <= 0) continue;
      const nanoseconds = kernels.nanosecondsOfStep(traversal);
      heap.run({ module: DIRECT_KERNELS, name: 'runPart', argument: traversal, count, order: 'queue', nanoseconds });
    }
    heap.rewind(toLines(kernels.factorTopOf(traversal) >>> 0));
    return null;
  });
}
