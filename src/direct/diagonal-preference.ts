/**
 * Takes back the off-diagonal pivots of a matching where the diagonal will serve, since each constrains the ordering.
 * In a saddle-point matrix, a zero on the diagonal fills in once a neighbour is eliminated. Orderings tend to take the
 * shorter of two rows first, so a row with a strong neighbour that is no longer than itself needs no other help.
 */

import { type Csr, positionOf } from '../sparse/csr.js';
import { imaginaryPart, realPart } from '../sparse/vector.js';
import { STRONG_PIVOT } from './layout.js';

export interface Scales {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

export function scaledSize(A: Csr, scales: Scales, row: number, column: number): number {
  const p = positionOf(A, row, column);
  if (p < 0) return 0;
  const size = Math.abs(realPart(A.values)[p]) + Math.abs(imaginaryPart(A.values)?.[p] ?? 0);
  return scales.rows[row] * size * scales.columns[column];
}

/** `mates` is a permutation. Each of its cycles in which every row can do without its mate is replaced by `alone`. */
export function preferDiagonal(A: Csr, scales: Scales, mates: Int32Array, alone: (row: number) => number): Int32Array {
  const { rowPointers } = A;
  const isStrong = (i: number, j: number) => scaledSize(A, scales, i, j) >= STRONG_PIVOT;
  const lengthOf = (i: number) => rowPointers[i + 1] - rowPointers[i];
  const fillsIn = (i: number, j: number) => lengthOf(j) <= lengthOf(i) && isStrong(j, j) && isStrong(j, i);
  const [result, isVisited] = [mates.slice(), new Uint8Array(A.rows)];
  for (let first = 0; first < A.rows; first++) {
    if (isVisited[first] || mates[first] === first || mates[first] < 0) continue;
    let isNeeded = false;
    for (let i = first; !isVisited[i]; i = mates[i]) {
      isVisited[i] = 1;
      isNeeded ||= !isStrong(i, i) && !fillsIn(i, mates[i]);
    }
    if (isNeeded) continue;
    for (let i = first; result[i] === mates[i]; i = mates[i]) result[i] = alone(i);
  }
  return result;
}
