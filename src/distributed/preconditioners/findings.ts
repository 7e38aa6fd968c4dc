/** What factors of the whole matrix on rank 0 tell about it. All of it is collective. */
import { undeterminedUnknown } from '../../direct/singularity.js';
import type { CompleteFactorization } from '../../preconditioners/complete.js';
import { ErrorEstimator } from '../../solve/error-estimate.js';
import type { Strategy } from '../../solve/plan/strategy.js';
import type { Ranks } from '../../space/mpi/ranks.js';
import { doubleSpaceIn } from '../../space/simd/lifetime.js';
import { vectorFrom } from '../../space/space.js';
import type { Csr } from '../../sparse/csr.js';
import { lengthOf, realPart, type Vector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { gatherVector } from '../matrix/scatter.js';

export type Findings = Strategy['builder'];

export function noFindings(): Findings {
  return { singularity: null, estimator: null, testSingularity() {} };
}

/** `whole` are the factors of A on rank 0, and null on the others. */
export function findingsOf(ranks: Ranks, A: Csr, whole: CompleteFactorization | null, heap: Heap): Findings {
  const isStructural = ranks.some(Boolean(whole?.analysis.unmatched));
  if (isStructural || ranks.some(Boolean(whole?.factors.nullPivots.length))) {
    return { ...noFindings(), singularity: isStructural ? 'pattern' : 'values' };
  }
  return {
    singularity: null,
    estimator: estimatorOnFirstRank(ranks, whole, heap),
    testSingularity() {
      const isSingular = () => whole !== null && undeterminedUnknown(A, whole.factors) !== null;
      if (ranks.guarded(() => ranks.some(isSingular()))) this.singularity ??= 'values';
    },
  };
}

function estimatorOnFirstRank(
  ranks: Ranks,
  whole: CompleteFactorization | null,
  heap: Heap,
): Pick<ErrorEstimator, 'estimate'> {
  const solverOf =
    ({ factors, analysis }: CompleteFactorization) =>
    (v: Vector, isAdjoint: boolean) =>
      heap.scoped(() => {
        const space = doubleSpaceIn(heap, lengthOf(v), analysis.field);
        const out = space.allocate();
        space.prepare(factors.stage(isAdjoint))(vectorFrom(space, v), out);
        return space.read(out);
      });
  const estimator = whole && new ErrorEstimator(solverOf(whole));
  return {
    estimate(rows, ownX, ownB, ownResidual) {
      const [terms, x, b, residual] = [rows.termSizes(ownX), ownX, ownB, ownResidual].map((own) =>
        gatherVector(ranks, own),
      );
      return ranks.guarded(() =>
        ranks.vote(estimator?.estimate({ termSizes: () => realPart(terms) }, x, b, residual) ?? 0),
      );
    },
  };
}
