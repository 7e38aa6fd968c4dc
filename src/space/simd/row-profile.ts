/** The sizes of the rows of a matrix, and how its diagonal compares with them. */
import type { Csr } from '../../sparse/csr.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { withHeap } from '../../wasm/heap/lifetime.js';
import { SWEEP_KERNELS } from './kernels.js';
import { endOfPiece, uploadPiece } from './pieces.js';

export interface DiagonalFacts {
  readonly zeros: number;
  /** The row of the first zero, counting from 1. */
  readonly firstZero: number | null;
  /** The numbers of real entries of each sign. */
  readonly positive: number;
  readonly negative: number;
  /** Rows with |a_ii| ≥ Σ_{j≠i} |a_ij| and a_ii ≠ 0, and those with >, each up to rounding. */
  readonly dominantRows: number;
  readonly strictlyDominantRows: number;
}

export interface RowProfile {
  /** max_j |a_ij| */
  readonly maxima: Float64Array;
  /** ‖A‖∞ = max_i Σ_j |a_ij| */
  readonly norm: number;
  /** ‖D A‖∞, where D divides each row by its largest entry. */
  readonly scaledNorm: number;
  readonly diagonal: DiagonalFacts;
  /** The largest Σ_{j≠i} |a_ij| / |a_ii|: at most 1 for a diagonally dominant matrix, Infinity for a zero a_ii. */
  readonly dominance: number;
  /** The largest |a_ii| over the smallest. */
  readonly diagonalSpread: number;
}

/** The fields of `Totals` in assembly/profile.ts, in its order. */
const TOTALS = 11;

/** The heap is only scratch. */
export function rowProfileOf(A: Csr, heap?: Heap): RowProfile {
  if (!heap) return withHeap({ isLarge: false }, (own) => rowProfileOf(A, own));
  const { profileRows } = heap.kernels(SWEEP_KERNELS);
  const maxima = new Float64Array(A.rows);
  return heap.scoped(() => {
    const totals = heap.allocate(8 * TOTALS);
    heap.doubles.fill(0, totals / 8, totals / 8 + TOTALS);
    for (let from = 0, to = 0; from < A.rows; from = to) {
      to = endOfPiece(A, from, A.rows);
      const start = heap.mark();
      const { pointers, columns, re, im } = uploadPiece(heap, A, from, to);
      const out = heap.allocate(8 * (to - from));
      profileRows(totals, from, to, pointers, columns, re, im, out);
      maxima.set(heap.doubles.subarray(out / 8, out / 8 + to - from), from);
      heap.rewind(start);
    }
    const field = (k: number) => heap.doubles[totals / 8 + k];
    const diagonal = {
      zeros: field(5),
      firstZero: field(6) || null,
      positive: field(7),
      negative: field(8),
      dominantRows: field(9),
      strictlyDominantRows: field(10),
    };
    return {
      maxima,
      norm: field(0),
      scaledNorm: field(1),
      dominance: field(2),
      diagonalSpread: field(3) / field(4),
      diagonal,
    };
  });
}
