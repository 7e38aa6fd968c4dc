import { KernelModule } from '../../wasm/kernels/kernel-module.js';
import type { Task } from '../../wasm/threads/tasks.js';
import { binary } from './binary.generated.js';

export interface CycleKernels {
  colourRows: Task;
  offsetTurns: Task;
  arrangeRows: Task;
  packRows: Task;
  multiply: Task;
  addExactProduct: Task;
  multiplyUpper: Task;
  sweepForward: Task;
  sweepBackward: Task;
  enter(pass: number, first: number, end: number): void;
  leave(pass: number, first: number, end: number): void;
  addTo(y: number, x: number, bytes: number): void;
  factorCoarsest(factors: number, A: number, amplification: number, noise: number, scratch: number): number;
  solveCoarsest(factors: number, b: number, x: number, scratch: number): void;
}

export const CYCLE_KERNELS = /* @__PURE__ */ new KernelModule<CycleKernels>(binary);
