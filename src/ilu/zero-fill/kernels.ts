/** The compiled kernels as JavaScript sees them. Rows run from `from` up to `to`; other numbers are mostly addresses. */
import { KernelModule } from '../../wasm/kernels/kernel-module.js';
import { binary } from './binary.generated.js';
import { BLOCK_ROWS } from './layout.js';

/** Singles, doubles or complex doubles. */
export type ValueBytes = 4 | 8 | 16;

export interface ZeroFillKernels {
  createFactors(rows: number, pointers: number, columns: number, isComplex: boolean, isHermitian: boolean): number;
  countEntries(factors: number, from: number, to: number): void;
  allocateFactors(factors: number): void;
  setValues(factors: number, values: number, pivots: number): void;
  restart(factors: number): void;
  eliminate(factors: number, to: number, omega: number, shift: number, leastPivot: number): number;
  rowsDone(factors: number): number;
  inexactRows(factors: number): number;
  divideByPivots(factors: number, reciprocals: number, from: number, to: number): void;
  triangleOf(factors: number, isUpper: boolean): number;
  fitsSingles(triangle: number, from: number, to: number): number;
  createSchedule(rows: number): number;
  packBlock(
    schedule: number,
    triangle: number,
    isUpper: boolean,
    valueBytes: ValueBytes,
    from: number,
    to: number,
  ): number;
  copyEvery(source: number, sourceStep: number, out: number, outStep: number, count: number): void;
  move(to: number, from: number, bytes: number): void;
  solveLower(block: number, valueBytes: ValueBytes, x: number, y: number, fromByte: number, toByte: number): void;
  solveUpper(
    block: number,
    valueBytes: ValueBytes,
    reciprocals: number,
    y: number,
    fromByte: number,
    toByte: number,
  ): void;
}

export const ZERO_FILL_KERNELS = /* @__PURE__ */ new KernelModule<ZeroFillKernels>(binary);

/** The rows in runs. A kernel takes one to a call, since engines optimize a function only between its calls. */
export function rowRanges(rows: number, length = BLOCK_ROWS): [from: number, to: number][] {
  const ranges: [number, number][] = [];
  for (let from = 0; from < rows; from += length) ranges.push([from, Math.min(from + length, rows)]);
  return ranges;
}
