/** Decides whether an extrapolation may stand, and shortens one that may not. */
import { subtract } from '../../space/space.js';
import { allocatePoint, type Evaluator, type Point } from './evaluator.js';
import type { Progress } from './progress.js';
import { ROUNDING_IN_F } from './rounding.js';
import type { Task } from './task.js';

/** How often a step is halved at most, and how many of those trials may cost an evaluation of f. */
const MAX_HALVINGS = 10;
const MAX_EVALUATIONS = 4;
/** Values of the objective that agree to this share may differ by rounding alone. */
const TIE = 2 ** -46;
/** How far from a straight line the residuals of an affine map may lie, beside their size. */
const AFFINE_TOLERANCE = 2 ** -20;
/** Where along a step f is tested for being affine: off the middle, where an odd function would pass. */
const PROBE = 3 / 8;

export class Safeguard<S, V> {
  /**
   * Whether a step may go against f(x) - x. Such a step heads for a fixed point that repels the plain iteration: a
   * spurious one as a rule, like an empty component of a mixture, but the only one if that iteration diverges.
   */
  allowsBackward = false;
  /** Null until tested. */
  private isAffine: boolean | null = null;

  constructor(
    private readonly evaluator: Evaluator<S, V>,
    private readonly progress: Progress<S, V>,
  ) {}

  /** `trial` comes with the extrapolation as its x. If accepted, it has been made the point that follows `from`. */
  *search(from: Point<V>, trial: Point<V>, residualToBeat: number): Task<'accepted' | 'dropped' | 'backward'> {
    const { evaluator } = this;
    if (this.progress.isTooFar(evaluator.norm(trial.x), from)) return 'dropped';
    const level = yield* evaluator.objective(from.image, 'iterate');
    if (Number.isNaN(level) && !this.allowsBackward && this.isBackward(from, trial)) {
      this.isAffine ??= yield* this.isAffineAlong(from, trial);
      if (!this.isAffine) return 'backward';
      this.allowsBackward = true;
      return trial.residualNorm < residualToBeat ? 'accepted' : 'dropped';
    }
    return (yield* this.backtrack(from, trial, residualToBeat, level)) ? 'accepted' : 'dropped';
  }

  /** Moves the trial halfway to the plain iterate until it is better. `level` is the objective there, or NaN. */
  private *backtrack(from: Point<V>, trial: Point<V>, residualToBeat: number, level: number): Task<boolean> {
    const { evaluator } = this;
    const { space } = evaluator;
    const half = space.arithmetic.from(0.5);
    const tie = TIE * Math.abs(level);
    const limit = evaluator.count + MAX_EVALUATIONS;
    for (let halvings = 0; halvings <= MAX_HALVINGS && evaluator.count < limit && evaluator.mayEvaluate; halvings++) {
      if (halvings > 0) space.combine([half, half], [trial.x, from.image], trial.x);
      const gain = Number.isNaN(level) ? 0 : level - (yield* evaluator.objective(trial.x, 'trial'));
      if (Number.isNaN(gain) || gain < -tie) continue;
      yield* evaluator.evaluate(trial, 'trial');
      // Where the objective cannot tell, the residual decides.
      if (trial.residualNorm < (gain > tie ? Infinity : residualToBeat)) return true;
    }
    return false;
  }

  private isBackward(from: Point<V>, { x, residual: step }: Point<V>): boolean {
    const { space, inner } = this.evaluator;
    subtract(space, x, from.x, step);
    space.divide(step, space.arithmetic.from(from.residualNorm));
    return space.arithmetic.sign(inner.dots([step], from.residual)[0]) < 0;
  }

  /** Whether f is affine along the step, so that it has no other fixed point to prefer. Evaluates the trial if so. */
  private *isAffineAlong(from: Point<V>, trial: Point<V>): Task<boolean> {
    const { evaluator } = this;
    const { space } = evaluator;
    const probe = allocatePoint(space);
    const shares = [1 - PROBE, PROBE].map((share) => space.arithmetic.from(share));
    space.combine(shares, [from.x, trial.x], probe.x);
    for (const point of [probe, trial]) {
      if (!evaluator.mayEvaluate) return false;
      yield* evaluator.evaluate(point, 'trial');
      if (point.residualNorm === Infinity) return false;
    }
    const deviation = probe.residual;
    space.combine([space.arithmetic.from(-1), ...shares], [deviation, from.residual, trial.residual], deviation);
    return evaluator.norm(deviation) <= AFFINE_TOLERANCE * from.residualNorm + ROUNDING_IN_F * trial.size;
  }
}
