import type { SplittingSettings } from '../preconditioners/splitting.js';
import { hypot, ldexp, log2 } from '../scalar/elementary.js';
import type { CheckedOperator } from '../space/operator.js';
import { positionOf } from '../sparse/csr.js';
import { imaginaryPart, realPart } from '../sparse/vector.js';

/**
 * The theorem needs no convergence, so the scheme is the cheapest that A allows: Jacobi, unless a diagonal entry is
 * zero or lost beside its row. Then it is Richardson with ω near 1 / ‖A‖, which keeps T of a moderate size.
 */
export function defaultScheme(A: CheckedOperator): SplittingSettings {
  if (typeof A === 'function') return { type: 'richardson' };
  const [re, im] = [realPart(A.values), imaginaryPart(A.values)];
  const sizeAt = (p: number) => (p < 0 ? 0 : hypot(re[p], im ? im[p] : 0));
  let [norm, hasDiagonal] = [0, true];
  for (let i = 0; i < A.rows; i++) {
    let rowSum = 0;
    for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) rowSum += sizeAt(p);
    norm = Math.max(norm, rowSum);
    hasDiagonal &&= sizeAt(positionOf(A, i, i)) > Number.EPSILON * rowSum;
  }
  if (hasDiagonal) return { type: 'jacobi' };
  const exponent = norm === 0 ? 0 : Math.max(-1022, Math.min(Math.round(log2(norm)), 1022));
  return exponent === 0 ? { type: 'richardson' } : { type: 'richardson', omega: ldexp(1, -exponent) };
}
