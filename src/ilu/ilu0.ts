/**
 * ILU(0) and IC(0): Gaussian elimination that keeps only the pattern of A and the diagonal, so that P = L U agrees with
 * A there. Y. Saad, Iterative Methods for Sparse Linear Systems, 2nd ed., sections 10.3.2 and 10.3.5.
 */
import type { Checkpoint } from '../checkpoint.js';
import { KrylovError } from '../errors.js';
import { type Csr, diagonalOf } from '../sparse/csr.js';
import { findNonHermitianEntry } from '../sparse/symmetry.js';
import { realPart } from '../sparse/vector.js';
import type { Heap } from '../wasm/heap/heap.js';
import { type Breakdown, ZeroFillElimination } from './zero-fill/elimination.js';
import { NEGATIVE_PIVOT, OVERFLOW } from './zero-fill/layout.js';
import type { PackedFactors } from './zero-fill/packed-factors.js';

/** The factorization does not exist for this matrix; another may. */
export class PivotError extends KrylovError {}

export interface ZeroFillSettings {
  /** IC(0) is the case of an A that has passed `requireHermitian`, where U = D L* and the pivots D must be positive. */
  readonly type: 'ilu0' | 'ic0';
  /** The share of each row's discarded fill that goes to its pivot; at 1, P and A have the same row sums. */
  readonly omega: number;
  /** What is factored is A + shift · diag(A). T. Manteuffel, Math. Comp. 34 (1980) 473-497. */
  readonly shift: number | 'auto';
}

const FIRST_SHIFT = 2 ** -10;

/**
 * The automatic shift is 0 if that serves, and else is doubled until no pivot is below half the shift's share of its
 * diagonal entry: factors that barely exist are unstable. A positive definite A that is scaled to a unit diagonal has
 * no entry above 1, so a shift of 2 n makes it diagonally dominant, and with omega 0 the search succeeds by then.
 */
export function ilu0(
  A: Csr,
  { type, omega, shift: given }: ZeroFillSettings,
  heap: Heap,
  checkpoint: Checkpoint,
): { factors: PackedFactors; shift: number } {
  const elimination = new ZeroFillElimination(A, type === 'ic0', heap, checkpoint);
  let shift = given === 'auto' ? 0 : given;
  let breakdown = elimination.run(omega, shift);
  if (breakdown && given === 'auto' && realPart(diagonalOf(A)).every((entry) => entry > 0)) {
    for (let next = FIRST_SHIFT; breakdown && shift < 2 * A.rows; next *= 2) {
      shift = next;
      breakdown = elimination.run(omega, shift, shift / 2);
    }
  }
  if (breakdown) throw unusablePivot(type, breakdown);
  return { factors: elimination.pack(), shift };
}

export function requireHermitian(A: Csr): void {
  const entry = findNonHermitianEntry(A);
  if (!entry) return;
  throw new KrylovError(
    ({ splitting, ordinal }) =>
      `${splitting('ic0')} needs a symmetric or Hermitian matrix, but the entry in row ${ordinal(entry.row)}, ` +
      `column ${ordinal(entry.column)} (counting from 1) does not mirror its partner. Use ${splitting('ilu0', 'ilut')}.`,
  );
}

function unusablePivot(type: 'ilu0' | 'ic0', { code, row }: Breakdown): PivotError {
  const what = code === OVERFLOW ? 'overflows' : `meets a ${code === NEGATIVE_PIVOT ? 'negative' : 'zero'} pivot`;
  return new PivotError(({ splitting, ordinal }) => {
    const remedy =
      type === 'ic0'
        ? `Use ${splitting('ssor', 'jacobi')} if A is positive definite, and otherwise ${splitting('ilut')}.`
        : `Use ${splitting('ilut')}, which reorders and pivots.`;
    return `${splitting(type)} ${what} in row ${ordinal(row)} (counting from 1). ${remedy}`;
  });
}
