/** The stopping rule of `fixedPoint`: the norm test and, by default, the componentwise test after it. */
import { innerProduct } from '../../orthogonal/inner-product.js';
import type { Space } from '../../space/space.js';
import { ComponentwiseTest } from './componentwise.js';
import { allocatePoint, type EvaluationLog, Evaluator, type Point } from './evaluator.js';
import { describeOutcome, type Outcome, statusOf } from './outcome.js';
import type { FixedPointProblem } from './problem.js';
import { Refinement } from './refinement.js';
import { isFixedToRounding, ROUNDING, ROUNDING_IN_F, Sensitivity } from './rounding.js';
import { Search } from './search.js';
import type { Task } from './task.js';
import type { FixedPointResult } from './types.js';

/** The fewest evaluations spent on improving a start that has already settled. */
const SETTLED_START_EVALUATIONS = 16;
/** Such a start is near the fixed point if its residual can be halved within this distance, relative to x. */
const NEAR = 2 ** -16;
/** A residual within this factor of one sample of the noise in f is put down to that noise. */
const NOISE_MARGIN = 8;

export function* findFixedPoint<S, V>(space: Space<S, V>, problem: FixedPointProblem): Task<FixedPointResult> {
  const inner = innerProduct(space, problem.weight);
  const log: EvaluationLog<S, V> = { inner, history: [], extrapolations: 0, isStopped: false };
  const evaluator = new Evaluator(problem, log, inner);
  const start = allocatePoint(space);
  space.write(problem.x0, start.x);
  yield* evaluator.evaluate(start, 'iterate');

  const hasImage = start.residualNorm < Infinity;
  const outcome: Outcome<V> = hasImage
    ? yield* new Driver(problem, evaluator, start).run()
    : { code: log.isStopped ? 'stopped' : 'non-finite', point: start };
  const status = statusOf(outcome);
  const residualNorm = hasImage ? evaluator.norm(outcome.point.residual) : Infinity;
  return {
    x: space.read(outcome.point.x),
    converged: status === 'converged',
    status,
    evaluations: log.history.length,
    cycles: log.extrapolations,
    residualNorm,
    history: log.history,
    reason: describeOutcome(outcome, log.history.length, residualNorm),
  };
}

class Driver<S, V> {
  private readonly target: number;
  private readonly search: Search<S, V>;
  private readonly sensitivity: Sensitivity<S, V>;
  /** The least residual when it was last compared with the noise in f. */
  private lastSampledNorm = Infinity;

  constructor(
    private readonly problem: FixedPointProblem,
    private readonly evaluator: Evaluator<S, V>,
    start: Point<V>,
  ) {
    this.target = Math.max(problem.rtol * start.residualNorm, problem.atol);
    this.search = new Search(problem, evaluator.log, evaluator.inner, start);
    this.sensitivity = new Sensitivity(evaluator);
  }

  *run(): Task<Outcome<V>> {
    const { problem, evaluator, search, sensitivity, target } = this;
    const outcome = yield* this.meetNormTest();
    if (!problem.hasDefaultRule || statusOf(outcome) !== 'converged') return outcome;
    const test = new ComponentwiseTest(sensitivity, problem.rtol, search.start, outcome.point);
    if (outcome.code === 'fixed-to-rounding' || test.holds(outcome.point)) return outcome;
    const limit = outcome.code === 'tolerance-met' ? Math.max(target, ROUNDING_IN_F * outcome.point.size) : Infinity;
    return yield* new Refinement(problem, evaluator, test, search, outcome, limit).run();
  }

  private *meetNormTest(): Task<Outcome<V>> {
    const { problem, search, target } = this;
    const { start } = search;
    if (problem.rtol > 0 && start.residualNorm > problem.atol && (yield* isFixedToRounding(this.sensitivity, start))) {
      return { code: 'fixed-to-rounding', point: start };
    }
    const isStartSettled = problem.hasDefaultRule && this.isWithin(start, problem.rtol, ROUNDING_IN_F);
    for (;;) {
      if (search.current.residualNorm <= target) return { code: 'tolerance-met', point: search.current };
      const excuse = problem.hasDefaultRule ? yield* this.excuseNormTest(isStartSettled) : null;
      const isStuck = search.isAtRounding && search.isStalled;
      const outcome = excuse ?? search.interruption ?? (isStuck && { code: 'stuck-at-rounding', point: search.best });
      if (outcome) return outcome;
      yield* search.step();
    }
  }

  /** From a good start, rtol ‖f(x0) - x0‖ may be less than any residual that f can give. */
  private *excuseNormTest(isStartSettled: boolean): Task<Outcome<V> | null> {
    const { search } = this;
    const { start, current, best } = search;
    if (this.isWithin(current, ROUNDING, 0)) return { code: 'fixed-to-rounding', point: current };
    const isStuck = search.isStalled || (search.failure === 'cycle-stalled' && best.residualNorm < start.residualNorm);
    // An earlier answer looks just like a poor start on a large offset, so the run goes on for as long as it gains.
    const isOver = (isStuck && !search.hasLeftBest) || search.interruption?.code === 'out-of-evaluations';
    if (isStartSettled && isOver && this.hasConfirmedStart) return { code: 'close-start', point: best };
    if (!isStuck || search.isDrifting) return null;
    return search.isAtRounding || (yield* this.isNoise(best)) ? { code: 'noise-reached', point: best } : null;
  }

  /** A small residual alone does not show that x0 is near the fixed point: f may just take very short steps. */
  private get hasConfirmedStart(): boolean {
    const { search, evaluator } = this;
    const { start, best } = search;
    if (evaluator.log.history.length < SETTLED_START_EVALUATIONS) return false;
    return 2 * best.residualNorm <= start.residualNorm && search.distance(best, start) <= NEAR * start.size;
  }

  /** Whether each |f(x)_i - x_i| is at most `ofEntry` |x_i| + `ofNorm` ‖x‖. The norms spare most calls the work. */
  private isWithin({ x, residual, residualNorm, size }: Point<V>, ofEntry: number, ofNorm: number): boolean {
    if (residualNorm > (ofEntry + ofNorm) * size) return false;
    const { entrywise } = this.sensitivity;
    const bounds = entrywise.magnitudes(x).map((entry) => ofEntry * entry + ofNorm * size);
    return entrywise.largestRatio(entrywise.magnitudes(residual), bounds) <= 1;
  }

  /** Whether a residual that is small beside x is no more than the noise in f. */
  private *isNoise(point: Point<V>): Task<boolean> {
    const { residualNorm, size, residual } = point;
    if (residualNorm > this.problem.rtol * size || residualNorm >= this.lastSampledNorm) return false;
    this.lastSampledNorm = residualNorm;
    const { entrywise } = this.sensitivity;
    const noise = yield* this.sensitivity.at(point, ROUNDING);
    return (
      noise !== null && entrywise.largest(entrywise.magnitudes(residual)) <= NOISE_MARGIN * entrywise.largest(noise)
    );
  }
}
