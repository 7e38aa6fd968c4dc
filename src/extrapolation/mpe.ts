/** Minimal polynomial extrapolation: step 2 of the unified algorithm. */
import { euclideanNorm, isNegligible, sum } from '../scalar/arithmetic.js';
import type { Differences } from './differences.js';
import type { Combination } from './unified.js';

/** The rounding error of U_k c, in roundings of its terms. */
const ERROR_ROUNDINGS = 8;
/** A residual this many bits above the least one so far is a peak, which a true α = 0 must show. */
const PEAK_BITS = 10;

/** γ = c / α with α = Σ c_i. Null where α = 0, to working precision. */
export function mpeCombination<S, V>(differences: Differences<S, V>): Combination<S> | null {
  const alpha = sum(differences.space.arithmetic, differences.c);
  return differences.order > 0 && vanishes(differences, alpha) ? null : scaledToUnitSum(differences, alpha);
}

/** γ = c / α and ‖U_k γ‖ = r_kk |γ_k|, for α ≠ 0. */
export function scaledToUnitSum<S, V>(differences: Differences<S, V>, alpha: S): Combination<S> {
  const { space, R, c, order: k } = differences;
  const { arithmetic } = space;
  const gamma = c.map((entry) => arithmetic.divide(entry, alpha));
  return { gamma, residualNorm: arithmetic.multiply(R[k][k], arithmetic.abs(gamma[k])) };
}

/**
 * Whether α is zero to working precision. An error δ in U_k c moves α by up to δ ‖R_{k-1}^-* e‖ = δ / ρ, where ρ is
 * the least residual of order k - 1. That bound also covers α on a sequence that has simply converged, so there,
 * with no peak, α counts as zero only if δ / α is as large as the first residual.
 */
function vanishes<S, V>(differences: Differences<S, V>, alpha: S): boolean {
  const { space, R, order: k, cancelled } = differences;
  const { arithmetic } = space;
  const isBelowError = (scaledAlpha: S) => isNegligible(arithmetic, scaledAlpha, cancelled, ERROR_ROUNDINGS);
  const first = R[0][0];
  const alphaTimesFirst = arithmetic.multiply(alpha, first);
  if (isBelowError(alphaTimesFirst)) return true;
  const reduction = euclideanNorm(arithmetic, differences.adjointSolution(k - 1));
  const alphaTimesLeast = arithmetic.divide(alphaTimesFirst, reduction);
  return isBelowError(alphaTimesLeast) && arithmetic.log2Abs(R[k][k]) > arithmetic.log2Abs(alphaTimesLeast) + PEAK_BITS;
}
