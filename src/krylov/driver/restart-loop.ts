/** Runs the cycles of any method, and decides how the run ends. It trusts recomputed residuals only. */
import { KrylovError } from '../../errors.js';
import { hasPassed } from '../deadline.js';
import { type Cycle, type Failure, type MethodDefinition, NON_FINITE, type Step } from '../method.js';
import type { Approximation } from './approximation.js';
import type { Problem } from './problem.js';

/** A cycle that changes the residual by less than this share has stalled, and so will the next. */
const STALL = 2 ** -44;
/** A true residual this many times its estimate shows that rounding has parted the two. */
const DRIFT = 2;
/** How many cycles in a row may be spoilt by rounding. */
const PATIENCE = 3;
/** How many times the first residual counts as divergence. */
const DIVERGENCE = 1e10;

const STOPPED: Failure = { status: 'stopped', cause: 'onIteration returned false.' };
const OUT_OF_TIME: Failure = { status: 'time-limit', cause: 'Raise timeLimit, or go on from this x as x0.' };
const OUT_OF_STEPS: Failure = {
  status: 'max-iterations',
  cause: 'Raise maxIterations, or use a stronger preconditioner.',
};
const STALLED: Failure = {
  status: 'stagnated',
  cause: 'A whole cycle made no progress. Raise restart or use a stronger preconditioner; A may also be singular.',
};
const AT_ROUNDING: Failure = {
  status: 'stagnated',
  cause: 'Rounding keeps the true residual from falling further. Raise rtol, or scale or precondition the system.',
};
const DIVERGED: Failure = {
  status: 'diverged',
  cause: 'The residual grew without bound. Use gmres, or a stronger preconditioner.',
};
const LOST_RESIDUAL: Failure = {
  status: 'breakdown',
  cause: 'The preconditioner is singular: it maps the residual to zero.',
};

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
  private readonly target: number;
  private isStopped = false;

  /** `beforeCycle` sees the residual from which each cycle starts. */
  constructor(
    private readonly method: MethodDefinition,
    private readonly problem: Problem,
    private readonly cycle: Cycle<V>,
    private readonly approximation: Approximation<S, V>,
    private readonly beforeCycle?: (residual: V) => void,
  ) {
    this.target = Math.max(problem.rtol * approximation.normOfB, problem.atol);
  }

  /** Null if the run converged. */
  run(): Failure | null {
    const failure = this.restartUntilDone();
    if (this.history.length === 0) this.history.push(this.approximation.norm);
    return failure;
  }

  private restartUntilDone(): Failure | null {
    const { approximation, target } = this;
    const firstNorm = approximation.norm;
    if (!Number.isFinite(firstNorm + approximation.normOfB)) return NON_FINITE;
    if (firstNorm === 0) return null;
    for (let spoiltCycles = 0; spoiltCycles < PATIENCE; ) {
      const { bestNorm } = approximation;
      const start = this.startCycle();
      if (approximation.norm <= target) return null;
      if (!Number.isFinite(start)) return NON_FINITE;
      const early = this.limitReached() ?? (start === 0 ? LOST_RESIDUAL : undefined);
      if (early) return early;

      const { claimed, actual, isStalled, failure } = this.runCycle(start);
      if (approximation.norm <= target) return null;
      if (failure === NON_FINITE) return failure;
      this.hasRisen ||= this.method.minimizes && actual > DRIFT * start;
      const hasImproved = approximation.norm < bestNorm * (1 - STALL);
      const end = this.limitReached() ?? (failure?.mayRestart && hasImproved ? undefined : failure);
      if (end) return end;
      if (isStalled) return STALLED;
      if (approximation.norm > DIVERGENCE * firstNorm) return DIVERGED;
      if (hasImproved) spoiltCycles = 0;
      else if (actual > DRIFT * claimed || (this.method.minimizes && actual >= start)) spoiltCycles++;
    }
    return AT_ROUNDING;
  }

  private startCycle(): number {
    this.beforeCycle?.(this.approximation.residual);
    const start = this.cycle.start(this.approximation.residual);
    if (this.history.length === 0) this.history.push(start);
    return start;
  }

  private runCycle(start: number): CycleEnd {
    const { approximation, cycle, target } = this;
    const length = this.problem.restart ?? this.method.defaultRestart;
    // The estimate at which the true residual is worth a look: it should then meet the target, or rounding has won.
    let goal = start * Math.max(target / approximation.norm, Number.EPSILON / 2);
    for (let steps = 1; ; steps++) {
      const { estimate, isLast, failure } = this.takeStep();
      const isOver = isLast || failure !== undefined || steps >= length || this.limitReached() !== undefined;
      if (!isOver && estimate > goal) continue;

      const norm = approximation.propose(cycle, failure !== undefined && !this.limitReached());
      if (norm === 'no correction') return { claimed: start, actual: start, isStalled: true, failure };
      if (norm === 'overflow') return { claimed: estimate, actual: NaN, isStalled: false, failure: NON_FINITE };
      const actual = norm > target && norm < Infinity ? cycle.measure(approximation.residual) : norm;
      if (isOver || norm <= target || !(actual <= DRIFT * estimate)) {
        approximation.accept();
        const isStalled = this.method.minimizes && estimate >= start * (1 - STALL);
        return { claimed: estimate, actual, isStalled, failure: Number.isFinite(actual) ? failure : NON_FINITE };
      }
      // The estimate is right, but in another norm than the target. Keep the Krylov space and aim lower.
      goal = (estimate / 2) * Math.max(target / norm, Number.EPSILON);
    }
  }

  private takeStep(): Step {
    const step = this.cycle.step();
    if (Number.isNaN(step.estimate)) return step;
    this.iterations++;
    this.history.push(step.estimate);
    if (this.problem.onIteration) this.report(step.estimate);
    return step;
  }

  private report(residualNorm: number): void {
    let isCurrent = true;
    const iterate = () => {
      if (!isCurrent)
        throw new KrylovError('iterate() was called after onIteration returned. Call it inside the callback.');
      return residualNorm === Infinity ? null : this.approximation.preview(this.cycle);
    };
    const { onIteration } = this.problem;
    try {
      this.isStopped = onIteration?.({ iteration: this.iterations, residualNorm, iterate }) === false;
    } finally {
      isCurrent = false;
    }
  }

  private limitReached(): Failure | undefined {
    const { maxIterations, deadline } = this.problem;
    if (this.isStopped) return STOPPED;
    if (this.iterations >= maxIterations) return OUT_OF_STEPS;
    return hasPassed(deadline) ? OUT_OF_TIME : undefined;
  }
}
