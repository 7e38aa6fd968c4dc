/** Sets preconditioners up for one matrix, reusing what it can, and notes what they reveal about the matrix. */

import { type Analysis, analyse, type RequestedType, reanalyse } from '../../direct/analysis.js';
import { undeterminedUnknown } from '../../direct/singularity.js';
import { factorSmall, SMALL_ORDER } from '../../direct/small-lu.js';
import type { Symmetry } from '../../direct/symmetry.js';
import { type EliminationPlan, planElimination } from '../../ilu/elimination-plan.js';
import type { AnyPreconditioner, PreparedSystem } from '../../krylov/driver/prepared-system.js';
import type { OrderingContext } from '../../ordering/context.js';
import type { Singularity } from '../../outcome/outcome.js';
import { CompleteFactorization } from '../../preconditioners/complete.js';
import { ThresholdIlu } from '../../preconditioners/incomplete.js';
import type { Preconditioner, SetUpContext } from '../../preconditioners/preconditioner.js';
import { SPLITTINGS, setUpSplitting } from '../../preconditioners/registry.js';
import type { SplittingSettings } from '../../preconditioners/splitting.js';
import type { CheckedOperator } from '../../space/operator.js';
import type { Csr } from '../../sparse/csr.js';
import { ErrorEstimator } from '../error-estimate.js';
import { type Configuration, type Constraints, isComplete } from './configuration.js';

/** What holds for every matrix with one pattern. None of it lies in a heap. */
interface Inheritance {
  analysis?: Analysis;
  elimination?: EliminationPlan;
  preconditioner?: Preconditioner;
}

/** With this many entries a threshold factorization costs next to nothing, and is worth a try on any singular matrix. */
const FEW_ENTRIES = 3e4;

export class Builder {
  /** How A proved singular, if it did. */
  singularity: Singularity | null = null;
  /** Whether a threshold factorization has dropped nothing or has filled its budget, so that none can be stronger. */
  isThresholdSpent = false;
  /**
   * Whether LU, which pivots within blocks, may have found more null pivots than A has null vectors. Its factors may
   * then fail on a consistent system that a threshold factorization, which pivots across all columns, solves.
   */
  mayUnderrateRank = false;
  /** Set once a nonsingular A is factored completely, and valid while those factors are the system's preconditioner. */
  estimator: ErrorEstimator | null = null;
  private readonly own: Inheritance = {};
  private readonly A: CheckedOperator;

  constructor(
    private readonly system: PreparedSystem,
    private readonly constraints: Constraints,
    private readonly inherited: Inheritance = {},
  ) {
    this.A = system.operators.A;
  }

  /** Looks closer at complete factors that gave a large error: their smallest pivot may be nothing but rounding. */
  testSingularity(): void {
    const { A } = this;
    const { preconditioner: P } = this.system;
    if (this.singularity || typeof A === 'function' || !(P instanceof CompleteFactorization)) return;
    if (undeterminedUnknown(A, P.factors) !== null) this.singularity = 'values';
  }

  /** For new values on the same pattern. */
  successor(system: PreparedSystem): Builder {
    return new Builder(system, this.constraints, { ...this.inherited, ...this.own });
  }

  /** Whether an ordering is needed to price the complete factorization. */
  get needsAnalysis(): boolean {
    return this.own.analysis === undefined && !this.isSmall;
  }

  /** `symmetry` saves a pass over A, for a caller that has it. */
  analyse(A: Csr, context: OrderingContext, symmetry?: Symmetry): Analysis {
    const { analysis } = this.inherited;
    this.own.analysis ??= analysis
      ? reanalyse(A, analysis, context)
      : analyse(A, this.requestedType, context, { symmetry });
    return this.own.analysis;
  }

  build(configuration: Configuration, context: SetUpContext): AnyPreconditioner {
    const { A } = this;
    const { preconditioner: settings } = configuration;
    this.estimator = null;
    if (typeof settings === 'function') return settings;
    if (typeof A === 'function') return setUpSplitting(A, settings, context);
    if (isComplete(configuration)) return this.factorSmall(A, context) ?? this.factorCompletely(A, context);
    if (settings.type === 'ilut') return this.factorWithThreshold(A, settings, context);
    const earlier = this.inherited.preconditioner;
    this.own.preconditioner =
      earlier?.settings.type === settings.type ? earlier.update(A, context) : setUpSplitting(A, settings, context);
    return this.own.preconditioner;
  }

  private get requestedType(): RequestedType {
    const { method, preconditioner } = this.constraints;
    if (preconditioner && typeof preconditioner !== 'function') return preconditioner.type as RequestedType;
    return method === 'cg' || method === 'minres' ? 'cholesky' : 'auto';
  }

  private get isSmall(): boolean {
    const type = this.requestedType;
    return this.system.operators.dimension <= SMALL_ORDER && (type === 'auto' || type === 'lu');
  }

  private factorSmall(A: Csr, { checkpoint }: SetUpContext): Preconditioner | null {
    const { rows } = this.system;
    if (!rows || !this.isSmall) return null;
    checkpoint('factoring');
    const factors = factorSmall(A, rows.scales);
    if (!factors) return null;
    this.estimator = new ErrorEstimator((v, isAdjoint) => factors.solve(v, isAdjoint));
    const settings = { type: 'lu' } as const;
    return {
      settings,
      cost: A.rows * A.rows,
      prepare: (space) => factors.prepare(space),
      update: (next, context) => SPLITTINGS.lu.setUp(next, settings, context),
    };
  }

  private factorCompletely(A: Csr, context: SetUpContext): Preconditioner {
    const analysis = this.analyse(A, context);
    const preconditioner = new CompleteFactorization(A, analysis, context, { isTolerant: true });
    const { factors } = preconditioner;
    const { nullPivots, type } = factors;
    if (analysis.unmatched || nullPivots.length > 0) {
      const isStructural = analysis.unmatched || this.system.rows?.profile.maxima.includes(0);
      this.singularity = isStructural ? 'pattern' : 'values';
    }
    this.estimator = this.singularity ? null : new ErrorEstimator((v, isAdjoint) => factors.apply(v, isAdjoint));
    this.mayUnderrateRank = type === 'lu' && nullPivots.length > (A.columnIndices.length <= FEW_ENTRIES ? 0 : 1);
    return preconditioner;
  }

  private factorWithThreshold(A: Csr, settings: SplittingSettings, context: SetUpContext): Preconditioner {
    this.own.elimination ??= planElimination(A, context.checkpoint, this.inherited.elimination);
    const preconditioner = new ThresholdIlu(A, settings, context, this.own.elimination);
    const { isComplete, isCrowded, repairedPivots } = preconditioner.factors;
    if (this.own.elimination.deficiency > 0) this.singularity = 'pattern';
    else if (isComplete && repairedPivots > 0) this.singularity = 'values';
    this.isThresholdSpent = isComplete || isCrowded;
    return preconditioner;
  }
}
