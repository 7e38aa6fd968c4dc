/** The compiled kernels as JavaScript sees them. Arrays and records are byte addresses, and 0 is null. */
import type { Phase } from '../checkpoint.js';
import type { Heap } from '../wasm/heap/heap.js';
import { KernelModule } from '../wasm/kernels/kernel-module.js';
import type { Task } from '../wasm/threads/tasks.js';
import { binary } from './binary.generated.js';
import type { OrderingContext } from './context.js';

export interface OrderingKernels {
  reset(): void;
  measureLevels(re: number, im: number, count: number, levels: number): void;
  matchRows(n: number, pointers: number, columns: number, levels: number, matches: number, u: number, v: number): void;
  /** Returns a graph. */
  compress(n: number, pointers: number, columns: number, columnOfRow: number, partners: number): number;
  verticesOf(graph: number): number;
  edgesOf(graph: number): number;
  /** Returns an analysis. */
  minimumDegree(graph: number, scoresFill: boolean, passes: number): number;
  /** Returns a dissection. */
  startDissection(graph: number): number;
  /** Returns the number of calls of `dissectPart` to make, which is 0 at the end. */
  planRound(dissection: number, threads: number): number;
  dissectPart: Task;
  /** Returns an analysis. */
  finishDissection(dissection: number): number;
  /** Returns an estimate. */
  estimateByLevels(graph: number): number;
  separatorOf(estimate: number): number;
  hasHubs(estimate: number): 0 | 1;
  thinVerticesOf(estimate: number): number;
  entriesOf(analysisOrEstimate: number): number;
  flopsOf(analysisOrEstimate: number): number;
  expand(graph: number, analysis: number, rows: number, parents: number, counts: number): void;
}

export const ORDERING_KERNELS = /* @__PURE__ */ new KernelModule<OrderingKernels>(binary);

export function underCheckpoint<Result>(
  phase: Phase,
  { heap, checkpoint }: OrderingContext,
  work: (kernels: OrderingKernels) => Result,
): Result {
  checkpoint(phase);
  const kernels = heap.kernels(ORDERING_KERNELS);
  kernels.reset();
  return heap.watched(phase, checkpoint, () => work(kernels));
}

/** Runs `work` under the checkpoint, and frees what it took from the heap. */
export function withKernels<Result>(
  phase: Phase,
  context: OrderingContext,
  work: (kernels: OrderingKernels) => Result,
): Result {
  return context.heap.scoped(() => underCheckpoint(phase, context, work));
}

export function downloadIndices({ words }: Heap, address: number, length: number): Int32Array {
  return words.slice(address / 4, address / 4 + length);
}
