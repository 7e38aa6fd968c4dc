import type { SplittingSettings } from '../preconditioners/splitting.js';
import { ldexp, log2 } from '../scalar/elementary.js';
import type { CheckedOperator } from '../space/operator.js';
import { rowProfileOf } from '../space/simd/row-profile.js';

/**
 * The theorem needs no convergence, so the scheme is the cheapest that A allows: Jacobi, unless a diagonal entry is
 * zero or lost beside its row. Then it is Richardson with ω near 1 / ‖A‖, which keeps T of a moderate size.
 */
export function defaultScheme(A: CheckedOperator): SplittingSettings {
  if (typeof A === 'function') return { type: 'richardson' };
  const { dominance, norm } = rowProfileOf(A);
  if (Number.EPSILON * (1 + dominance) < 1) return { type: 'jacobi' };
  const exponent = norm === 0 ? 0 : Math.max(-1022, Math.min(Math.round(log2(norm)), 1022));
  return exponent === 0 ? { type: 'richardson' } : { type: 'richardson', omega: ldexp(1, -exponent) };
}
