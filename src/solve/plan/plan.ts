/** Which configuration a solver is using, and which are left to try. It lasts from one right-hand side to the next. */
import type { Checkpoint } from '../../checkpoint.js';
import { type EliminationPlan, planElimination } from '../../ilu/elimination-plan.js';
import { PivotError } from '../../ilu/ilu0.js';
import { PreparedSystem } from '../../krylov/driver/prepared-system.js';
import type { Operators } from '../../krylov/driver/problem.js';
import type { Setback, Singularity } from '../../outcome/outcome.js';
import { ThresholdIlu } from '../../preconditioners/incomplete.js';
import type { Preconditioner, SetUpContext } from '../../preconditioners/preconditioner.js';
import { setUpSplitting } from '../../preconditioners/registry.js';
import type { SplittingSettings } from '../../preconditioners/splitting.js';
import type { Attempt } from '../attempt-log.js';
import type { Patience } from '../convergence-rate.js';
import { METHODS } from '../methods.js';
import { longRestart } from './budget.js';
import { candidatesFor } from './candidates.js';
import { type Configuration, type Constraints, pairingOf } from './configuration.js';

/** A long restart, the last resort, ends only where its rate would need this many steps. */
const HOPELESS = 1e6;

export class Plan {
  configuration: Configuration;
  /** How A proved singular, if it did. */
  singularity: Singularity | null = null;
  /** Whether a factorization dropped nothing, so that none can be stronger. */
  isComplete = false;
  /** Whether the configuration is the last resort, to be given all the steps that remain. */
  private isFinal: boolean;
  private ahead: Configuration[];
  private fastest?: { configuration: Configuration; rate: number };
  /** What the system's preconditioner was built from, while it stands. */
  private builtFrom?: Configuration['preconditioner'];
  /** The preconditioner of an earlier matrix with this pattern. */
  private template?: Preconditioner;
  private elimination?: EliminationPlan;

  constructor(
    readonly system: PreparedSystem,
    private readonly constraints: Constraints,
    private readonly isReused = false,
  ) {
    [this.configuration, ...this.ahead] = candidatesFor(system.operators.A, constraints);
    this.isFinal = this.ahead.length === 0 && !this.canLengthen(this.configuration);
  }

  /** Whether the user left nothing to choose. */
  get isFixed(): boolean {
    return this.constraints.method !== undefined && this.constraints.preconditioner !== undefined;
  }

  get hasTriedThreshold(): boolean {
    return this.elimination !== undefined;
  }

  /** Whether GMRES with no preconditioner may follow factors that have failed. */
  get mayRetreat(): boolean {
    const { method = 'gmres', preconditioner } = this.constraints;
    return !preconditioner && method === 'gmres';
  }

  /** Null means that the attempt gets all the steps that remain. */
  get patience(): Patience | null {
    const { restart } = this.configuration;
    if (this.isFinal) return restart ? { grace: 3 * restart, steps: HOPELESS } : null;
    return this.patienceWith(this.configuration);
  }

  /** A stronger factorization costs some hundreds of steps, and on a mesh the steps needed grow as √n whatever is used. */
  patienceWith({ method, isCheapToLeave }: Configuration): Patience {
    const steps = 100 + 2 * Math.sqrt(this.system.operators.dimension);
    // A short recurrence often starts with a plateau and then speeds up. A restarted method seldom does.
    if (!METHODS[method].options.includes('restart')) return { grace: steps / 3, steps };
    return { grace: Math.max(30, steps / 20), steps: isCheapToLeave ? steps / 3 : steps };
  }

  /** Sets the preconditioner up, once. A chosen one that does not exist is reported and passed over. */
  prepare(checkpoint: Checkpoint, setbacks: Setback[]): void {
    const from = this.configuration.preconditioner;
    if (this.builtFrom === from) return;
    this.builtFrom = undefined;
    try {
      this.system.setUp(checkpoint, (context) => (typeof from === 'function' ? from : this.build(from, context)));
      this.builtFrom = from;
    } catch (error) {
      if (!(error instanceof PivotError) || this.constraints.preconditioner) throw error;
      setbacks.push({ code: 'unusable-pivot', pairing: pairingOf(this.configuration) });
      const { substitute, ...rest } = this.configuration;
      if (substitute) this.configuration = { ...rest, preconditioner: substitute };
      else [this.configuration, ...this.ahead] = this.ahead;
      this.prepare(checkpoint, setbacks);
    }
  }

  canAdvance({ outcome }: Attempt): boolean {
    return !this.isFinal && (!this.isComplete || outcome.ending.code === 'too-slow');
  }

  /** Moves on from an attempt that fell short. After the last candidate comes the fastest again, for good. */
  advance(attempt: Attempt): void {
    const { configuration } = this;
    const rate = attempt.outcome.ending.code === 'too-slow' ? attempt.rate : 0;
    if (!this.fastest || rate >= this.fastest.rate || this.isComplete) this.fastest = { configuration, rate };
    if (this.ahead.length > 0) {
      [this.configuration, ...this.ahead] = this.ahead;
      return;
    }
    this.configuration = this.lengthened(this.fastest.configuration);
    this.isFinal = true;
  }

  /** The plan for a new matrix, in the same heap. This one stays usable, but has to set its preconditioner up again. */
  successor(operators: Operators, hasSamePattern: boolean): Plan {
    const { preconditioner: P, heap } = this.system;
    if (this.builtFrom && typeof P !== 'function') this.template = P;
    this.builtFrom = undefined;
    this.system.clear();
    const next = new Plan(new PreparedSystem(operators, heap), this.constraints, this.isReused);
    if (hasSamePattern && this.constraints.preconditioner) next.template = this.template;
    return next;
  }

  private lengthened(configuration: Configuration): Configuration {
    const { method, preconditioner } = configuration;
    const restart = longRestart(this.system.operators.dimension);
    const isLonger = this.canLengthen(configuration) && restart > METHODS[method].defaultRestart;
    return isLonger ? { method, preconditioner, restart } : { method, preconditioner };
  }

  private canLengthen({ method }: Configuration): boolean {
    return this.constraints.mayChooseRestart && (method === 'gmres' || method === 'fom');
  }

  private build(given: SplittingSettings, context: SetUpContext): Preconditioner {
    const { A } = this.system.operators;
    if (typeof A !== 'function' && this.constraints.preconditioner && this.template)
      return this.template.update(A, context);
    if (given.type !== 'ilut' || typeof A === 'function') return setUpSplitting(A, given, context);
    this.elimination ??= planElimination(A, context.checkpoint);
    const preconditioner = new ThresholdIlu(A, given, context, this.elimination);
    const { isComplete, isCrowded, repairedPivots } = preconditioner.factors;
    if (this.elimination.deficiency > 0) this.singularity = 'pattern';
    else if (isComplete && repairedPivots > 0) this.singularity = 'values';
    this.isComplete = isComplete;
    // A lower tolerance is of no use where nothing was dropped, or where there is no more room.
    if (isComplete || isCrowded) this.ahead = [];
    return preconditioner;
  }
}
