/** The factors A ≈ (I + L) (D + U) while they are computed, and the room that they need. */

import { get, set } from '../../../space/simd/assembly/arrays';
import { allocate } from '../../../wasm/kernels/assembly/env';

@unmanaged
export class Rows {
  pointers: usize;
  columns: usize;
  values: usize;

  start(row: usize): usize {
    return get<u32>(this.pointers, row);
  }

  end(row: usize): usize {
    return get<u32>(this.pointers, row + 1);
  }
}

@unmanaged
export class Factors {
  rows: usize;
  isComplex: bool;
  /** If so, U = D L*, and only the upper triangle of A gives the pattern. */
  isHermitian: bool;
  A: Rows;
  L: Rows;
  U: Rows;
  pivots: usize;
  /** The row being eliminated, indexed by column. */
  work: usize;
  /** (D + U) · ones */
  rowSums: usize;
  /** For Hermitian factors: the next free place in each row of L to come, and the next entry of each row of U done. */
  cursors: usize;
  /** The rows done, and those of them that discarded far more fill than single precision would add. */
  rowsDone: usize;
  inexactRows: usize;
}

function emptyRows(count: usize): Rows {
  const rows = changetype<Rows>(allocate(offsetof<Rows>()));
  rows.pointers = allocate(4.0 * (count + 1));
  memory.fill(rows.pointers, 0, 4 * (count + 1));
  return rows;
}

export function createFactors(
  rows: usize,
  pointers: usize,
  columns: usize,
  isComplex: bool,
  isHermitian: bool,
): Factors {
  const factors = changetype<Factors>(allocate(offsetof<Factors>()));
  factors.rows = rows;
  factors.isComplex = isComplex;
  factors.isHermitian = isHermitian;
  factors.A = changetype<Rows>(allocate(offsetof<Rows>()));
  factors.A.pointers = pointers;
  factors.A.columns = columns;
  factors.L = emptyRows(rows);
  factors.U = emptyRows(rows);
  return factors;
}

/** Sets the row pointers of L and U. It takes all rows in order, any number to a call. */
export function countEntries(factors: Factors, from: usize, to: usize): void {
  const A = factors.A;
  const columns = A.columns;
  const lower = factors.L.pointers;
  for (let i = from; i < to; i++) {
    const end = A.end(i);
    let p = A.start(i);
    while (p < end && get<usize>(columns, p) < i) p++;
    set<u32>(lower, i + 1, get<u32>(lower, i) + (factors.isHermitian ? get<u32>(lower, i + 1) : p - A.start(i)));
    if (p < end && get<usize>(columns, p) === i) p++;
    set<u32>(factors.U.pointers, i + 1, factors.U.start(i) + end - p);
    if (!factors.isHermitian) continue;
    for (; p < end; p++) {
      const j = get<usize>(columns, p);
      set<u32>(lower, j + 1, get<u32>(lower, j + 1) + 1);
    }
  }
}

function allocateEntries(rows: Rows, count: f64, valueBytes: f64): void {
  rows.columns = allocate(4 * count);
  rows.values = allocate(valueBytes * count);
}

export function allocateFactors(factors: Factors): void {
  const valueBytes: f64 = factors.isComplex ? 16 : 8;
  allocateEntries(factors.L, factors.L.start(factors.rows), valueBytes);
  allocateEntries(factors.U, factors.U.start(factors.rows), valueBytes);
}

/** Gives the values of A, and allocates what only the elimination needs. */
export function setValues(factors: Factors, values: usize, pivots: usize): void {
  const vectorBytes = (factors.isComplex ? 16.0 : 8.0) * factors.rows;
  factors.A.values = values;
  factors.pivots = pivots;
  factors.work = allocate(vectorBytes);
  factors.rowSums = allocate(vectorBytes);
  factors.cursors = allocate(4.0 * factors.rows);
}

export function rowsDone(factors: Factors): usize {
  return factors.rowsDone;
}

export function inexactRows(factors: Factors): usize {
  return factors.inexactRows;
}

export function triangleOf(factors: Factors, isUpper: bool): Rows {
  return isUpper ? factors.U : factors.L;
}
