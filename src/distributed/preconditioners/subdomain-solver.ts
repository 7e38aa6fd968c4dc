/** The serial P of one rank's subdomain. */
import { analyse, type RequestedType } from '../../direct/analysis.js';
import { FactorsTooLarge } from '../../direct/errors.js';
import { CompleteFactorization } from '../../preconditioners/complete.js';
import type { Preconditioner, SetUpContext } from '../../preconditioners/preconditioner.js';
import { setUpSplitting } from '../../preconditioners/registry.js';
import type { SplittingSettings } from '../../preconditioners/splitting.js';
import { adoptCsr } from '../../sparse/sparse-matrix.js';
import { renumbered } from '../matrix/renumbered.js';
import type { Subdomain } from '../matrix/subdomain.js';
import { isCompleteType } from './choice.js';

/** The most that `solve` spends on factors by its own choice. Several ranks share the memory of a machine. */
const CHOSEN_FACTOR_BYTES = 2 ** 31;

export interface SubdomainRequest {
  /** Whether `solve` chose the settings. Cholesky's method may then go on as LDLᵀ. */
  readonly isChosen: boolean;
  /** Whether a singular matrix is factored anyway, as a part of a nonsingular one must be. */
  readonly isTolerant: boolean;
  /** The P of other values on the same pattern. */
  readonly earlier?: Preconditioner | null;
}

/** Errors count rows as the whole matrix does. */
export function setUpOnSubdomain(
  { halo, matrix }: Subdomain,
  settings: SplittingSettings,
  context: SetUpContext,
  { isChosen, isTolerant, earlier }: SubdomainRequest,
): Preconditioner {
  const local = { ...context, dimension: matrix.rows };
  try {
    if (earlier) return earlier.update(matrix, local);
    if (!isCompleteType(settings)) return setUpSplitting(adoptCsr(matrix), settings, local);
    const analysis = analyse(matrix, isChosen ? 'auto' : (settings.type as RequestedType), local);
    const { peakBytes, entries } = analysis.prediction;
    if (isChosen && peakBytes > CHOSEN_FACTOR_BYTES) throw new FactorsTooLarge(peakBytes, entries);
    return new CompleteFactorization(matrix, analysis, local, { isTolerant });
  } catch (error) {
    throw renumbered(error, (row) => halo.globalOf(row));
  }
}
