/** The candidates that are still open, and the choice among them by predicted cost. */

import { SMALL_ORDER } from '../../direct/small-lu.js';
import type { OrderingContext } from '../../ordering/context.js';
import {
  allCandidates,
  completeCandidate,
  isBenign,
  isPureDiffusion,
  jacobiCandidate,
  multigridCandidate,
  networkCandidate,
} from './candidates.js';
import { type Candidate, type Configuration, type Constraints, isComplete } from './configuration.js';
import { configurationsWith } from './given.js';
import { isSmallWorld } from './small-world.js';
import type { Survey } from './survey.js';

/** A factorization predicted at less than this is used even if iterating might be quicker: it is surer, and more accurate. */
const CHEAP = 100e6;
/** The same where a small residual means a small error, and an iteration is as sure. */
const CHEAP_IF_BENIGN = 25e6;
/** Entries of A up to which an ordering takes a few milliseconds, and a part of `CHEAP`. */
const [FEW_ENTRIES, QUICK_TO_ORDER] = [3e4, 3e5];
/** With fewer entries, a network is worth an estimate of its factors. */
const TINY_NETWORK = 5e4;
const NO_FILL = { entries: 0, flops: 0, orderingNanoseconds: 0 };

function kindOf(configuration: Configuration): string {
  const { preconditioner } = configuration;
  if (typeof preconditioner === 'function') return 'function';
  return isComplete(configuration) ? 'complete' : `${preconditioner.type} ${preconditioner.dropTolerance}`;
}

export class Shortlist {
  /** The right-hand sides over which a set-up is spread. */
  solves = 1;
  private open: Candidate[] = [];
  private isSmallNetwork = false;
  /** The kinds of preconditioner that were listed ahead of the rest. Null once the list is whole. */
  private listedEarly: string[] | null = null;

  /** `survey` is null where A is a function. */
  constructor(
    private readonly survey: Survey | null,
    private readonly constraints: Constraints,
  ) {
    const { preconditioner = survey ? undefined : { type: 'none' } } = constraints;
    if (!preconditioner) this.listedEarly = [];
    else
      this.open = configurationsWith(preconditioner, survey, constraints).map((configuration) => ({
        configuration,
        cost: null,
      }));
  }

  get isEmpty(): boolean {
    return this.open.length === 0 && this.listedEarly === null;
  }

  get complete(): Candidate | undefined {
    return this.open.find(({ configuration }) => isComplete(configuration));
  }

  /** Whether complete factors are still open, and would take at most this long. A small network is assumed to have such. */
  hasFactorsWithin(nanoseconds: number): boolean {
    const { complete } = this;
    return complete ? this.costOf(complete) <= nanoseconds : this.isSmallNetwork && this.listedEarly !== null;
  }

  /** The time for one solve, with its share of the set-up. */
  costOf({ cost }: Candidate): number {
    return cost ? cost.setUp / this.solves + cost.step * cost.steps : Infinity;
  }

  /** The cheapest that is open. An easy matrix gets its first candidate before the others are even priced. */
  best(context: OrderingContext): Candidate | undefined {
    if (this.open.length === 0 && this.listedEarly?.length === 0) this.listObvious(context);
    if (this.open.length === 0) this.listAll(context);
    const { complete } = this;
    return complete && this.isCheap(complete) ? complete : this.cheapest();
  }

  /** The open candidate with the same kind of preconditioner, if there is one. */
  likeOf(configuration: Configuration, context: OrderingContext): Candidate | undefined {
    const isAlike = (candidate?: Candidate) => candidate && kindOf(candidate.configuration) === kindOf(configuration);
    const best = this.best(context);
    if (isAlike(best)) return best;
    this.listAll(context);
    return this.open.find(isAlike);
  }

  isCheap(candidate: Candidate): boolean {
    const cost = isComplete(candidate.configuration) ? this.costOf(candidate) : Infinity;
    return cost <= CHEAP_IF_BENIGN || (cost <= CHEAP && !(this.survey && isBenign(this.survey)));
  }

  cheapest(): Candidate | undefined {
    return this.open.reduce<Candidate | undefined>(
      (best, next) => (best && this.costOf(best) <= this.costOf(next) ? best : next),
      undefined,
    );
  }

  remove(isRuledOut: (candidate: Candidate) => boolean): void {
    this.open = this.open.filter((candidate) => !isRuledOut(candidate));
  }

  /** Prices the candidates that `best` has not needed so far. */
  listAll(context: OrderingContext): void {
    const { survey, listedEarly } = this;
    if (!survey || !listedEarly) return;
    const estimate = survey.estimateWith(context);
    survey.testSymmetry(context.heap);
    const all = allCandidates(survey, this.constraints, estimate);
    this.open.push(...all.filter(({ configuration }) => !listedEarly.includes(kindOf(configuration))));
    this.listedEarly = null;
  }

  private listObvious(context: OrderingContext): void {
    this.open = this.survey ? this.obviousFor(this.survey, context).filter((candidate) => candidate !== null) : [];
    this.listedEarly = this.open.map(({ configuration }) => kindOf(configuration));
  }

  private obviousFor(survey: Survey, context: OrderingContext): (Candidate | null)[] {
    const { constraints } = this;
    const { rows, nnz } = survey.A;
    if (rows > SMALL_ORDER && survey.isStronglyDominant) return [jacobiCandidate(survey, constraints)];
    const isDiffusion = nnz > TINY_NETWORK && isPureDiffusion(survey);
    const isNetwork = isDiffusion && isSmallWorld(survey.A);
    if (isNetwork || (isDiffusion && nnz > QUICK_TO_ORDER)) {
      survey.testSymmetryByHash(context.heap);
      if (survey.isHermitian) {
        this.isSmallNetwork = nnz <= QUICK_TO_ORDER;
        const incomplete = isNetwork && survey.hasPositiveDiagonal ? networkCandidate(survey, constraints) : null;
        return [incomplete, multigridCandidate(survey, constraints)];
      }
    }
    if (constraints.method === 'cg' || constraints.method === 'minres') return [];
    // A quick ordering tells more than an estimate. It is wasted on a mesh, and where iteration is quicker still.
    const isQuick =
      nnz <= FEW_ENTRIES || (nnz <= QUICK_TO_ORDER && survey.typical.dominantShare < 0.9 && !survey.isMesh(context));
    const complete = completeCandidate(survey, constraints, isQuick ? NO_FILL : survey.estimateWith(context), false);
    return complete && this.isCheap(complete) ? [complete] : [];
  }
}
