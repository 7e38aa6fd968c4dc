/** Tells a pivot that is small from one that is only rounding. */
import type { Csr } from '../sparse/csr.js';
import type { Factors } from './factors.js';

/** Rounding leaves the null pivot of a large matrix far above ε, but not above this. */
const SUSPECT_PIVOT = 2 ** -12;

/**
 * An unknown that A leaves undetermined, or null. If |uᴴ A v| ≤ ε |u|ᵀ |A| |v| for a row uᴴ and a column v of A⁻¹, then
 * to first order a rounding of each entry of A can make it singular. The test does not depend on how the rows and
 * columns are scaled. It takes two solves, where a pivot is suspect.
 */
export function undeterminedUnknown(A: Csr, factors: Factors): number | null {
  if (factors.nullPivots.length > 0) return factors.nullPivots[0];
  const isSingular = factors.smallestPivot <= SUSPECT_PIVOT && factors.cancellationInSmallestPivot(A) <= Number.EPSILON;
  return isSingular ? factors.weakestUnknown : null;
}
