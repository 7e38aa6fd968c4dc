/** Reduced rank extrapolation: step 2 of the unified algorithm. */
import { solveUpper } from '../orthogonal/triangular.js';
import { euclideanNorm } from '../scalar/arithmetic.js';
import type { Differences } from './differences.js';
import { mpeCombination } from './mpe.js';
import type { Combination } from './unified.js';

/** The γ with Σ γ_i = 1 that minimizes ‖U_k γ‖. It always exists. */
export function rreCombination<S, V>(differences: Differences<S, V>): Combination<S> {
  const {
    space: { arithmetic },
    order: k,
    isDependent,
  } = differences;
  if (!isDependent) return constrainedMinimum(differences, k);

  // At k0, R_k is singular and its null vector c is the minimum if it can be scaled to Σ γ_i = 1. If not, u_k adds nothing.
  const scaledNullVector = mpeCombination(differences);
  if (scaledNullVector && k === 0) return scaledNullVector;
  const previous = constrainedMinimum(differences, k - 1);
  if (!scaledNullVector) return { ...previous, gamma: [...previous.gamma, arithmetic.zero] };
  // Where only rounding made the differences dependent, R_k may still be regular enough for the formula.
  const isExact =
    arithmetic.log2Abs(scaledNullVector.residualNorm) <=
    arithmetic.log2Abs(previous.residualNorm) - arithmetic.bits / 2;
  return isExact ? scaledNullVector : constrainedMinimum(differences, k);
}

/**
 * R* R h = e, λ = 1 / Σ h_i, γ = λ h and ‖U_k γ‖ = √λ, by two triangular solves.
 * With y = r_00 R^-* e, √λ = r_00 / ‖y‖ and γ = R⁻¹ (√λ y / ‖y‖), so that neither h nor λ is formed to overflow.
 */
function constrainedMinimum<S, V>(differences: Differences<S, V>, k: number): Combination<S> {
  const [{ arithmetic }, { R }, y] = [differences.space, differences, differences.adjointSolution(k)];
  const length = euclideanNorm(arithmetic, y);
  const residualNorm = arithmetic.divide(R[0][0], length);
  const scaled = y.map((entry) => arithmetic.multiply(arithmetic.divide(entry, length), residualNorm));
  return { gamma: solveUpper(arithmetic, R, scaled), residualNorm };
}
