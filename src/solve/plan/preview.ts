import { NO_CHECKPOINT } from '../../checkpoint.js';
import type { Pairing } from '../../outcome/outcome.js';
import { signedModuli } from '../../sparse/magnitudes.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { withHeap } from '../../wasm/heap/lifetime.js';
import { constraintsOf } from '../options.js';
import { isComplete, pairingOf } from './configuration.js';
import { Shortlist } from './shortlist.js';
import { Survey } from './survey.js';

/** What `solve` would try first, as far as that is known before any ordering. */
export function firstPairing(A: AnySparseMatrix): Pairing | null {
  const survey = new Survey(A, signedModuli(A.values));
  const shortlist = new Shortlist(survey, constraintsOf({}));
  const best = withHeap({ isLarge: false }, (heap) => shortlist.best({ heap, checkpoint: NO_CHECKPOINT }));
  if (!best) return null;
  const { configuration } = best;
  // Only the factorization itself would tell whether Cholesky's method applies.
  const isSymmetric = isComplete(configuration) && (survey.isHermitian || survey.isComplexSymmetric);
  return pairingOf(isSymmetric ? { ...configuration, preconditioner: { type: 'ldlt' } } : configuration);
}
