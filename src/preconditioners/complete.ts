/** The complete factorizations, for which P is A but for rounding. */
import { type Analysis, analyse, reanalyse } from '../direct/analysis.js';
import { type FactorOptions, factor } from '../direct/factor.js';
import type { Factors } from '../direct/factors.js';
import type { FactorizationType } from '../direct/kernels.js';
import type { LinearMap, Space } from '../space/space.js';
import type { Csr } from '../sparse/csr.js';
import type { Preconditioner, SetUpContext, SplittingDefinition } from './preconditioner.js';
import type { SplittingSettings } from './splitting.js';

export class CompleteFactorization implements Preconditioner {
  readonly factors: Factors;
  readonly settings: SplittingSettings;
  readonly cost: number;

  constructor(
    A: Csr,
    readonly analysis: Analysis,
    context: SetUpContext,
    private readonly options: FactorOptions = {},
  ) {
    this.factors = factor(A, analysis, context, options);
    this.settings = { type: this.factors.type };
    this.cost = this.factors.stage().multiplications;
  }

  prepare<S, V>(space: Space<S, V>): LinearMap<V> {
    return space.prepare(this.factors.stage());
  }

  /** P⁻ᴴ */
  prepareAdjoint<S, V>(space: Space<S, V>): LinearMap<V> {
    return space.prepare(this.factors.stage(true));
  }

  update(A: Csr, context: SetUpContext): CompleteFactorization {
    return new CompleteFactorization(A, reanalyse(A, this.analysis, context), context, this.options);
  }
}

function completeOf(type: FactorizationType): SplittingDefinition {
  return {
    settings: [],
    isDefinite: type !== 'lu',
    setUp: (A, _, context) => new CompleteFactorization(A, analyse(A, type, context), context),
  };
}

export const cholesky = /* @__PURE__ */ completeOf('cholesky');
export const ldlt = /* @__PURE__ */ completeOf('ldlt');
export const lu = /* @__PURE__ */ completeOf('lu');
