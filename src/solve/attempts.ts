/** Runs the attempts at one right-hand side, under limits and a callback that span them all. */
import { type Preparation, runPrepared } from '../krylov/driver/linear-solver.js';
import type { PreparedSystem } from '../krylov/driver/prepared-system.js';
import type { Problem } from '../krylov/driver/problem.js';
import type { Strictness } from '../krylov/driver/row-scaled-rule.js';
import { ROUNDING } from '../krylov/driver/row-scaling.js';
import type { IterationCallback } from '../space/status.js';
import { largestModulus } from '../sparse/magnitudes.js';
import type { Vector } from '../sparse/vector.js';
import type { Attempt, AttemptLog } from './attempt-log.js';
import { ConvergenceRate, type Patience } from './convergence-rate.js';
import { METHODS } from './methods.js';
import { type Configuration, isComplete } from './plan/configuration.js';

export interface AttemptOptions extends Omit<Preparation, 'asked'> {
  readonly x0: Vector | null;
  readonly patience?: Patience | null;
  /** Without one, the textbook rule applies. */
  readonly strictness?: Strictness;
  readonly maxIterations?: number;
}

export function runAttempt(
  system: PreparedSystem,
  problem: Problem,
  log: AttemptLog,
  configuration: Configuration,
  { x0, patience, strictness, maxIterations, phase, isBypassed }: AttemptOptions,
): Attempt {
  const { settings, monitor } = problem;
  const rate = patience && new ConvergenceRate(patience);
  const [before, report] = [log.iterations, monitor.onIteration];
  const onIteration: IterationCallback | null =
    report && ((info) => report({ ...info, iteration: before + info.iteration }));
  const part: Problem = {
    ...problem,
    x0,
    settings: {
      ...settings,
      restart: settings.restart ?? configuration.restart ?? null,
      // Keeping P⁻¹ v saves a solve, and the residual then falls even where the factors are inexact.
      flexible: settings.flexible || (isComplete(configuration) && settings.side === 'right'),
      // Complete factors leave no small eigenvalue, and a run that bypasses P has other eigenvectors.
      deflation: isComplete(configuration) || isBypassed ? undefined : settings.deflation,
    },
    monitor: {
      ...monitor,
      maxIterations: maxIterations ?? monitor.maxIterations - before,
      onIteration,
      isTooSlow: rate ? (estimate, goal) => rate.isTooSlow(estimate, goal) : null,
    },
  };
  const asked = configuration.preconditioner;
  const run = runPrepared(METHODS[configuration.method], system, part, { asked, phase, isBypassed }, strictness);
  const { rows } = system;
  const isClean = run.outcome.ending.code === 'converged' && run.isDone;
  const attempt: Attempt = Object.assign(run, {
    configuration: { ...configuration, preconditioner: run.preconditioner },
    // Only attempts that fall short are compared by these two.
    size: isClean ? NaN : system.largestOfParts(largestModulus(run.x)),
    rounding: rows && !isClean ? (ROUNDING * system.normOf(rows.termSizes(run.x))) / system.normOf(problem.b) : 0,
    rate: rate?.bitsPerStep ?? 0,
  });
  log.record(attempt);
  return attempt;
}
