import { NO_CHECKPOINT } from '../../checkpoint.js';
import type { Pairing } from '../../outcome/outcome.js';
import { rowProfileOf } from '../../space/simd/row-profile.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { withHeap } from '../../wasm/heap/lifetime.js';
import { constraintsOf } from '../options.js';
import { isComplete, pairingOf } from './configuration.js';
import { Shortlist } from './shortlist.js';
import { Survey } from './survey.js';

/** What `solve` would try first, as far as that is known before any ordering. */
export function firstPairing(A: AnySparseMatrix): Pairing | null {
  const survey = new Survey(A, rowProfileOf(A));
  const best = withHeap({ isLarge: false }, (heap) => {
    survey.testSymmetry(heap);
    return new Shortlist(survey, constraintsOf({})).best({ heap, checkpoint: NO_CHECKPOINT });
  });
  if (!best) return null;
  const { configuration } = best;
  // Only the factorization itself would tell whether Cholesky's method applies.
  const isSymmetric = isComplete(configuration) && survey.hasSymmetricFactors;
  return pairingOf(isSymmetric ? { ...configuration, preconditioner: { type: 'ldlt' } } : configuration);
}
