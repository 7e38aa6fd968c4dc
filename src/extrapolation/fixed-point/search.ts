/**
 * The search for a fixed point in one norm, by one method or by several in turn. Each method has its own iterates, and
 * goes on where it paused unless another has come clearly closer.
 */
import type { InnerProduct } from '../../orthogonal/inner-product.js';
import { subtract } from '../../space/space.js';
import { clonePoint, copyPoint, type EvaluationLog, Evaluator, type Point } from './evaluator.js';
import { Iteration } from './iteration.js';
import type { Failure, Outcome } from './outcome.js';
import type { FixedPointProblem } from './problem.js';
import { ROUNDING_IN_F } from './rounding.js';
import type { Task } from './task.js';

/** The fewest evaluations without a gain that show a residual to be stuck. */
const PATIENCE = 20;
/** A method keeps its turn while its least residual falls by this factor within its patience. */
const GAIN = 4;
/** The first method keeps its turn while its residuals rise, until its patience has grown to this. */
const RISE_PATIENCE = 256;
/** A method takes over the best iterate of another if that has a residual this many times smaller than its own. */
const LEAD = 2;
/** Iterates that have moved this many times the length of a step have not just jittered. */
const DRIFT_STEPS = 5;
/** Steps whose lengths agree to this share count as equal. */
const STEADY = 2 ** -6;

interface Turn<S, V> {
  readonly iteration: Iteration<S, V>;
  /** In evaluations. It doubles each time that it runs out. */
  patience: number;
  /** The least residual when it last gained, and its evaluations up to then. */
  lastGain: { residualNorm: number; evaluation: number };
}

export class Search<S, V> {
  readonly start: Point<V>;
  private readonly evaluator: Evaluator<S, V>;
  /** Of the methods that have begun. */
  private readonly turns: Turn<S, V>[] = [];
  private turn: Turn<S, V>;
  /** The method that found the least residual, and the length of the history then. */
  private leader: { iteration: Iteration<S, V>; evaluation: number };
  private firstEvaluation: number;
  private difference?: V;

  constructor(
    private readonly problem: FixedPointProblem,
    private readonly log: EvaluationLog<S, V>,
    inner: InnerProduct<S, V>,
    start: Point<V>,
  ) {
    this.evaluator = new Evaluator(problem, log, inner);
    this.start = clonePoint(inner.space, start);
    this.evaluator.measure(this.start);
    this.turn = this.begin(this.evaluator, this.start);
    this.firstEvaluation = log.history.length;
    this.leader = { iteration: this.turn.iteration, evaluation: this.firstEvaluation };
  }

  get current(): Point<V> {
    return this.turn.iteration.current;
  }

  /** The iterate with the least residual. */
  get best(): Point<V> {
    return this.leader.iteration.progress.best;
  }

  /** That of the first method, once all have failed. */
  get failure(): Failure | null {
    const { turns } = this;
    const haveAllFailed = turns.every(({ iteration }) => iteration.failure);
    return haveAllFailed && !this.mayBeginAnother ? turns[0].iteration.failure : null;
  }

  get isAtRounding(): boolean {
    return this.best.residualNorm <= ROUNDING_IN_F * this.best.size;
  }

  /** Whether the least residual has stopped falling. A run that was slow to get here is given longer. */
  get isStalled(): boolean {
    const { evaluation, iteration } = this.leader;
    // The leading method may only be waiting for its turn.
    if (!iteration.failure && iteration.progress.stepsSinceBest <= this.problem.order + 1) return false;
    const patience = PATIENCE + 2 * this.problem.order + (evaluation - this.firstEvaluation + 1) / 8;
    return this.log.history.length - evaluation >= patience;
  }

  /** Whether the leading method has moved many steps' length from its best iterate, as noise alone would not make it. */
  get hasLeftBest(): boolean {
    const { current } = this.leader.iteration;
    return this.distance(current, this.best) > DRIFT_STEPS * current.residualNorm;
  }

  /** Whether it has done so by steps that do not change, as under x + 1. */
  get isDrifting(): boolean {
    const least = this.best.residualNorm;
    return this.leader.iteration.current.residualNorm - least <= STEADY * least && this.hasLeftBest;
  }

  distance(a: Point<V>, b: Point<V>): number {
    const { evaluator } = this;
    this.difference ??= evaluator.space.allocate();
    subtract(evaluator.space, a.x, b.x, this.difference);
    return evaluator.norm(this.difference);
  }

  /** How the search ends, if it cannot take another step. */
  get interruption(): Outcome<V> | null {
    const { best, current, failure, problem } = this;
    const last = current.residualNorm < Infinity ? current : best;
    if (this.log.isStopped) return { code: 'stopped', point: last };
    if (failure === 'cycle-stalled' && this.isAtRounding) return { code: 'stuck-at-rounding', point: best };
    if (failure) return { code: failure, point: best };
    if (this.evaluator.mayEvaluate) return null;
    // Where the residual guards a run, its last iterate may be far from its best.
    const [{ name, isGuarded }] = problem.methods;
    const isGuardedByResidual = isGuarded && name !== 'none' && !problem.objective;
    return { code: 'out-of-evaluations', point: isGuardedByResidual || this.turns.length > 1 ? best : last };
  }

  /** Starts again from `start`, as is needed once the weights of the norm have changed. */
  restart(start: Point<V>): void {
    const { evaluator, log, turns } = this;
    copyPoint(evaluator.space, start, this.start);
    evaluator.measure(this.start);
    for (const turn of turns) {
      turn.iteration.startAt(this.start);
      this.noteGain(turn);
    }
    this.firstEvaluation = this.leader.evaluation = log.history.length;
  }

  *step(): Task<void> {
    if (this.isTurnOver) this.passTurn();
    const { turn } = this;
    const { iteration } = turn;
    const leastBefore = this.best.residualNorm;
    yield* iteration.step();
    const { residualNorm } = iteration.progress.best;
    if (residualNorm < leastBefore) this.leader = { iteration, evaluation: this.log.history.length };
    if (GAIN * residualNorm <= turn.lastGain.residualNorm) this.noteGain(turn);
  }

  /** Without its safeguard a method may find a spurious fixed point, so it begins only if the plain steps are of no use. */
  private get mayBeginAnother(): boolean {
    const method = this.problem.methods.at(this.turns.length);
    if (!method || !this.evaluator.mayEvaluate) return false;
    return method.isGuarded || this.isStiff;
  }

  private get isStiff(): boolean {
    return this.turns.some(({ iteration }) => iteration.isStiff);
  }

  /** Whether a method follows the plain iterates through larger residuals, as it must to leave a saddle point. */
  private isRising({ progress, failure }: Iteration<S, V>): boolean {
    return !failure && !this.isStiff && progress.stepsSinceBest > 2 * (this.problem.order + 1);
  }

  private get isTurnOver(): boolean {
    const { iteration, patience, lastGain } = this.turn;
    return iteration.failure !== null || iteration.evaluator.count - lastGain.evaluation >= patience;
  }

  private passTurn(): void {
    const { turn, turns, problem } = this;
    // On a map that is not stiff, the later methods get longer turns only by taking the lead.
    if (turn === turns[0] || this.isStiff || turn.iteration === this.leader.iteration) turn.patience *= 2;
    this.noteGain(turn);
    if (turn === turns[0] && turn.patience < RISE_PATIENCE && this.isRising(turn.iteration)) return;
    const { start, best } = this;
    if (this.mayBeginAnother) {
      // The first method may never come where this one does, so an exception there does not end the run.
      const evaluator = new Evaluator(problem, this.log, this.evaluator.inner, 'trial');
      // On a stiff map a smaller residual need not be a better place to go on from.
      this.turn = this.begin(evaluator, this.isStiff ? start : best);
      return;
    }
    const waiting = [...turns.slice(turns.indexOf(turn) + 1), ...turns];
    this.turn = waiting.find(({ iteration }) => !iteration.failure) ?? turn;
    const { iteration } = this.turn;
    const isBehind = LEAD * best.residualNorm <= iteration.progress.best.residualNorm;
    if (isBehind && !this.isStiff && !this.isRising(iteration)) {
      iteration.startAt(best);
      this.noteGain(this.turn);
    }
  }

  private begin(evaluator: Evaluator<S, V>, start: Point<V>): Turn<S, V> {
    const { problem, turns } = this;
    const turn = {
      iteration: new Iteration(problem, problem.methods[turns.length], evaluator, start),
      patience: PATIENCE + 2 * problem.order,
      lastGain: { residualNorm: start.residualNorm, evaluation: problem.warmup },
    };
    turns.push(turn);
    return turn;
  }

  private noteGain(turn: Turn<S, V>): void {
    const { progress, evaluator } = turn.iteration;
    const evaluation = Math.max(evaluator.count, this.problem.warmup);
    turn.lastGain = { residualNorm: progress.best.residualNorm, evaluation };
  }
}
