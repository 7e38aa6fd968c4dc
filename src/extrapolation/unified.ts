/**
 * The unified algorithm for MPE and RRE: A. Sidi, "Minimal polynomial and reduced rank extrapolation methods are
 * related", Adv. Comput. Math. 43 (2017) 151-170, Table 1.
 *
 *   Step 1   U_k = Q_k R_k                                   differences.ts
 *   Step 2   γ from R_k                                      mpe.ts, rre.ts
 *   Step 3   s_k = x_0 + Q_{k-1} (R_{k-1} ξ)                 here
 */
import { multiplyUpper } from '../orthogonal/triangular.js';
import type { Differences } from './differences.js';

/** The outcome of step 2: s_k = Σ γ_i x_i with Σ γ_i = 1. */
export interface Combination<S> {
  /** γ_0, ..., γ_k */
  readonly gamma: S[];
  /** The weighted norm of U_k γ, by the paper's formula. */
  readonly residualNorm: S;
}

/** Step 2 of a method, for the current order k ≥ 0; null where s_k does not exist. */
export type ExtrapolationMethod = <S, V>(differences: Differences<S, V>) => Combination<S> | null;

/** η = R_{k-1} ξ, the coordinates of s_k - x_0 in Q. */
function coordinates<S, V>({ space: { arithmetic }, R }: Differences<S, V>, gamma: readonly S[]): S[] {
  // ξ_j = Σ_{i>j} γ_i. The table's ξ_j = ξ_{j-1} - γ_j is the same, but cancels badly on a growing sequence.
  const xi = gamma.slice(1);
  for (let j = xi.length - 2; j >= 0; j--) xi[j] = arithmetic.add(xi[j], xi[j + 1]);
  return multiplyUpper(arithmetic, R, xi);
}

/** out = s_k - x_0 */
export function writeCorrection<S, V>(differences: Differences<S, V>, gamma: readonly S[], out: V): void {
  differences.combine(coordinates(differences, gamma), out);
}

/** out = s_k */
export function writeLimit<S, V>(differences: Differences<S, V>, gamma: readonly S[], out: V): void {
  const { space, x0 } = differences;
  writeCorrection(differences, gamma, out);
  space.combine([space.arithmetic.one, space.arithmetic.one], [out, x0], out);
}
