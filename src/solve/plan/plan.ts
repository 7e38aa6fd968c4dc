/** Which configuration a solver is using, and when to leave it. It lasts from one right-hand side to the next. */

import type { Checkpoint } from '../../checkpoint.js';
import { FactorizationError, FactorsTooLarge } from '../../direct/errors.js';
import { PivotError } from '../../ilu/ilu0.js';
import { PreparedSystem } from '../../krylov/driver/prepared-system.js';
import type { Operators } from '../../krylov/driver/problem.js';
import { isHermitianMethod } from '../../krylov/method.js';
import type { OrderingContext } from '../../ordering/context.js';
import type { Setback } from '../../outcome/outcome.js';
import { MAX_HEAP_BYTES, OutOfMemory } from '../../wasm/heap/memory.js';
import type { Attempt } from '../attempt-log.js';
import type { Patience } from '../convergence-rate.js';
import { METHODS } from '../methods.js';
import { longRestart } from './budget.js';
import { Builder } from './builder.js';
import { isBenign } from './candidates.js';
import {
  type Candidate,
  type Configuration,
  type Constraints,
  isComplete,
  pairingOf,
  typeOf,
} from './configuration.js';
import { analysedFactorCost } from './costs.js';
import { finalPatience, patienceWith } from './patience.js';
import { Shortlist } from './shortlist.js';
import { Survey } from './survey.js';

/** A solver that is kept is taken to serve at least this many right-hand sides. */
const EXPECTED_SOLVES = 10;
/** Where a factorization would take less than this, an iteration in its place must be nearly as accurate. */
const AFFORDABLE = 2e9;
/** The normwise backward error that it then goes on to. It is about a hundred times that of a factorization. */
const NEARLY_AS_ACCURATE = 2 ** -46;

export class Plan {
  builder: Builder;
  /** Whether a factorization stronger than ILU(0) has been set up. */
  hasFactored = false;
  /** Whether complete factors are known not to fit in memory. */
  isTooLarge = false;
  private current?: Candidate;
  private readonly survey: Survey | null;
  private readonly shortlist: Shortlist;
  /** Whether the configuration is the last resort, to be given all the steps that remain. */
  private isFinal = false;
  /** Whether complete factors have been set up. No preconditioner is stronger, unless A is singular. */
  private isAfterComplete = false;
  private isIndefinite = false;
  private fastest?: { configuration: Configuration; rate: number };
  /** What the system's preconditioner was built from, while it stands. */
  private builtFrom?: Configuration['preconditioner'];
  /** A configuration whose like is to come next, whatever it costs. */
  private preferred?: Configuration;
  private solves = 0;

  constructor(
    readonly system: PreparedSystem,
    readonly constraints: Constraints,
    private readonly isKept = false,
  ) {
    const { A } = system.operators;
    this.survey = typeof A === 'function' || !system.rows ? null : new Survey(A, system.rows.profile);
    this.shortlist = new Shortlist(this.survey, constraints);
    this.shortlist.solves = isKept ? EXPECTED_SOLVES : 1;
    this.builder = new Builder(system, constraints);
  }

  /** Null until `prepare` has chosen. */
  get configuration(): Configuration | null {
    return this.current?.configuration ?? null;
  }

  /** The normwise backward error to go on to once the tolerance is met. */
  aim(isRtolGiven: boolean): number {
    const { current, survey, shortlist } = this;
    if (current && isComplete(current.configuration)) return 0;
    const isDue = !isRtolGiven && survey && shortlist.hasFactorsWithin(AFFORDABLE) && !isBenign(survey);
    return isDue ? NEARLY_AS_ACCURATE : Infinity;
  }

  /** Null gives the attempt all the steps that remain. */
  get patience(): Patience | null {
    const { current, shortlist } = this;
    if (!current) return null;
    if (this.isFinal) return finalPatience(current.configuration);
    if (shortlist.isEmpty && !this.canLengthen(current.configuration)) return null;
    const next = shortlist.cheapest();
    return patienceWith(current, next ? shortlist.costOf(next) : null, this.system.operators.dimension);
  }

  /** Chooses, and sets the preconditioner up, once. A chosen one that does not exist is reported and passed over. */
  prepare(checkpoint: Checkpoint, setbacks: Setback[]): void {
    const { heap } = this.system;
    for (;;) {
      this.current ??= heap.scoped(() => this.choose({ heap, checkpoint }, setbacks));
      const { configuration } = this.current;
      if (this.builtFrom === configuration.preconditioner) return;
      this.builtFrom = undefined;
      try {
        const isKnownHermitian = isHermitianMethod(configuration.method);
        this.system.setUp(checkpoint, (given) => this.builder.build(configuration, { ...given, isKnownHermitian }));
        this.builtFrom = configuration.preconditioner;
        this.isAfterComplete ||= isComplete(configuration);
        this.hasFactored ||= isComplete(configuration) || typeOf(configuration) === 'ilut';
        return;
      } catch (error) {
        this.passOver(configuration, error, setbacks);
        this.current = undefined;
      }
    }
  }

  /** Gives up a large preconditioner that left no room for the vectors. Throws any other error again. */
  abandon(error: unknown, setbacks: Setback[]): void {
    const { configuration } = this;
    const isLarge = configuration && (isComplete(configuration) || typeOf(configuration) === 'amg');
    if (!isLarge || !(error instanceof OutOfMemory)) throw error;
    this.passOver(configuration, error, setbacks);
    this.isAfterComplete = false;
    this.current = undefined;
  }

  get canAdvance(): boolean {
    const { configuration, shortlist } = this;
    if (!configuration || this.isFinal) return false;
    if (this.isAfterComplete)
      return this.builder.mayUnderrateRank && !this.builder.isThresholdSpent && !shortlist.isEmpty;
    return !shortlist.isEmpty || this.canLengthen(configuration) || this.fastest !== undefined;
  }

  /** Moves on from an attempt that fell short, or that met the tolerance but not the aim. */
  advance({ outcome, rate }: Attempt, hasPassed: boolean): void {
    const { configuration, shortlist } = this;
    if (!configuration) return;
    const speed = outcome.ending.code === 'too-slow' ? rate : 0;
    if (!this.fastest || speed >= this.fastest.rate) this.fastest = { configuration, rate: speed };
    if (this.builder.isThresholdSpent) shortlist.remove((candidate) => typeOf(candidate.configuration) === 'ilut');
    this.isIndefinite ||= outcome.ending.code === 'indefinite-matrix';
    if (hasPassed) this.preferred = shortlist.complete?.configuration;
    this.current = undefined;
  }

  /** After a solve. Once a kept solver has iterated for longer than a factorization would have taken, it factors. */
  review({ iterations }: Attempt): void {
    const { current, shortlist } = this;
    if (!this.isKept) return;
    shortlist.solves = Math.max(EXPECTED_SOLVES, ++this.solves);
    const { complete } = shortlist;
    if (!current?.cost || !complete || current.cost.step * iterations <= shortlist.costOf(complete)) return;
    this.preferred = complete.configuration;
    this.current = undefined;
  }

  /** The plan for a new matrix, in the same heap. This one stays usable, but has to set its preconditioner up again. */
  successor(operators: Operators, hasSamePattern: boolean): Plan {
    this.builtFrom = undefined;
    this.system.clear();
    const next = new Plan(new PreparedSystem(operators, this.system.heap), this.constraints, this.isKept);
    if (!hasSamePattern) return next;
    next.builder = this.builder.successor(next.system);
    next.preferred = this.configuration ?? this.preferred;
    if (next.survey) next.survey.estimate = this.survey?.estimate;
    return next;
  }

  private choose(context: OrderingContext, setbacks: Setback[]): Candidate {
    const { shortlist, builder, preferred } = this;
    if (this.isAfterComplete || this.isIndefinite) {
      shortlist.listAll(context);
      shortlist.remove(({ configuration }) =>
        this.isAfterComplete ? typeOf(configuration) !== 'ilut' : configuration.method === 'cg',
      );
    }
    const best = (preferred && shortlist.likeOf(preferred, context)) ?? shortlist.best(context);
    if (!best) return this.lastResort();
    const { complete } = shortlist;
    // An ordering tells the true cost. It is little beside a threshold factorization, which needs one too.
    if (complete?.cost && builder.needsAnalysis && (best === complete || typeOf(best.configuration) === 'ilut')) {
      this.price(complete, context, setbacks);
      return this.choose(context, setbacks);
    }
    const isForced = best !== shortlist.best(context);
    const motive = shortlist.isCheap(best) ? 'cheap-factors' : best.configuration.motive;
    shortlist.remove((candidate) => candidate === best);
    this.preferred = undefined;
    return { ...best, configuration: { ...best.configuration, motive: isForced ? 'earlier-solves' : motive } };
  }

  private price(complete: Candidate, context: OrderingContext, setbacks: Setback[]): void {
    const { survey, shortlist, system } = this;
    if (!survey) return;
    if (this.builtFrom) {
      system.clear();
      this.builtFrom = context.graph = undefined;
    }
    try {
      context.heap.expectWork((complete.cost?.setUp ?? 0) / 2);
      const analysis = this.builder.analyse(survey.A, context, survey.symmetry);
      const { peakBytes, entries } = analysis.prediction;
      if (peakBytes > MAX_HEAP_BYTES) throw new FactorsTooLarge(peakBytes, entries);
      complete.cost = analysedFactorCost(survey.A, analysis);
      complete.configuration = { ...complete.configuration, preconditioner: { type: analysis.type } };
      survey.adopt(analysis);
      if (!shortlist.isCheap(complete)) shortlist.listAll(context);
    } catch (error) {
      this.passOver(complete.configuration, error, setbacks);
      shortlist.remove((candidate) => candidate === complete);
    }
  }

  /** Throws the error again unless another candidate may do better. */
  private passOver(configuration: Configuration, error: unknown, setbacks: Setback[]): void {
    const isTooLarge = error instanceof FactorsTooLarge || error instanceof OutOfMemory;
    const isUnusable = error instanceof PivotError || error instanceof FactorizationError;
    if (!(isTooLarge || isUnusable) || this.constraints.preconditioner || this.isFinal) throw error;
    this.isTooLarge ||= isTooLarge && isComplete(configuration);
    setbacks.push({ code: isTooLarge ? 'too-large' : 'unusable-pivot', pairing: pairingOf(configuration) });
  }

  /** After the last candidate comes the fastest again, for good. */
  private lastResort(): Candidate {
    this.isFinal = true;
    const unpreconditioned: Configuration = {
      method: this.constraints.method ?? 'gmres',
      preconditioner: { type: 'none' },
    };
    const configuration = this.fastest?.configuration ?? unpreconditioned;
    const { method, preconditioner } = configuration;
    const restart = longRestart(this.system.operators.dimension);
    const isLonger = this.canLengthen(configuration) && restart > METHODS[method].defaultRestart;
    return { configuration: isLonger ? { method, preconditioner, restart } : { method, preconditioner }, cost: null };
  }

  private canLengthen({ method }: Configuration): boolean {
    return this.constraints.mayChooseRestart && (method === 'gmres' || method === 'fom');
  }
}
