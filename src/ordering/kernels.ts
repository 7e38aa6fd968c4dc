/** The compiled kernels as JavaScript sees them. Arrays and records are byte addresses, and 0 is null. */
import type { Phase } from '../checkpoint.js';
import type { Heap } from '../wasm/heap/heap.js';
import { KernelModule } from '../wasm/kernels/kernel-module.js';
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
  entriesOf(analysis: number): number;
  flopsOf(analysis: number): number;
  expand(graph: number, analysis: number, rows: number, parents: number, counts: number): void;
}

export const ORDERING_KERNELS = /* @__PURE__ */ new KernelModule<OrderingKernels>(binary);

/** Runs `work` under the checkpoint, and frees what it took from the heap. */
export function withKernels<Result>(
  phase: Phase,
  { heap, checkpoint }: OrderingContext,
  work: (kernels: OrderingKernels) => Result,
): Result {
  checkpoint(phase);
  const kernels = heap.kernels(ORDERING_KERNELS);
  kernels.reset();
  return heap.scoped(() => heap.watched(phase, checkpoint, () => work(kernels)));
}

export function downloadIndices({ words }: Heap, address: number, length: number): Int32Array {
  return words.slice(address / 4, address / 4 + length);
}
