/** What is decided from the values before any elimination: the scaling, and where the large entries are. */
import type { OrderingContext } from '../ordering/context.js';
import { maximumProductMatching } from '../ordering/matching.js';
import { symmetricMatching } from '../ordering/symmetric-matching.js';
import type { Csr } from '../sparse/csr.js';
import type { Heap } from '../wasm/heap/heap.js';
import { preferDiagonal, type Scales, scaledSize } from './diagonal-preference.js';
import { DIRECT_KERNELS, type FactorizationType, ResidentMatrix, uploadDoubles } from './kernels.js';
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
  if (type === 'lu') {
    const { columnOfRow, rowScales, columnScales, unmatched } = maximumProductMatching(A, context);
    const scales = { rows: rowScales, columns: columnScales };
    return { scales, columnOfRow: preferDiagonal(A, scales, columnOfRow, (row) => row), unmatched };
  }
  if (type === 'cholesky' || symmetry.hasStrongDiagonal) return { scales: null, unmatched: null };
  const matching = symmetricMatching(A, context);
  const scales = { rows: matching.scales, columns: matching.scales };
  return { scales, partners: preferDiagonal(A, scales, matching.partners, () => -1), unmatched: matching.unmatched };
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
