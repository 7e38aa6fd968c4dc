/** Every level is scaled to a unit diagonal, so that its entries fit in singles whatever the units of A. */
import { ldexp, log2 } from '../../scalar/elementary.js';
import { allocateBlock, type Block, type HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { rowsPerTaskOf } from '../../sparse/algebra/row-tasks.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { type Level, ROUNDING_NOISE, runOnRows } from './level.js';

/** The scaled matrix is diag(left) A diag(right). `right` is real. */
export interface Scales {
  readonly left: Block;
  readonly right: Block;
}

export interface Survey {
  /** The least and the largest modulus on the diagonal. */
  readonly smallest: number;
  readonly largest: number;
  /** Judged by one entry of each row. */
  readonly seemsHermitian: boolean;
}

export function allocateScales(heap: Heap, rows: number, isComplex: boolean): Scales {
  return { left: allocateBlock(heap, (isComplex ? 16 : 8) * rows), right: allocateBlock(heap, 8 * rows) };
}

/** Puts the diagonal of A, whose rows are sorted, in `scales.left`. */
export function surveyFinest(A: HeapMatrix, scales: Scales, isKnownHermitian = false): Survey {
  const { heap, rows } = A;
  const nanoseconds = 16 * rows + A.entries;
  const tasks = Math.ceil(rows / rowsPerTaskOf(rows, nanoseconds));
  return heap.scoped(() => {
    const findings = heap.allocate(24 * tasks);
    runOnRows(A, 'survey', { A, diagonal: scales.left, findings, isKnownHermitian }, nanoseconds);
    const field = (k: number) => Array.from({ length: tasks }, (_, task) => heap.doubles[findings / 8 + 3 * task + k]);
    return { smallest: Math.min(...field(0)), largest: Math.max(...field(1)), seemsHermitian: !field(2).includes(1) };
  });
}

/** Scales the finest level after `surveyFinest`. `weights` first multiply its rows. */
export function scaleFinest(level: Level, scales: Scales, { smallest, largest }: Survey, weights: Float64Array | null) {
  const { heap } = level.A;
  heap.scoped(() => {
    // A power of two takes out the scale of A, so that it changes no rounding.
    const exponent = (Math.floor(log2(smallest)) + Math.floor(log2(largest))) >> 1;
    const address = weights ? heap.allocate(8 * weights.length) : 0;
    if (weights) heap.doubles.set(weights, address / 8);
    applyScales(level, scales, address, weights ? 1 : ldexp(1, Math.min(-exponent, 1000)));
  });
}

export function scaleCoarse(level: Level): Scales {
  const { A } = level;
  const scales = allocateScales(A.heap, A.rows, A.isComplex);
  runOnRows(A, 'survey', { A, diagonal: scales.left, findings: 0, isKnownHermitian: false });
  A.heap.scoped(() => applyScales(level, scales, 0, 1));
  return scales;
}

function applyScales(level: Level, { left, right }: Scales, weights: number, factor: number): void {
  const { A, candidates, width } = level;
  const constants = A.heap.allocate(16);
  A.heap.doubles.set([factor, ROUNDING_NOISE], constants / 8);
  const amplification = level.amplification ?? 0;
  runOnRows(A, 'findScales', { left, right, weights, constants, amplification, candidates, width }, 8 * A.rows);
  runOnRows(A, 'scaleMatrix', { A, left, right });
}
