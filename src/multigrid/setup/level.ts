import type { Block, HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { type JobFields, type RowWork, runRows } from '../../sparse/algebra/row-tasks.js';
import { SET_UP_KERNELS, type SetUpKernels } from './kernels.js';

/** A level while it is set up. */
export interface Level {
  /** Scaled to a unit diagonal. */
  readonly A: HeapMatrix;
  /** The vectors that the coarse level must represent, with `width` entries for each unknown. */
  readonly candidates: Block;
  readonly width: number;
  /** A node is a run of unknowns that stay together. `nodeStarts` is null if each has one. */
  readonly nodes: number;
  readonly nodeStarts: Block | null;
  /** For each unknown, how much scaling has enlarged the rounding errors of its row; null on the finest level. */
  readonly amplification: Block | null;
}

/** A coarse diagonal entry or pivot that is this small beside the finest diagonal is taken for zero. */
export const ROUNDING_NOISE = 2 ** -47;

export function workOn(A: HeapMatrix, name: keyof SetUpKernels, nanoseconds = 2 * A.entries): RowWork<SetUpKernels> {
  return { module: SET_UP_KERNELS, name, rows: A.rows, isComplex: A.isComplex, nanoseconds };
}

export function runOnRows(A: HeapMatrix, name: keyof SetUpKernels, fields: JobFields, nanoseconds?: number): void {
  runRows(A.heap, workOn(A, name, nanoseconds), fields);
}
