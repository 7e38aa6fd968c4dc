/** Which configuration the ranks are using, and which are left to try. Every choice rests on numbers that all share. */
import type { Checkpoint } from '../../checkpoint.js';
import { KrylovError } from '../../errors.js';
import { isHermitianMethod } from '../../krylov/method.js';
import type { Setback } from '../../outcome/outcome.js';
import type { Attempt } from '../../solve/attempt-log.js';
import type { Patience } from '../../solve/convergence-rate.js';
import { type Configuration, type Constraints, isComplete, pairingOf } from '../../solve/plan/configuration.js';
import { finalPatience, usualPatience } from '../../solve/plan/patience.js';
import type { Strategy } from '../../solve/plan/strategy.js';
import { SharedError } from '../../space/mpi/fault.js';
import { isCompleteType } from '../preconditioners/choice.js';
import { noFindings } from '../preconditioners/findings.js';
import { DistributedPreconditioner } from '../preconditioners/preconditioner.js';
import { setUpDistributed } from '../preconditioners/set-up.js';
import type { SplittingSettings } from '../types.js';
import { type Candidate, candidatesFor } from './candidates.js';
import { surveyOf } from './survey.js';
import type { DistributedSystem } from './system.js';

/** A long restart keeps at most this many numbers on a rank, and this many vectors. */
const BASIS_NUMBERS = 2 ** 26;
const [USUAL_RESTART, LONGEST_RESTART] = [30, 300];

export interface PlanOptions {
  /** Whether a singular A is to be reported in the result, and is no error. */
  readonly mayBeSingular: boolean;
  /** The preconditioner that was given, as it was set up for other values on the same pattern. */
  readonly earlier?: DistributedPreconditioner;
}

export class DistributedPlan implements Strategy {
  builder = noFindings();
  hasFactored = false;
  isTooLarge = false;
  private current: Candidate;
  private ahead: Candidate[];
  /** Whether the configuration is the last resort, to be given all the steps that remain. */
  private isFinal = false;
  private fastest?: { configuration: Configuration; rate: number };
  private built?: Configuration;

  constructor(
    readonly system: DistributedSystem,
    readonly constraints: Constraints,
    private readonly options: PlanOptions,
  ) {
    const { placement, layout } = system.operators;
    const { method, preconditioner } = constraints;
    const survey = placement && !(method && preconditioner) ? surveyOf(placement.original) : null;
    [this.current, ...this.ahead] = candidatesFor(survey, constraints, layout.ranks.size).map((candidate) =>
      candidate.isLong ? { ...candidate, configuration: this.lengthened(candidate.configuration) } : candidate,
    );
  }

  get configuration(): Configuration {
    return this.current.configuration;
  }

  get patience(): Patience | null {
    const { configuration, patience } = this.current;
    if (this.isFinal || !this.canAdvance) return finalPatience(configuration);
    return patience ?? usualPatience(configuration, this.system.wholeDimension);
  }

  /** Exact factors are refined down to rounding. An iteration stops at the tolerance. */
  aim(): number {
    return isComplete(this.configuration) ? 0 : Infinity;
  }

  get canAdvance(): boolean {
    const { configuration } = this;
    if (this.isFinal || ((isComplete(configuration) || this.builder.singularity) && this.ahead.length === 0))
      return false;
    return this.ahead.length > 0 || this.fastest !== undefined || this.lengthened(configuration) !== configuration;
  }

  /** Sets the preconditioner up, once. A chosen one that does not exist is reported and passed over. */
  prepare(checkpoint: Checkpoint, setbacks: Setback[]): void {
    while (this.built !== this.configuration) {
      try {
        this.build(checkpoint);
      } catch (error) {
        if (!(error instanceof KrylovError)) throw error;
        this.passOver(error, setbacks);
      }
    }
  }

  /** For an error in an attempt. It is thrown again, unless memory ran out and another candidate may need less. */
  abandon(error: unknown, setbacks: Setback[]): void {
    if (!isAboutMemory(error)) throw error;
    this.passOver(error, setbacks);
  }

  advance({ outcome, rate }: Attempt): void {
    const speed = outcome.ending.code === 'too-slow' ? rate : 0;
    if (!this.fastest || speed >= this.fastest.rate) this.fastest = { configuration: this.configuration, rate: speed };
    this.moveOn();
  }

  /** The choice does not depend on how long earlier solves took. */
  review(): void {}

  /** Frees the heap for another plan, and gives the preconditioner that was in it. */
  vacate(): DistributedPreconditioner | undefined {
    const { preconditioner } = this.system;
    this.built = undefined;
    this.system.clear();
    return preconditioner instanceof DistributedPreconditioner ? preconditioner : undefined;
  }

  private build(checkpoint: Checkpoint): void {
    const { configuration, system } = this;
    const { method, preconditioner: choice } = configuration;
    const { mayBeSingular, earlier } = this.options;
    const purpose = {
      mustBeHermitian: isHermitianMethod(method),
      isChosen: !this.constraints.preconditioner,
      mayBeSingular,
    };
    this.built = undefined;
    system.setUp(checkpoint, (context) =>
      setUpDistributed(system.operators, choice, purpose, context, purpose.isChosen ? undefined : earlier),
    );
    this.built = configuration;
    this.hasFactored ||= typeof choice !== 'function' && isCompleteType(choice);
    const P = system.preconditioner;
    if (!(P instanceof DistributedPreconditioner) || !isComplete(configuration)) return;
    this.builder = P.findings;
    // LU with replaced pivots may underrate the rank of A, and miss a solution that ILUT finds.
    if (P.findings.singularity && purpose.isChosen && P.settings.type === 'lu') {
      const preconditioner: SplittingSettings = { ...P.settings, type: 'ilut', dropTolerance: 0 };
      this.ahead = [{ configuration: { ...configuration, preconditioner } }];
    }
  }

  private passOver(error: unknown, setbacks: Setback[]): void {
    if (this.constraints.preconditioner || this.isFinal) throw error;
    const { configuration, smaller } = this.current;
    const isTooLarge = isAboutMemory(error);
    setbacks.push({ code: isTooLarge ? 'too-large' : 'unusable-pivot', pairing: pairingOf(configuration) });
    if (
      isTooLarge &&
      typeof configuration.preconditioner !== 'function' &&
      isCompleteType(configuration.preconditioner)
    ) {
      this.isTooLarge = true;
      this.ahead = [];
    }
    if (isTooLarge && smaller) this.current = { configuration: { ...configuration, preconditioner: smaller } };
    else this.moveOn();
  }

  /** After the last candidate comes the fastest again, for good. */
  private moveOn(): void {
    this.isFinal = this.ahead.length === 0;
    const plain: Configuration = { method: this.constraints.method ?? 'gmres', preconditioner: { type: 'none' } };
    this.current = this.ahead.shift() ?? { configuration: this.lengthened(this.fastest?.configuration ?? plain) };
  }

  private lengthened(configuration: Configuration): Configuration {
    const { method, restart } = configuration;
    const mostRows = this.system.operators.layout.lengths.reduce((most, rows) => Math.max(most, rows));
    const longest = Math.min(LONGEST_RESTART, Math.floor(BASIS_NUMBERS / mostRows));
    const mayLengthen = this.constraints.mayChooseRestart && (method === 'gmres' || method === 'fom');
    return mayLengthen && !restart && longest > USUAL_RESTART ? { ...configuration, restart: longest } : configuration;
  }
}

function isAboutMemory(error: unknown): boolean {
  return error instanceof SharedError && error.isAboutMemory;
}
