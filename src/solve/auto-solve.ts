/** One right-hand side, solved by as many attempts as it takes. */
import { type Checkpoint, checkpointUntil } from '../checkpoint.js';
import { untilOutOfTime } from '../krylov/driver/linear-solver.js';
import type { Problem } from '../krylov/driver/problem.js';
import type { Strictness } from '../krylov/driver/row-scaled-rule.js';
import { isConverged, type Solution } from '../krylov/driver/solution.js';
import { type Diagnosis, type Outcome, statusOf, type WarningFacts } from '../outcome/outcome.js';
import { isBlank } from '../sparse/vector.js';
import { type Attempt, AttemptLog, isBetter } from './attempt-log.js';
import { type AttemptOptions, runAttempt } from './attempts.js';
import type { Patience } from './convergence-rate.js';
import { withAccurateResidual } from './huge-solution.js';
import { scalesWithoutNoise } from './noise-rows.js';
import { type Configuration, isComplete, pairingOf } from './plan/configuration.js';
import { usualPatience } from './plan/patience.js';
import type { Strategy } from './plan/strategy.js';

/** No preconditioner is worth building to get below this relative residual, once rounding has stopped an attempt. */
const FULL_ACCURACY = 2 ** -44;
/** Above this relative residual, rounding is a symptom of singularity and not the cause of failure. */
const SOME_ACCURACY = 1e-4;
/** Error estimates above which a result draws a warning, and above which A may as well be singular. */
const [FEW_DIGITS, NO_DIGITS] = [1e-4, 0.01];
/** On a system with no solution, GMRES goes on for as long as it halves the residual in 10,000 steps or so. */
const LEAST_SQUARES_PATIENCE: Patience = { grace: 90, steps: 3e5 };
/** Where ‖ |A| |x| ‖ is over 30,000 times ‖b‖, shorter cycles may find a smaller x that does as well. */
const MODEST_ROUNDING = 2 ** -38;
const SHORT_RESTARTS = [8, 2, 1];
const UNPRECONDITIONED: Configuration = { method: 'gmres', preconditioner: { type: 'none' } };
const RETREAT: Configuration = { ...UNPRECONDITIONED, motive: 'singular' };

function isTrivial({ b, tolerance }: Problem, { system }: Strategy): boolean {
  return tolerance.rtol > 0 && tolerance.atol === 0 && system.largestOfParts(Number(!isBlank(b))) === 0;
}

export class AutoSolve {
  private readonly log = new AttemptLog();
  /** The rounding level of the last attempt, if its residual had come down to it. */
  private floor: number | null = null;

  /** `watch` hears of the progress of each set-up. */
  constructor(
    private readonly plan: Strategy,
    private readonly problem: Problem,
    private readonly watch?: Checkpoint,
  ) {}

  run(): Solution {
    const { plan, problem } = this;
    const { method = 'gmres', preconditioner } = plan.constraints;
    if (!preconditioner && isTrivial(problem, plan))
      return this.attempt({ ...UNPRECONDITIONED, method }, { x0: problem.x0, isBypassed: true });
    const last = this.tryCandidates();
    const isDoubtful = this.hasFallenShort(last)
      ? plan.hasFactored && last.merit > FULL_ACCURACY && last.errorEstimate === null && !isConverged(this.best())
      : this.mayRestOnNoise(last);
    const solution = this.conclude(isDoubtful && !preconditioner && method === 'gmres' ? this.retreatFrom(last) : last);
    if (isConverged(last)) plan.review(last);
    return solution;
  }

  /** Goes through the candidates until an attempt settles the matter, and returns that one. */
  private tryCandidates(): Attempt {
    const { plan, problem, log } = this;
    for (let x0 = problem.x0; ; ) {
      const attempt = this.attemptNext(x0);
      const hasFallenShort = this.hasFallenShort(attempt);
      if (hasFallenShort && !log.hasOffers) log.offer(this.judge(problem.x0));
      log.offer(attempt);
      const isShortOfAim =
        isConverged(attempt) &&
        !attempt.isDone &&
        !attempt.isInterrupted &&
        plan.aim(problem.tolerance.isRtolGiven) < Infinity;
      if (!(hasFallenShort ? !this.isBeyondDoubles(attempt) : isShortOfAim) || !plan.canAdvance) return attempt;
      // An x so large that its rounding would put the tolerance out of reach is no place to start from.
      const isModest = attempt.rounding <= Math.max(problem.tolerance.rtol, FULL_ACCURACY);
      if (isModest && log.best('merit') === attempt) x0 = attempt.x;
      this.giveUp(attempt);
      plan.advance(attempt, isShortOfAim);
    }
  }

  /** Sets up what the plan chooses, and runs it. */
  private attemptNext(x0: AttemptOptions['x0']): Attempt {
    const { plan, problem, log } = this;
    const phase = untilOutOfTime(() =>
      plan.prepare(checkpointUntil(problem.monitor.deadline, this.watch), log.setbacks),
    );
    const configuration = plan.configuration ?? { ...UNPRECONDITIONED, method: plan.constraints.method ?? 'gmres' };
    const [{ patience }, isBypassed] = [plan, phase !== undefined];
    const strictness = this.strictness(plan.aim(problem.tolerance.isRtolGiven));
    try {
      return this.checked(this.attempt(configuration, { x0, phase, isBypassed, patience, strictness }));
    } catch (error) {
      plan.abandon(error, log.setbacks);
      return this.attemptNext(x0);
    }
  }

  /** Adds the error estimate. Where that shows A to be singular, a huge x is no ground for excusing a test. */
  private checked(attempt: Attempt): Attempt {
    const { builder, system } = this.plan;
    const { b } = this.problem;
    const [estimator, { rows }, { x, residual, outcome }] = [builder.estimator, system, attempt];
    if (!estimator || !rows || !residual || !isComplete(attempt.configuration)) return attempt;
    const errorEstimate = estimator.estimate(rows, x, b, residual);
    if (errorEstimate >= NO_DIGITS) builder.testSingularity();
    const isExcused = outcome.ending.code === 'plain-test-excused' || outcome.ending.code === 'scaled-test-excused';
    if (errorEstimate < NO_DIGITS || !(isExcused || this.hasFallenShort(attempt))) {
      return { ...attempt, errorEstimate };
    }
    builder.singularity = 'values';
    return isExcused ? { ...attempt, outcome: { ...outcome, ending: { code: 'at-rounding' } } } : attempt;
  }

  /**
   * On a matrix that is singular to working precision, factors make x grow along the null space. Plain GMRES keeps x
   * small, and reaches the tolerance or else the least residual.
   */
  private retreatFrom(last: Attempt): Attempt {
    const { plan, problem, log } = this;
    const patience = plan.builder.singularity
      ? LEAST_SQUARES_PATIENCE
      : usualPatience(UNPRECONDITIONED, plan.system.wholeDimension);
    const plain = this.runPlainGmres(patience);
    const scales = scalesWithoutNoise(plan.system, problem.b) ?? undefined;
    const strictness = { ...this.strictness(), scales };
    // It may fail the scaled test, and yet be the best there is.
    const outcome: Outcome = isConverged(plain) ? { ending: { code: 'stalled' }, warnings: [] } : plain.outcome;
    const stalled = { ...this.judge(plain.x), configuration: RETREAT, outcome };
    const further =
      isConverged(plain) && this.attempt(RETREAT, { x0: plain.x, patience, strictness, isBypassed: true });
    const retreat = further && (isConverged(further) || further.isInterrupted) ? further : stalled;
    log.offer(retreat);
    const status = statusOf(retreat.outcome.ending);
    const isCutShort = !isConverged(last) && (status === 'stopped' || status === 'time-limit');
    if (this.best() !== retreat && !isCutShort) return last;
    if (plan.builder.singularity) log.setbacks.length = 0;
    else this.giveUp(last);
    return retreat;
  }

  /** A cycle that comes to span a null vector divides by rounding noise. Shorter cycles do not get that far. */
  private runPlainGmres(patience: Patience | null): Attempt {
    const { plan, problem } = this;
    const options = { x0: problem.x0, patience, isBypassed: true };
    let best = this.attempt(RETREAT, options);
    if (!plan.builder.singularity || !plan.constraints.mayChooseRestart) return best;
    for (const restart of SHORT_RESTARTS) {
      if (!this.hasFallenShort(best) || best.rounding <= MODEST_ROUNDING) break;
      if (restart >= plan.system.wholeDimension) continue;
      const next = this.attempt({ ...RETREAT, restart }, options);
      if (isBetter(next, best, 'residualNorm')) best = next;
    }
    return best;
  }

  private attempt(configuration: Configuration, options: AttemptOptions): Attempt {
    const { system } = this.plan;
    const attempt = runAttempt(system, this.problem, this.log, configuration, options);
    return withAccurateResidual(attempt, system, this.problem, options.strictness ?? this.strictness());
  }

  /** An attempt of no steps. */
  private judge(x0: AttemptOptions['x0']): Attempt {
    return this.attempt(UNPRECONDITIONED, { x0, maxIterations: 0, strictness: this.strictness(), isBypassed: true });
  }

  private strictness(aim = Infinity): Strictness {
    return { aim, mayExcuse: !this.plan.builder.singularity };
  }

  private giveUp({ configuration, outcome, iterations }: Attempt): void {
    const { ending } = outcome;
    this.log.setbacks.push({ code: 'fell-short', pairing: pairingOf(configuration), ending, iterations });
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
    return outcome.ending.code === 'plain-test-excused' && !!scalesWithoutNoise(this.plan.system, this.problem.b);
  }

  /** An x made large by a poor preconditioner also stops at its rounding level. Only the solution's level comes twice. */
  private isBeyondDoubles({ merit, rounding, errorEstimate }: Attempt): boolean {
    const before = this.floor;
    const isAccurate = merit <= SOME_ACCURACY || (errorEstimate ?? 1) < NO_DIGITS;
    this.floor = isAccurate && merit <= Math.max(8 * rounding, FULL_ACCURACY) ? rounding : null;
    if (this.floor === null) return false;
    return merit <= FULL_ACCURACY || (before !== null && Math.abs(rounding / before - 1) < 0.01);
  }

  private best(): Attempt {
    return this.log.best(this.plan.builder.singularity ? 'residualNorm' : 'merit');
  }

  private conclude(latest: Attempt): Solution {
    const { plan, log } = this;
    const best = this.best();
    const last = isConverged(best) ? best : latest;
    const { x, residualNorm, relativeResidual, backwardError, errorEstimate } = best;
    const { ending } = last.outcome;
    const warnings: WarningFacts[] = [...last.outcome.warnings];
    if (plan.builder.singularity) warnings.push({ code: 'singular', isSolved: isConverged(last) });
    if (!last.isInterrupted && errorEstimate !== null && errorEstimate > FEW_DIGITS) {
      warnings.push({ code: 'ill-conditioned', errorEstimate });
    }
    const { method, preconditioner, configuration } = last;
    const isFree = !(plan.constraints.method && plan.constraints.preconditioner);
    const motive = configuration.motive ?? 'earlier-solves';
    const setbacks = last === latest ? log.setbacks : log.setbacks.slice(0, -1);
    const outcome: Outcome = {
      ending,
      warnings,
      choice: isFree && !ending.phase ? { pairing: pairingOf(configuration), motive, setbacks } : undefined,
      diagnosis: isFree && this.hasFallenShort(last) && ending.code !== 'non-finite' ? this.diagnose(best) : undefined,
    };
    const { iterations, operatorCalls, history } = log;
    return {
      x,
      residualNorm,
      relativeResidual,
      backwardError,
      errorEstimate,
      iterations,
      operatorCalls,
      history,
      method,
      preconditioner,
      outcome,
    };
  }

  private diagnose({ merit }: Attempt): Diagnosis | undefined {
    const { builder, configuration, isTooLarge } = this.plan;
    const { singularity } = builder;
    const isAtRounding = this.floor !== null;
    if (singularity && !(isAtRounding && merit < 1e-12)) return { code: 'no-solution', singularity };
    if (isAtRounding) return { code: 'beyond-doubles' };
    if (configuration && isComplete(configuration)) return { code: 'complete-factors-failed' };
    return isTooLarge ? { code: 'factors-too-large' } : undefined;
  }
}
