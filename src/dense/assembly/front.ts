/** A dense matrix whose leading rows and columns are being eliminated. */
import { Ints } from '../../ordering/assembly/memory';
import { LU } from '../layout';
import { swapEntries } from './column';
import { bytesOf, conjugateIf, fromReal, loadScalar, realPart, storeScalar } from './scalar';

/**
 * Stored by columns; of a symmetric front, only the lower triangle has meaning. Three rows of zeros and three spare
 * columns follow, so that no kernel has a special case for an edge.
 *
 * Elimination leaves L below the diagonal, D on it, and for LU the rows of D U above it.
 */
@unmanaged
export class Front {
  method: i32;
  /** Whether the mirror image of an entry is its conjugate. */
  isHermitian: bool;
  /** A pivot must be this share of the largest entry in its column. */
  threshold: f64;
  /** Whether, in LU, it must be that share of the largest in its row too. Nothing is blocked then. */
  checksRows: bool;
  /** A pivot of at most this magnitude is null. */
  nullPivot: f64;
  /** How far below zero rounding can take the null pivot of a semidefinite matrix. */
  semidefiniteSlack: f64;
  /** A byte for each column label, which is set where a null pivot was replaced by 1. */
  nullFlags: usize;

  entries: usize;
  /** The bytes from one column to the next. */
  stride: usize;
  rows: i32;
  columns: i32;
  /** The leading rows and columns that are fully summed: pivots come from these. */
  summed: i32;
  /** Whether all must be eliminated here, there being no parent to leave a row to. */
  isRoot: bool;
  /** They move with their rows and columns. A symmetric front has one list for both. */
  rowLabels: Ints;
  columnLabels: Ints;
  /** For LDLᵀ, the subdiagonal of D: nonzero at the first column of a 2 by 2 pivot. */
  subdiagonal: usize;
  /** Room for the packed columns of L. */
  packed: usize;

  /** The number eliminated so far. */
  pivots: i32;
  /** The largest magnitude in any pivot's column. */
  growth: f64;
  /** The next column to try. */
  candidate: i32;
  /** Candidates end here, and each pivot is at once applied to the columns before `updatedEnd`. */
  panelEnd: i32;
  updatedEnd: i32;

  @inline
  at<T>(row: i32, column: i32): usize {
    return this.entries + <usize>column * this.stride + bytesOf<T>(row);
  }

  @inline
  get<T>(row: i32, column: i32): v128 {
    return loadScalar<T>(this.at<T>(row, column));
  }

  @inline
  set<T>(row: i32, column: i32, z: v128): void {
    storeScalar<T>(this.at<T>(row, column), z);
  }

  /** The bytes of a column from this row down. */
  @inline
  bytesFrom<T>(row: i32): usize {
    return bytesOf<T>(this.rows - row);
  }

  @inline
  mirror<T>(z: v128): v128 {
    return conjugateIf<T>(this.isHermitian, z);
  }

  /** Rounding leaves an imaginary part on a Hermitian diagonal, which is dropped. */
  @inline
  diagonal<T>(k: i32): v128 {
    const z = this.get<T>(k, k);
    return isVector<T>() && this.isHermitian ? fromReal<T>(realPart(z)) : z;
  }

  @inline
  get isSymmetric(): bool {
    return this.method !== LU;
  }

  replaceNullPivot<T>(k: i32): void {
    this.set<T>(k, k, fromReal<T>(1));
    store<u8>(this.nullFlags + <usize>this.columnLabels[k], 1);
  }
}

function swapLabels(labels: Ints, i: i32, j: i32): void {
  const kept = labels[i];
  labels[i] = labels[j];
  labels[j] = kept;
}

export function swapRows<T>(front: Front, i: i32, j: i32): void {
  if (i === j) return;
  swapEntries<T>(front.at<T>(i, 0), front.at<T>(j, 0), front.stride, front.columns);
  swapLabels(front.rowLabels, i, j);
}

export function swapColumns<T>(front: Front, i: i32, j: i32): void {
  if (i === j) return;
  swapEntries<T>(front.at<T>(0, i), front.at<T>(0, j), sizeof<T>(), front.rows);
  swapLabels(front.columnLabels, i, j);
}

/** Exchanges rows and columns i ≤ j of a symmetric front. */
export function swapSymmetric<T>(front: Front, i: i32, j: i32): void {
  if (i === j) return;
  swapEntries<T>(front.at<T>(i, 0), front.at<T>(j, 0), front.stride, i);
  swapEntries<T>(front.at<T>(i, i), front.at<T>(j, j), 0, 1);
  swapEntries<T>(front.at<T>(j + 1, i), front.at<T>(j + 1, j), sizeof<T>(), front.rows - j - 1);
  front.set<T>(j, i, front.mirror<T>(front.get<T>(j, i)));
  for (let k = i + 1; k < j; k++) {
    const kept = front.get<T>(k, i);
    front.set<T>(k, i, front.mirror<T>(front.get<T>(j, k)));
    front.set<T>(j, k, front.mirror<T>(kept));
  }
  swapLabels(front.rowLabels, i, j);
}
