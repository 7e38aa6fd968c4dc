/** The compiled kernels as JavaScript sees them. Arguments are byte addresses unless named otherwise. */
import { KernelModule } from '../../wasm/kernels/kernel-module.js';
import type { Task } from '../../wasm/threads/tasks.js';
import { binary } from './binary.generated.js';

type Substitution = (isUpper: boolean, matrix: number, reciprocals: number, x: number, y: number, rows: number) => void;

export interface SweepKernels {
  /** Runs all blocks, and then `reduce`. */
  sweep(sumCount: number): void;
  runBlock: Task;
  reduce(sumCount: number): void;
  packRows(rows: number, pointers: number, columns: number, values: number, table: number, out: number): number;
  hashRows(from: number, to: number, pointers: number, columns: number, re: number, im: number): bigint;
  profileRows(totals: number, from: number, to: number, ...pieceAndMaxima: number[]): void;
  largestPart(x: number, bytes: number): number;
  solveReal: Substitution;
  solveComplex: Substitution;
}

export const SWEEP_KERNELS = /* @__PURE__ */ new KernelModule<SweepKernels>(binary);
