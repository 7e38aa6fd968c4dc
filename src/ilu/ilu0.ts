/**
 * ILU(0) and IC(0): Gaussian elimination that keeps only the pattern of A and the diagonal, so that P = L U agrees with
 * A there. Y. Saad, Iterative Methods for Sparse Linear Systems, 2nd ed., sections 10.3.2 and 10.3.5.
 */
import type { Checkpoint } from '../checkpoint.js';
import { KrylovError } from '../errors.js';
import type { Stage } from '../space/stage.js';
import { type Csr, diagonalOf, positionOf } from '../sparse/csr.js';
import { findNonHermitianEntry } from '../sparse/symmetry.js';
import { strictTriangle } from '../sparse/triangle.js';
import { Entries } from './entries.js';

/** The factorization does not exist for this matrix; another may. */
export class PivotError extends KrylovError {}

/** A pivot that cancellation leaves this small beside a_ii is rounding noise. */
const NOISE = 2 ** -50;
/** A row of U this many times longer than the row it updates is searched, not read through. */
const LONG_ROW = 16;

/**
 * IC(0) is the Hermitian case, where U = D L* and the pivots D must be positive.
 * The share `omega` of each row's discarded fill goes to its pivot; at 1, P and A have the same row sums.
 */
export function ilu0(A: Csr, type: 'ilu0' | 'ic0', omega: number, checkpoint: Checkpoint): Stage[] {
  if (type === 'ic0') requireHermitian(A);
  const factors = new ZeroFillFactors(A);
  const { pivots } = factors;
  for (let i = 0; i < A.rows; i++) {
    if (i % 256 === 255) checkpoint('factoring', i / A.rows);
    const noise = NOISE * pivots.size(i);
    factors.eliminateRow(i);
    if (omega > 0) factors.compensateRow(i, omega);
    if (type === 'ic0') pivots.setReal(i, pivots.re[i]);
    if (!factors.isFiniteRow(i)) throw unusablePivot(type, i, 'overflows');
    if (pivots.size(i) <= noise) throw unusablePivot(type, i, 'meets a zero pivot');
    if (type === 'ic0' && pivots.re[i] < 0) throw unusablePivot(type, i, 'meets a negative pivot');
  }
  return [
    { kind: 'lower', triangle: factors.L, diagonal: null },
    { kind: 'upper', triangle: factors.U, diagonal: pivots.vector },
  ];
}

/** The strict triangles and the diagonal of A, overwritten by the factors a row at a time. */
class ZeroFillFactors {
  readonly L: Csr;
  readonly U: Csr;
  readonly pivots: Entries;
  private readonly a: Entries;
  private readonly l: Entries;
  private readonly u: Entries;
  /** The latest entry of each column: in L left of the diagonal, in U right of it. Stale ones lie outside the row. */
  private readonly inL: Int32Array;
  private readonly inU: Int32Array;
  /** U · ones, with the pivots. */
  private readonly rowSums: Entries;

  constructor(private readonly A: Csr) {
    this.L = strictTriangle(A, 'lower');
    this.U = strictTriangle(A, 'upper');
    this.pivots = Entries.of(diagonalOf(A));
    this.a = Entries.of(A.values);
    this.l = Entries.of(this.L.values);
    this.u = Entries.of(this.U.values);
    this.inL = new Int32Array(A.rows).fill(-1);
    this.inU = new Int32Array(A.rows).fill(-1);
    this.rowSums = this.a.zeros(A.rows);
  }

  /** For each k < i in row i: l_ik = a_ik / u_kk, and a_ij -= l_ik u_kj wherever a_ij is stored. */
  eliminateRow(i: number): void {
    const { A, L, U } = this;
    for (let p = L.rowPointers[i]; p < L.rowPointers[i + 1]; p++) this.inL[L.columnIndices[p]] = p;
    for (let p = U.rowPointers[i]; p < U.rowPointers[i + 1]; p++) this.inU[U.columnIndices[p]] = p;
    const length = A.rowPointers[i + 1] - A.rowPointers[i];
    for (let p = L.rowPointers[i]; p < L.rowPointers[i + 1]; p++) {
      const k = L.columnIndices[p];
      this.l.divide(p, this.pivots, k);
      if (U.rowPointers[k + 1] - U.rowPointers[k] <= LONG_ROW * length) {
        for (let q = U.rowPointers[k]; q < U.rowPointers[k + 1]; q++) this.update(i, p, q);
        continue;
      }
      this.update(i, p, positionOf(U, k, i));
      for (let r = A.rowPointers[i]; r < A.rowPointers[i + 1]; r++) {
        if (A.columnIndices[r] !== i) this.update(i, p, positionOf(U, k, A.columnIndices[r]));
      }
    }
  }

  /** Moves pivot i the share omega of the way to the value that gives (L U ones)_i = (A ones)_i. */
  compensateRow(i: number, omega: number): void {
    const { A, L, U, pivots, rowSums } = this;
    // The gap (A ones - L U ones)_i is gathered in rowSums[i], before the row sum itself.
    rowSums.addSum(i, 1, this.a, A.rowPointers[i], A.rowPointers[i + 1]);
    for (let p = L.rowPointers[i]; p < L.rowPointers[i + 1]; p++) {
      rowSums.subtractProduct(i, this.l, p, rowSums, L.columnIndices[p]);
    }
    rowSums.addSum(i, -1, this.u, U.rowPointers[i], U.rowPointers[i + 1]);
    rowSums.addSum(i, -1, pivots, i, i + 1);
    pivots.addSum(i, omega, rowSums, i, i + 1);
    rowSums.set(i, pivots, i);
    rowSums.addSum(i, 1, this.u, U.rowPointers[i], U.rowPointers[i + 1]);
  }

  isFiniteRow(i: number): boolean {
    const { L, U } = this;
    let largest = this.pivots.size(i);
    for (let p = L.rowPointers[i]; p < L.rowPointers[i + 1]; p++) largest = Math.max(largest, this.l.size(p));
    for (let p = U.rowPointers[i]; p < U.rowPointers[i + 1]; p++) largest = Math.max(largest, this.u.size(p));
    return largest < Infinity;
  }

  /** Subtracts l[p] · u[q] from the entry of row i in the column of u[q], if both exist. */
  private update(i: number, p: number, q: number): void {
    if (q < 0) return;
    const { l, u } = this;
    const j = this.U.columnIndices[q];
    if (j === i) this.pivots.subtractProduct(i, l, p, u, q);
    else if (this.inL[j] >= this.L.rowPointers[i]) l.subtractProduct(this.inL[j], l, p, u, q);
    else if (this.inU[j] >= this.U.rowPointers[i]) u.subtractProduct(this.inU[j], l, p, u, q);
  }
}

function requireHermitian(A: Csr): void {
  const entry = findNonHermitianEntry(A);
  if (!entry) return;
  throw new KrylovError(
    ({ splitting }) =>
      `${splitting('ic0')} needs a symmetric or Hermitian matrix, but the entry in row ${entry.row + 1}, ` +
      `column ${entry.column + 1} (counting from 1) does not mirror its partner. Use ${splitting('ilu0', 'ilut')}.`,
  );
}

function unusablePivot(type: 'ilu0' | 'ic0', row: number, what: string): PivotError {
  return new PivotError(({ splitting }) => {
    const remedy =
      type === 'ic0'
        ? `Use ${splitting('ssor', 'jacobi')} if A is positive definite, and otherwise ${splitting('ilut')}.`
        : `Use ${splitting('ilut')}, which reorders and pivots.`;
    return `${splitting(type)} ${what} in row ${row + 1} (counting from 1). ${remedy}`;
  });
}
