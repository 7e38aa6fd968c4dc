/** Sets preconditioners up for one matrix, reusing what it can, and notes what they reveal about the matrix. */
import { type Analysis, analyse, type RequestedType, reanalyse } from '../../direct/analysis.js';
import { type EliminationPlan, planElimination } from '../../ilu/elimination-plan.js';
import type { AnyPreconditioner, PreparedSystem } from '../../krylov/driver/prepared-system.js';
import type { OrderingContext } from '../../ordering/context.js';
import type { Singularity } from '../../outcome/outcome.js';
import { CompleteFactorization } from '../../preconditioners/complete.js';
import { ThresholdIlu } from '../../preconditioners/incomplete.js';
import type { Preconditioner, SetUpContext } from '../../preconditioners/preconditioner.js';
import { setUpSplitting } from '../../preconditioners/registry.js';
import type { SplittingSettings } from '../../preconditioners/splitting.js';
import type { CheckedOperator } from '../../space/operator.js';
import type { Csr } from '../../sparse/csr.js';
import { Magnitudes } from '../../sparse/magnitudes.js';
import { ErrorEstimator } from '../error-estimate.js';
import { type Configuration, type Constraints, isComplete } from './configuration.js';

/** What holds for every matrix with one pattern. None of it lies in a heap. */
interface Inheritance {
  analysis?: Analysis;
  elimination?: EliminationPlan;
  preconditioner?: Preconditioner;
}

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
  private readonly own: Inheritance = {};
  private estimator?: ErrorEstimator;

  constructor(
    private readonly A: CheckedOperator,
    private readonly constraints: Constraints,
    private readonly inherited: Inheritance = {},
  ) {}

  get isAnalysed(): boolean {
    return this.own.analysis !== undefined;
  }

  /** For new values on the same pattern. */
  successor(A: CheckedOperator): Builder {
    return new Builder(A, this.constraints, { ...this.inherited, ...this.own });
  }

  /** Null unless the preconditioner of the system is the complete factorization of a nonsingular A. */
  estimatorFor({ preconditioner }: PreparedSystem): ErrorEstimator | null {
    if (!(preconditioner instanceof CompleteFactorization) || this.singularity) return null;
    if (this.estimator?.factorization !== preconditioner) this.estimator = new ErrorEstimator(preconditioner);
    return this.estimator;
  }

  analyse(A: Csr, context: OrderingContext): Analysis {
    const { analysis } = this.inherited;
    this.own.analysis ??= analysis ? reanalyse(A, analysis, context) : analyse(A, this.requestedType, context);
    return this.own.analysis;
  }

  build(configuration: Configuration, context: SetUpContext): AnyPreconditioner {
    const { A } = this;
    const { preconditioner: settings } = configuration;
    if (typeof settings === 'function') return settings;
    if (typeof A === 'function') return setUpSplitting(A, settings, context);
    if (isComplete(configuration)) return this.factorCompletely(A, context);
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

  private factorCompletely(A: Csr, context: SetUpContext): Preconditioner {
    const analysis = this.analyse(A, context);
    const preconditioner = new CompleteFactorization(A, analysis, context, { isTolerant: true });
    const { nullPivots, type } = preconditioner.factors;
    if (analysis.unmatched || nullPivots.length > 0) {
      const isStructural = analysis.unmatched || new Magnitudes(A).rowMaxima.includes(0);
      this.singularity = isStructural ? 'pattern' : 'values';
    }
    this.mayUnderrateRank = type === 'lu' && nullPivots.length > 1;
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
