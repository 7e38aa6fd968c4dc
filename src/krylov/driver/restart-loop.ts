/** Runs the cycles of any method, and decides how the run ends. It trusts recomputed residuals only. */
import { type Cycle, type Failure, type MethodDefinition, NON_FINITE, type Step } from '../method.js';
import type { Approximation } from './approximation.js';
import { limitReached, reportStep } from './monitor.js';
import type { Problem } from './problem.js';

/** A cycle that changes the residual by less than this share has stalled, and so will the next. */
const STALL = 2 ** -44;
/** A true residual this many times its estimate shows that rounding has parted the two. */
const DRIFT = 2;
/** How many cycles in a row may be spoilt by rounding. */
const PATIENCE = 3;
/** How many times the first residual counts as divergence. */
const DIVERGENCE = 1e10;

/** How a cycle ended. `claimed` and `actual` are the estimated and true residuals in the method's own norm. */
interface CycleEnd {
  claimed: number;
  actual: number;
  isStalled: boolean;
  failure?: Failure;
}

export class RestartLoop<S, V> {
  readonly history: number[] = [];
  iterations = 0;
  /** Whether rounding has made a cycle raise the norm that it minimizes, which leaves later iterates in doubt. */
  hasRisen = false;
  private isStopped = false;
  private isTooSlow = false;

  /** `beforeCycle` sees the residual from which each cycle starts. */
  constructor(
    private readonly method: MethodDefinition,
    private readonly problem: Problem,
    private readonly cycle: Cycle<V>,
    private readonly approximation: Approximation<S, V>,
    private readonly beforeCycle: (residual: V) => void,
  ) {}

  /** Null if the stopping rule ended the run. */
  run(normOfB: number): Failure | null {
    const { norm } = this.approximation.assessment;
    const failure = Number.isFinite(norm + normOfB) ? this.restartUntilDone() : NON_FINITE;
    if (this.history.length === 0) this.history.push(norm);
    return failure;
  }

  private restartUntilDone(): Failure | null {
    const { approximation } = this;
    const first = approximation.assessment;
    if (first.norm === 0) return null;
    for (let spoiltCycles = 0; spoiltCycles < PATIENCE; ) {
      const { bestMerit } = approximation;
      const start = this.startCycle();
      if (approximation.assessment.isDone) return null;
      if (!Number.isFinite(start)) return NON_FINITE;
      const early = this.limitReached();
      if (early || start === 0) return early ?? { code: 'singular-preconditioner' };

      const { claimed, actual, isStalled, failure } = this.runCycle(start);
      const { merit, lowerMerit, isDone, pass } = approximation.assessment;
      if (isDone) return null;
      if (failure === NON_FINITE) return failure;
      this.hasRisen ||= this.method.minimizes && actual > DRIFT * start;
      const hasImproved = merit < bestMerit * (1 - STALL);
      const end = this.limitReached() ?? (failure?.mayRestart && hasImproved ? undefined : failure);
      if (end) return end;
      if (isStalled) return { code: 'stalled' };
      if (lowerMerit > DIVERGENCE * first.merit) return { code: 'diverged' };
      const isSpoilt = actual > DRIFT * claimed || (this.method.minimizes && actual >= start);
      // An iterate that passes is not worth more cycles for small gains.
      if (pass === 'converged' && isSpoilt && !(DRIFT * merit < bestMerit)) break;
      if (hasImproved) spoiltCycles = 0;
      else if (isSpoilt) spoiltCycles++;
    }
    return { code: 'at-rounding' };
  }

  private startCycle(): number {
    this.beforeCycle(this.approximation.residual);
    const start = this.cycle.start(this.approximation.residual);
    if (this.history.length === 0) this.history.push(start);
    return start;
  }

  private runCycle(start: number): CycleEnd {
    const { approximation, cycle } = this;
    const length = this.problem.settings.restart ?? this.method.defaultRestart;
    // The estimate at which the true residual is worth a look: it should then meet the target, or rounding has won.
    let goal = start * Math.max(approximation.assessment.remaining, Number.EPSILON / 2);
    for (let steps = 1; ; steps++) {
      const { estimate, isLast, failure } = this.takeStep(goal);
      const isOver = isLast || failure !== undefined || steps >= length || this.limitReached() !== undefined;
      if (!isOver && estimate > goal) continue;

      const proposal = approximation.propose(cycle, failure !== undefined && !this.limitReached());
      if (proposal === 'no correction') return { claimed: start, actual: start, isStalled: true, failure };
      if (proposal === 'overflow') return { claimed: estimate, actual: NaN, isStalled: false, failure: NON_FINITE };
      const { norm, isDone, remaining } = proposal;
      const actual = !isDone && norm < Infinity ? cycle.measure(approximation.residual) : norm;
      if (isOver || isDone || !(actual <= DRIFT * estimate)) {
        approximation.accept();
        const isStalled = this.method.minimizes && estimate >= start * (1 - STALL);
        return { claimed: estimate, actual, isStalled, failure: Number.isFinite(actual) ? failure : NON_FINITE };
      }
      // The estimate is right, but in another norm than the target. Keep the Krylov space and aim lower.
      goal = (estimate / 2) * Math.max(Math.min(remaining, 1), Number.EPSILON);
    }
  }

  private takeStep(goal: number): Step {
    const step = this.cycle.step();
    if (Number.isNaN(step.estimate)) return step;
    const { onIteration, isTooSlow } = this.problem.monitor;
    this.iterations++;
    this.history.push(step.estimate);
    if (onIteration) this.report(step.estimate);
    this.isTooSlow = isTooSlow?.(step.estimate, goal) ?? false;
    return step;
  }

  private report(residualNorm: number): void {
    const preview = () => this.approximation.preview(this.cycle);
    this.isStopped = reportStep(this.problem.monitor, this.iterations, residualNorm, preview);
  }

  private limitReached(): Failure | undefined {
    const limit = limitReached(this.problem.monitor, this.iterations, this.isStopped);
    return limit ?? (this.isTooSlow ? { code: 'too-slow' } : undefined);
  }
}
