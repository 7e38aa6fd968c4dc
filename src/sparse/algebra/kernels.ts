import { KernelModule } from '../../wasm/kernels/kernel-module.js';
import type { Task } from '../../wasm/threads/tasks.js';
import { binary } from './binary.generated.js';

export interface AlgebraKernels {
  product: Task;
  tripleProduct: Task;
  sum: Task;
  joinPieces: Task;
  countColumns: Task;
  placeColumns(job: number, first: number, end: number): void;
  scatterRows: Task;
}

export const ALGEBRA_KERNELS = /* @__PURE__ */ new KernelModule<AlgebraKernels>(binary);
