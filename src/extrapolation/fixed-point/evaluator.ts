/** Calls the user's functions, each time on a new copy of x, and keeps the record. */
import { invalid } from '../../errors.js';
import type { InnerProduct } from '../../orthogonal/inner-product.js';
import { checkReturned } from '../../space/operator.js';
import { copy, type Space, subtract } from '../../space/space.js';
import { mapParts } from '../../sparse/vector.js';
import type { FixedPointProblem, UserFunction } from './problem.js';
import type { Task } from './task.js';

/** An x and what an evaluation tells of it. */
export interface Point<V> {
  readonly x: V;
  /** f(x) */
  readonly image: V;
  /** f(x) - x */
  readonly residual: V;
  /** ‖f(x) - x‖, or Infinity where f failed. */
  residualNorm: number;
  /** ‖x‖ */
  size: number;
}

export function allocatePoint<S, V>(space: Space<S, V>): Point<V> {
  return { x: space.allocate(), image: space.allocate(), residual: space.allocate(), residualNorm: NaN, size: NaN };
}

export function copyPoint<S, V>(space: Space<S, V>, point: Point<V>, out: Point<V>): void {
  copy(space, point.x, out.x);
  copy(space, point.image, out.image);
  copy(space, point.residual, out.residual);
  out.residualNorm = point.residualNorm;
  out.size = point.size;
}

export function clonePoint<S, V>(space: Space<S, V>, point: Point<V>): Point<V> {
  const clone = allocatePoint(space);
  copyPoint(space, point, clone);
  return clone;
}

/** What the evaluators of one call share. */
export interface EvaluationLog<S, V> {
  /** The caller's norm, in which `history` is kept. */
  readonly inner: InnerProduct<S, V>;
  readonly history: number[];
  extrapolations: number;
  /** Whether onIteration has returned false. */
  isStopped: boolean;
}

/** A trial may lie outside the domain of the user's functions, so what they throw there only rejects it. */
export type Visit = 'iterate' | 'trial';

const THREW = Symbol('threw');

export class Evaluator<S, V> {
  readonly space: Space<S, V>;
  /** Its own evaluations. */
  count = 0;

  /** Points are measured by `inner`. With `visits` as 'trial', every point counts as one. */
  constructor(
    private readonly problem: FixedPointProblem,
    readonly log: EvaluationLog<S, V>,
    readonly inner: InnerProduct<S, V>,
    private readonly visits: Visit = 'iterate',
  ) {
    this.space = inner.space;
  }

  get mayEvaluate(): boolean {
    return !this.log.isStopped && this.log.history.length < this.problem.maxEvaluations;
  }

  /** Infinity where x is not finite. */
  norm(x: V, inner = this.inner): number {
    const norm = this.space.arithmetic.real(inner.norm(x));
    return Number.isNaN(norm) ? Infinity : norm;
  }

  /** Sets the norms of a point from its vectors. */
  measure(point: Point<V>): void {
    point.residualNorm = this.norm(point.residual);
    point.size = this.norm(point.x);
  }

  /** Fills in `point` from its x. */
  *evaluate(point: Point<V>, visit: Visit): Task<void> {
    const { space, log } = this;
    const returned = yield* this.call(this.problem.f, point.x, visit);
    point.residualNorm = Infinity;
    if (returned !== THREW) {
      space.write(checkReturned('f', returned, space.part?.space ?? space), point.image);
      subtract(space, point.image, point.x, point.residual);
      this.measure(point);
    }
    const isMeasured = this.inner === log.inner || returned === THREW;
    const residualNorm = isMeasured ? point.residualNorm : this.norm(point.residual, log.inner);
    this.count++;
    log.history.push(residualNorm);
    if (this.problem.onIteration) yield* this.report(point.x, residualNorm);
  }

  /** NaN where there is no objective, or it has no finite value. */
  *objective(x: V, visit: Visit): Task<number> {
    const { objective } = this.problem;
    const value = objective ? yield* this.call(objective, x, visit) : NaN;
    if (value === THREW) return NaN;
    if (typeof value !== 'number') throw invalid('The result of objective', 'a number', value);
    return Number.isFinite(value) ? value : NaN;
  }

  private *call(callback: UserFunction, x: V, visit: Visit): Task<unknown> {
    const argument = this.space.read(x);
    try {
      return yield () => callback(argument);
    } catch (error) {
      if (visit === 'iterate' && this.visits === 'iterate') throw error;
      return THREW;
    }
  }

  private *report(x: V, residualNorm: number): Task<void> {
    const { onIteration } = this.problem;
    const entries = this.space.read(x);
    const iterate = () => mapParts(entries, (part) => part.slice());
    const info = { iteration: this.log.history.length, residualNorm, iterate };
    this.log.isStopped = (yield () => onIteration?.(info)) === false;
  }
}
