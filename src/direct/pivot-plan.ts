/** What is decided from the values before any elimination: the scaling, and where the large entries are. */

import type { OrderingContext } from '../ordering/context.js';
import { maximumProductMatching } from '../ordering/matching.js';
import { symmetricMatching } from '../ordering/symmetric-matching.js';
import type { Csr } from '../sparse/csr.js';
import { identityPermutation } from '../sparse/permutation.js';
import { uploadDoubles } from '../sparse/transfer.js';
import type { Heap } from '../wasm/heap/heap.js';
import { preferDiagonal, type Scales, scaledSize } from './diagonal-preference.js';
import { DIRECT_KERNELS, type FactorizationType, ResidentMatrix, readDoubles } from './kernels.js';
import type { Symmetry } from './symmetry.js';

export interface PivotPlan {
  /** Null where the matrix is scaled by its diagonal. */
  readonly scales: Scales | null;
  /** For LU, the column of each row's intended pivot. */
  readonly columnOfRow?: Int32Array;
  /** For LDLᵀ, the other row of each intended 2 by 2 pivot, or -1. */
  readonly partners?: Int32Array;
  /** A row and a column that show the matrix to be structurally singular. */
  readonly unmatched: { readonly row: number; readonly column: number } | null;
}

/** Old scales serve new values while they leave the largest entry of each row and column this close to 1. */
const BALANCE = 16;
/** A scaled entry below this is likely to be refused as a pivot. */
const USABLE = 0.01;

export function planPivots(A: Csr, type: FactorizationType, symmetry: Symmetry, context: OrderingContext): PivotPlan {
  if (type === 'cholesky' || (type === 'ldlt' && symmetry.hasStrongDiagonal)) return { scales: null, unmatched: null };
  const diagonalScales = scalesForDiagonalPivots(A, type !== 'lu', context.heap);
  if (diagonalScales) {
    const columnOfRow = type === 'lu' ? identityPermutation(A.rows) : undefined;
    return { scales: diagonalScales, columnOfRow, unmatched: null };
  }
  if (type === 'lu') {
    const { columnOfRow, rowScales, columnScales, unmatched } = maximumProductMatching(A, context);
    const scales = { rows: rowScales, columns: columnScales };
    return { scales, columnOfRow: preferDiagonal(A, scales, columnOfRow, (row) => row), unmatched };
  }
  const matching = symmetricMatching(A, context);
  const scales = { rows: matching.scales, columns: matching.scales };
  return { scales, partners: preferDiagonal(A, scales, matching.partners, () => -1), unmatched: matching.unmatched };
}

function scalesForDiagonalPivots(A: Csr, isSymmetric: boolean, heap: Heap): Scales | null {
  return heap.scoped(() => {
    const matrix = new ResidentMatrix(heap, A, A.values).address;
    const [rows, columns] = [heap.allocate(8 * A.rows), heap.allocate(8 * A.rows)];
    if (!heap.kernels(DIRECT_KERNELS).scaleForDiagonalPivots(matrix, isSymmetric, rows, columns)) return null;
    return { rows: readDoubles(heap, rows, A.rows), columns: readDoubles(heap, columns, A.rows) };
  });
}

export function scalesStillSuit({ scales, unmatched }: PivotPlan, A: Csr, heap: Heap): boolean {
  if (!scales || unmatched) return false;
  return heap.scoped(() => {
    const matrix = new ResidentMatrix(heap, A, A.values).address;
    const [rows, columns] = [uploadDoubles(heap, scales.rows), uploadDoubles(heap, scales.columns)];
    return heap.kernels(DIRECT_KERNELS).isBalanced(matrix, rows, columns, BALANCE) !== 0;
  });
}

/** The number of rows for which `next` has another pivot than `previous`, and the old one would not be taken. */
export function lostPivots(A: Csr, previous: PivotPlan, next: PivotPlan): number {
  const { scales } = next;
  if (!scales) return 0;
  const [before, after] = [previous.columnOfRow ?? previous.partners, next.columnOfRow ?? next.partners];
  const columnOf = (row: number, mates?: Int32Array) => (mates && mates[row] >= 0 ? mates[row] : row);
  let count = 0;
  for (let row = 0; row < A.rows; row++) {
    const old = columnOf(row, before);
    if (old !== columnOf(row, after) && scaledSize(A, scales, row, old) < USABLE) count++;
  }
  return count;
}
