/**
 * Goes on from a residual that is small in norm until the componentwise test holds too. The plain norm does not see
 * the small components, so the methods and their safeguards then work in a norm that weighs all components alike.
 */
import { InnerProduct } from '../../orthogonal/inner-product.js';
import type { ComponentwiseTest } from './componentwise.js';
import { clonePoint, copyPoint, type Evaluator, type Point } from './evaluator.js';
import type { Outcome, OutcomeCode } from './outcome.js';
import type { FixedPointProblem } from './problem.js';
import { Search } from './search.js';
import type { Task } from './task.js';

/** The search starts again in a new norm once a weight is off by this factor. */
const WEIGHT_CHANGE = 2 ** 6;
/** A component that misses the test by less than this is likely to pass within a few more steps. */
const NEARLY_SETTLED = 2 ** 14;
/** So many evaluations in the plain norm are given up for a new start from x0. */
const CHEAP_TO_REPEAT = 50;
/** The fewest evaluations given to a component that has fallen far, to show that its limit is not zero. */
const ZERO_PATIENCE = 40;
/** By how much the componentwise test may be missed when the residual no longer falls. */
const NOISE_SLACK = 1e4;
/** By how much the componentwise test may be missed when the evaluations run out. */
const FINAL_SLACK = 2 ** 7;

export class Refinement<S, V> {
  /** Of the iterates that meet the norm test, the one closest to the componentwise test. */
  private readonly candidate: Point<V>;
  private candidateExcess: number;
  /** The evaluation after which a component that is small beside its first size counts as zero. */
  private deadline = Infinity;
  /** Null while the search is in the plain norm. */
  private weights: Float64Array | null = null;
  private readonly squaredWeights: V;

  /** `normOutcome` is how `search` met the norm test, and `normLimit` the residual norm that keeps it met. */
  constructor(
    private readonly problem: FixedPointProblem,
    private readonly evaluator: Evaluator<S, V>,
    private readonly test: ComponentwiseTest<S, V>,
    private search: Search<S, V>,
    private readonly normOutcome: Outcome<V>,
    private readonly normLimit: number,
  ) {
    this.candidate = clonePoint(evaluator.space, normOutcome.point);
    this.squaredWeights = evaluator.space.allocate();
    this.candidateExcess = test.weakExcess(this.candidate);
  }

  /** Rounds of doubling length. Where little is missing, the first goes on in the plain norm, and needs no restart. */
  *run(): Task<Outcome<V>> {
    const { history } = this.evaluator.log;
    if (this.candidateExcess > NEARLY_SETTLED) {
      // The safeguard has not seen the small components so far, and may have let them near a spurious fixed point.
      this.updateWeights(history.length <= CHEAP_TO_REPEAT ? this.search.start : this.candidate);
    }
    for (let length = this.problem.order + 2; ; length *= 2) {
      for (const end = history.length + length; history.length < end && !this.search.interruption; ) {
        yield* this.search.step();
        const outcome = this.judge(this.search.current);
        if (outcome) return outcome;
      }
      const outcome = yield* this.review();
      if (outcome) return outcome;
      this.updateWeights(this.weights ? this.search.best : this.candidate);
    }
  }

  private judge(point: Point<V>): Outcome<V> | null {
    const { evaluator, test } = this;
    if (point.residualNorm === Infinity) return null;
    test.record(point);
    if (evaluator.norm(point.residual) > this.normLimit) return null;
    const excess = test.weakExcess(point);
    if (excess <= 1 && test.holds(point)) return { code: this.normOutcome.code, point };
    if (excess <= Math.max(this.candidateExcess, 1)) {
      copyPoint(evaluator.space, point, this.candidate);
      this.candidateExcess = excess;
    }
    if (this.candidateExcess > 1) return null;
    const evaluations = evaluator.log.history.length;
    this.deadline = Math.min(this.deadline, 1.5 * evaluations + ZERO_PATIENCE);
    return evaluations >= this.deadline ? this.accept() : null;
  }

  /** Ends the run if noise explains what is left, or if the search cannot go on. */
  private *review(): Task<Outcome<V> | null> {
    const { test, search, candidate, evaluator } = this;
    yield* test.sampleNoise(candidate);
    if (test.holds(candidate)) return this.accept();
    const isStuck = search.failure !== null || (search.isStalled && !search.hasLeftBest);
    if (this.weights && isStuck) {
      // Noise keeps the iterates near the best one; chaos only brings them there now and then.
      const points = search.failure ? [candidate] : [candidate, search.current];
      if (yield* test.holdsToCoarseNoise(points, NOISE_SLACK)) return this.accept('noise-reached');
    }
    this.candidateExcess = test.weakExcess(candidate);
    const { interruption } = search;
    if (!interruption || (!this.weights && evaluator.mayEvaluate)) return null;
    if (interruption.code === 'out-of-evaluations' && test.weakExcess(candidate, FINAL_SLACK) <= 1)
      return this.accept();
    return { ...interruption, hasUnsettledComponent: true };
  }

  /** Starts the search again at `start`, unless its weights still fit. */
  private updateWeights(start: Point<V>): void {
    const { test, search, weights: old, squaredWeights } = this;
    const { space, log } = this.evaluator;
    // The weak test comes first: the weights of the full one would spend the effort on components that tend to zero.
    const weights = test.weights(old ? search.best : this.candidate, this.candidateExcess > 1 ? 'weak' : 'full');
    const ratio = (a: Float64Array, b: Float64Array) => test.entrywise.largestRatio(a, b);
    if (old && Math.max(ratio(weights, old), ratio(old, weights)) < WEIGHT_CHANGE) return;
    this.weights = weights;
    const squares = weights.map((weight) => weight * weight);
    space.write(squares, squaredWeights);
    if (old) {
      search.restart(start);
    } else {
      const inner = new InnerProduct(space, (z, out) => space.multiplyEntries(squaredWeights, z, out));
      this.search = new Search({ ...this.problem, warmup: 0 }, log, inner, start);
    }
  }

  private accept(code: OutcomeCode = this.normOutcome.code): Outcome<V> {
    return { code, point: this.candidate };
  }
}
