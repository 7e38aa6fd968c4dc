/** What the iterates of one method have shown so far. */
import type { Space } from '../../space/space.js';
import { allocatePoint, copyPoint, type Point } from './evaluator.js';
import { ROUNDING_IN_F } from './rounding.js';

/** How many times the first residual counts as divergence, in a run that fails. */
const DIVERGENCE = 1e10;

export class Progress<S, V> {
  /** The iterate with the least residual. */
  readonly best: Point<V>;
  stepsSinceBest = 0;
  private firstNorm = NaN;
  private lastFiniteNorm = NaN;
  /** ‖x‖ when it last doubled. */
  private recordSize = NaN;

  constructor(private readonly space: Space<S, V>) {
    this.best = allocatePoint(space);
  }

  reset(start: Point<V>): void {
    copyPoint(this.space, start, this.best);
    this.firstNorm = this.lastFiniteNorm = start.residualNorm;
    this.recordSize = start.size;
    this.stepsSinceBest = 0;
  }

  get hasDiverged(): boolean {
    return this.lastFiniteNorm > DIVERGENCE * this.firstNorm;
  }

  record(point: Point<V>): void {
    if (point.residualNorm === Infinity) return;
    this.lastFiniteNorm = point.residualNorm;
    if (point.size > 2 * this.recordSize) this.recordSize = point.size;
    this.stepsSinceBest++;
    if (point.residualNorm >= this.best.residualNorm) return;
    copyPoint(this.space, point, this.best);
    this.stepsSinceBest = 0;
  }

  /**
   * Whether a step from `from` to an x of this size goes so far out that rounding could hide the residual, as
   * x + 1 == x does at 1e16. A small residual there would prove nothing.
   */
  isTooFar(size: number, from: Point<V>): boolean {
    return size > 2 * this.recordSize && ROUNDING_IN_F * size > from.residualNorm;
  }
}
