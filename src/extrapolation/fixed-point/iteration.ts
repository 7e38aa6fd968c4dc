/** One method from one start: each step is a plain one or an extrapolation. */
import type { InnerProduct } from '../../orthogonal/inner-product.js';
import { copy, subtract } from '../../space/space.js';
import { mpeCombination } from '../mpe.js';
import { rreCombination } from '../rre.js';
import type { Accelerator } from './accelerator.js';
import { Anderson } from './anderson.js';
import { Cycled } from './cycled.js';
import { allocatePoint, copyPoint, type Evaluator, type Point } from './evaluator.js';
import type { Failure } from './outcome.js';
import type { FixedPointMethod, FixedPointProblem } from './problem.js';
import { Progress } from './progress.js';
import { Recovery } from './recovery.js';
import { Safeguard } from './safeguard.js';
import type { Task } from './task.js';

/** A cycle that changes the residual by less than this share has stalled, and so will the next. */
const STALL = 2 ** -44;

function createAccelerator<S, V>(
  inner: InnerProduct<S, V>,
  { name }: FixedPointMethod,
  order: number,
): Accelerator<V> | null {
  if (name === 'none') return null;
  if (name === 'anderson') return new Anderson(inner, order);
  return new Cycled(inner, name === 'mpe' ? mpeCombination : rreCombination, order);
}

interface Guard<S, V> {
  readonly safeguard: Safeguard<S, V>;
  readonly recovery: Recovery<S, V>;
}

export class Iteration<S, V> {
  readonly progress: Progress<S, V>;
  current: Point<V>;
  failure: Failure | null = null;
  private readonly accelerator: Accelerator<V> | null;
  private readonly guard: Guard<S, V> | null = null;
  private next: Point<V>;
  private hasExtrapolated = false;
  /** The plain steps still to take before the accelerator sees an iterate. */
  private plainSteps: number;
  /** The residual norm after the last unguarded cycle. */
  private lastCycleNorm = NaN;
  /** The plain steps that differed from the one before by more than its length, less those that did not. */
  private netAbruptSteps = 0;

  constructor(
    private readonly problem: FixedPointProblem,
    private readonly method: FixedPointMethod,
    readonly evaluator: Evaluator<S, V>,
    start: Point<V>,
  ) {
    const { space } = evaluator;
    this.current = allocatePoint(space);
    this.next = allocatePoint(space);
    this.progress = new Progress(space);
    this.accelerator = createAccelerator(evaluator.inner, method, problem.order);
    this.plainSteps = problem.warmup;
    if (this.accelerator && method.isGuarded) {
      const safeguard = new Safeguard(evaluator, this.progress);
      this.guard = { safeguard, recovery: new Recovery(space, this.progress, safeguard) };
    }
    this.startAt(start);
  }

  /** Whether the plain steps overshoot or turn sharply as a rule: |λ - 1| > 1 for the eigenvalue λ of f' that leads. */
  get isStiff(): boolean {
    return this.netAbruptSteps > 0;
  }

  /** Forgets the iterates so far, and goes on from `start` in the same storage. */
  startAt(start: Point<V>): void {
    copyPoint(this.evaluator.space, start, this.current);
    this.progress.reset(start);
    this.accelerator?.reset();
    this.guard?.recovery.reset(start, this.evaluator.count);
    this.failure = null;
    this.hasExtrapolated = false;
    this.lastCycleNorm = NaN;
  }

  /** Moves to the next iterate, or sets `failure`. */
  *step(): Task<void> {
    yield* this.takeProposal();
    while (this.current.residualNorm === Infinity) {
      // Before the first extrapolation, a restart would only repeat the same steps.
      if (this.hasExtrapolated && (yield* this.recover())) continue;
      this.failure = this.progress.hasDiverged ? 'diverged' : 'non-finite';
      return;
    }
  }

  private *takeProposal(): Task<void> {
    const { accelerator, current, next, guard } = this;
    const proposal = accelerator && this.plainSteps-- <= 0 ? accelerator.propose(current, next.x) : 'plain';
    if (proposal === 'extrapolation' && accelerator) {
      this.hasExtrapolated = true;
      this.evaluator.log.extrapolations++;
      yield* guard ? this.takeGuarded(guard, accelerator.residualToBeat) : this.takeUnguarded();
    } else if (proposal === 'missing' && !guard) {
      this.failure = 'cycle-stalled';
    } else {
      yield* this.moveTo(current.image);
      if (this.problem.methods.length > 1) this.compareSteps();
    }
  }

  /** Uses up the last point, which is no longer needed. */
  private compareSteps(): void {
    const { evaluator, current, next: last } = this;
    if (current.residualNorm === Infinity) return;
    subtract(evaluator.space, last.residual, current.residual, last.residual);
    this.netAbruptSteps += evaluator.norm(last.residual) > last.residualNorm ? 1 : -1;
  }

  /** Takes what the safeguard leaves of the extrapolation, or else the plain step. */
  private *takeGuarded({ safeguard, recovery }: Guard<S, V>, residualToBeat: number): Task<void> {
    const { current, next, evaluator } = this;
    const verdict = yield* safeguard.search(current, next, residualToBeat);
    if (verdict === 'accepted') {
      recovery.saveCheckpoint(current.image);
      this.advance();
      return;
    }
    // The iterates that pointed backward would go on doing so.
    if (verdict === 'backward') this.accelerator?.reset();
    const needsRestart = !this.problem.objective && recovery.needsRestart(current, evaluator.count);
    const hasRestarted = needsRestart && (yield* this.recover());
    if (!hasRestarted && evaluator.mayEvaluate) yield* this.moveTo(current.image);
  }

  /** Takes the extrapolation as it is. */
  private *takeUnguarded(): Task<void> {
    const { evaluator, next, lastCycleNorm } = this;
    if (this.progress.isTooFar(evaluator.norm(next.x), this.current)) {
      this.failure = 'diverged';
      return;
    }
    yield* this.moveTo(next.x);
    // Anderson's method gets over a step that gains nothing.
    if (this.method.name === 'anderson') return;
    this.lastCycleNorm = next.residualNorm;
    if (Math.abs(next.residualNorm - lastCycleNorm) <= STALL * lastCycleNorm) this.failure = 'cycle-stalled';
  }

  /** Whether the run has started again from an earlier iterate. */
  private *recover(): Task<boolean> {
    const restart = this.evaluator.mayEvaluate ? this.guard?.recovery.restart() : null;
    if (!restart) return false;
    this.accelerator?.reset();
    this.plainSteps = restart.plainSteps;
    yield* this.moveTo(restart.x);
    return true;
  }

  private *moveTo(x: V): Task<void> {
    if (x !== this.next.x) copy(this.evaluator.space, x, this.next.x);
    yield* this.evaluator.evaluate(this.next, 'iterate');
    this.advance();
  }

  private advance(): void {
    [this.current, this.next] = [this.next, this.current];
    this.progress.record(this.current);
    this.guard?.recovery.record(this.current, this.evaluator.count);
  }
}
