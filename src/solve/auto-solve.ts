/** One right-hand side, solved by as many attempts as it takes. */
import { type Checkpoint, checkpointUntil } from '../checkpoint.js';
import { type Preparation, runPrepared, untilOutOfTime } from '../krylov/driver/linear-solver.js';
import type { Problem } from '../krylov/driver/problem.js';
import type { Strictness } from '../krylov/driver/row-scaled-rule.js';
import { ROUNDING } from '../krylov/driver/row-scaling.js';
import { isConverged, type Solution } from '../krylov/driver/solution.js';
import { type Diagnosis, type Outcome, statusOf, type WarningFacts } from '../outcome/outcome.js';
import type { IterationCallback } from '../space/status.js';
import { largestModulus, normOf } from '../sparse/magnitudes.js';
import type { Vector } from '../sparse/vector.js';
import { type Attempt, AttemptLog } from './attempt-log.js';
import { ConvergenceRate, type Patience } from './convergence-rate.js';
import { METHODS } from './methods.js';
import { scalesWithoutNoise } from './noise-rows.js';
import { type Configuration, pairingOf } from './plan/configuration.js';
import type { Plan } from './plan/plan.js';

/** No preconditioner is worth building to get below this relative residual, once rounding has stopped an attempt. */
const FULL_ACCURACY = 2 ** -44;
/** Above this relative residual, rounding is a symptom of singularity and not the cause of failure. */
const SOME_ACCURACY = 1e-4;
/** On a system with no solution, GMRES goes on for as long as it halves the residual in 10,000 steps or so. */
const LEAST_SQUARES_PATIENCE: Patience = { grace: 90, steps: 3e5 };
const UNPRECONDITIONED: Configuration = { method: 'gmres', preconditioner: { type: 'none' } };

interface AttemptOptions extends Partial<Preparation> {
  readonly x0: Vector | null;
  readonly patience?: Patience | null;
  /** Null for the textbook rule. */
  readonly strictness?: Strictness | null;
  readonly maxIterations?: number;
}

export class AutoSolve {
  private readonly log = new AttemptLog();
  /** The rounding level of the last attempt, if its residual had come down to it. */
  private floor: number | null = null;

  /** `watch` hears of the progress of each set-up. */
  constructor(
    private readonly plan: Plan,
    private readonly problem: Problem,
    private readonly watch?: Checkpoint,
  ) {}

  run(): Solution {
    const last = this.tryCandidates();
    const isDoubtful = this.hasFallenShort(last)
      ? this.plan.hasTriedThreshold && last.merit > FULL_ACCURACY
      : this.mayRestOnNoise(last);
    return this.conclude(isDoubtful && this.plan.mayRetreat ? this.retreatFrom(last) : last);
  }

  /** Goes through the candidates until an attempt settles the matter, and returns that one. */
  private tryCandidates(): Attempt {
    const { plan, problem, log } = this;
    const checkpoint = checkpointUntil(problem.monitor.deadline, this.watch);
    for (let x0 = problem.x0; ; ) {
      const phase = untilOutOfTime(() => plan.prepare(checkpoint, log.setbacks));
      const attempt = this.attempt(plan.configuration, { x0, phase, patience: plan.patience });
      const hasFallenShort = this.hasFallenShort(attempt);
      if (hasFallenShort && !log.hasOffers) log.offer(this.standStill());
      log.offer(attempt);
      if (!hasFallenShort || this.isBeyondDoubles(attempt) || !plan.canAdvance(attempt)) return attempt;
      // An x so large that its rounding would put the tolerance out of reach is no place to start from.
      const isModest = attempt.rounding <= Math.max(problem.tolerance.rtol, FULL_ACCURACY);
      if (isModest && log.best('merit') === attempt) x0 = attempt.x;
      this.giveUp(attempt);
      plan.advance(attempt);
    }
  }

  /**
   * On a matrix that is singular to working precision, factors make x grow along the null space. Plain GMRES keeps x
   * small, and reaches the tolerance or else the least residual.
   */
  private retreatFrom(last: Attempt): Attempt {
    const { plan, problem, log } = this;
    const patience = plan.singularity ? LEAST_SQUARES_PATIENCE : plan.patienceWith(UNPRECONDITIONED);
    const plain = this.attempt(UNPRECONDITIONED, { x0: problem.x0, patience, strictness: null, isBypassed: true });
    const scales = (plan.system.rows && scalesWithoutNoise(plan.system.rows, problem.b)) ?? undefined;
    const judged = this.attempt(UNPRECONDITIONED, {
      x0: plain.x,
      patience,
      strictness: { ...this.strictness, scales },
      maxIterations: isConverged(plain) ? undefined : 0,
      isBypassed: true,
    });
    const retreat = isConverged(plain) ? judged : { ...judged, outcome: plain.outcome };
    log.offer(retreat);
    const status = statusOf(retreat.outcome.ending);
    const isInterrupted = !isConverged(last) && (status === 'stopped' || status === 'time-limit');
    if (this.best() !== retreat && !isInterrupted) return last;
    this.giveUp(last);
    return retreat;
  }

  private attempt(configuration: Configuration, options: AttemptOptions): Attempt {
    const { problem, plan, log } = this;
    const { x0, patience, phase, isBypassed, strictness = this.strictness } = options;
    const rate = patience && new ConvergenceRate(patience);
    const [before, report] = [log.iterations, problem.monitor.onIteration];
    const onIteration: IterationCallback | null =
      report && ((info) => report({ ...info, iteration: before + info.iteration }));
    const part: Problem = {
      ...problem,
      x0,
      settings: { ...problem.settings, restart: problem.settings.restart ?? configuration.restart ?? null },
      monitor: {
        ...problem.monitor,
        maxIterations: options.maxIterations ?? problem.monitor.maxIterations - before,
        onIteration,
        isTooSlow: rate ? (estimate, goal) => rate.isTooSlow(estimate, goal) : undefined,
      },
    };
    const preparation = { asked: configuration.preconditioner, phase, isBypassed };
    const run = runPrepared(METHODS[configuration.method], plan.system, part, preparation, strictness ?? undefined);
    const { rows } = plan.system;
    const isClean = run.outcome.ending.code === 'converged';
    const attempt: Attempt = {
      ...run,
      configuration: { ...configuration, preconditioner: run.preconditioner },
      // Only attempts that fail are compared by these two.
      size: isClean ? NaN : largestModulus(run.x),
      rounding: rows && !isClean ? (ROUNDING * normOf(rows.termSizes(run.x))) / normOf(problem.b) : 0,
      rate: rate?.bitsPerStep ?? 0,
    };
    log.record(attempt);
    return attempt;
  }

  private get strictness(): Strictness {
    return { aim: Infinity, mayExcuse: !this.plan.singularity };
  }

  /** The result of no step at all, which any attempt has to beat. */
  private standStill(): Attempt {
    return this.attempt(UNPRECONDITIONED, { x0: this.problem.x0, maxIterations: 0, isBypassed: true });
  }

  private giveUp({ configuration, outcome, iterations }: Attempt): void {
    this.log.setbacks.push({
      code: 'fell-short',
      pairing: pairingOf(configuration),
      ending: outcome.ending,
      iterations,
    });
  }

  /** Whether it ended in a way that another method or preconditioner might mend. */
  private hasFallenShort({ outcome, preconditioner }: Attempt): boolean {
    const status = statusOf(outcome.ending);
    // A NaN from the user's own function would only come again.
    if (status === 'non-finite') return this.plan.system.rows !== null && typeof preconditioner !== 'function';
    return status === 'stagnated' || status === 'breakdown' || status === 'diverged';
  }

  /** A row of noise, taken for an equation, can make x so large that rounding excuses the plain test. */
  private mayRestOnNoise({ outcome }: Attempt): boolean {
    const { rows } = this.plan.system;
    return outcome.ending.code === 'plain-test-excused' && rows !== null && !!scalesWithoutNoise(rows, this.problem.b);
  }

  /** An x made large by a poor preconditioner also stops at its rounding level. Only the solution's level comes twice. */
  private isBeyondDoubles({ merit, rounding }: Attempt): boolean {
    const before = this.floor;
    this.floor = merit <= Math.min(Math.max(8 * rounding, FULL_ACCURACY), SOME_ACCURACY) ? rounding : null;
    if (this.floor === null) return false;
    return merit <= FULL_ACCURACY || (before !== null && Math.abs(rounding / before - 1) < 0.01);
  }

  private best(): Attempt {
    return this.log.best(this.plan.singularity ? 'residualNorm' : 'merit');
  }

  private conclude(last: Attempt): Solution {
    const { plan, log } = this;
    const { x, residualNorm, relativeResidual, backwardError, merit } = this.best();
    const { ending } = last.outcome;
    const warnings: WarningFacts[] = [...last.outcome.warnings];
    if (plan.singularity) warnings.push({ code: 'singular', isSolved: isConverged(last) });
    const motive = last.configuration.motive ?? 'earlier-solves';
    const outcome: Outcome = plan.isFixed
      ? { ending, warnings }
      : {
          ending,
          warnings,
          choice: { pairing: pairingOf(last.configuration), motive, setbacks: log.setbacks },
          diagnosis: this.hasFallenShort(last) && ending.code !== 'non-finite' ? this.diagnose(merit) : undefined,
        };
    const { iterations, operatorCalls, history } = log;
    const { method, preconditioner } = last;
    const figures = { residualNorm, relativeResidual, backwardError, errorEstimate: null };
    return { x, ...figures, iterations, operatorCalls, history, method, preconditioner, outcome };
  }

  private diagnose(merit: number): Diagnosis | undefined {
    const { singularity, isComplete, hasTriedThreshold } = this.plan;
    const isAtRounding = this.floor !== null;
    if (singularity && !(isAtRounding && merit < 1e-12)) return { code: 'no-solution', singularity };
    if (isAtRounding) return { code: 'beyond-doubles' };
    if (isComplete) return { code: 'complete-factors-failed' };
    return hasTriedThreshold ? { code: 'factors-too-large' } : undefined;
  }
}
