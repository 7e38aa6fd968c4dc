/** One right-hand side, solved by the candidates of a plan in turn. */
import { checkpointUntil } from '../../checkpoint.js';
import { runPrepared, untilOutOfTime } from '../../krylov/driver/linear-solver.js';
import type { Problem } from '../../krylov/driver/problem.js';
import type { Solution } from '../../krylov/driver/solution.js';
import { statusOf } from '../../outcome/outcome.js';
import { AttemptLog } from '../../solve/attempt-log.js';
import { ConvergenceRate } from '../../solve/convergence-rate.js';
import { METHODS } from '../../solve/methods.js';
import { pairingOf } from '../../solve/plan/configuration.js';
import type { IterationCallback } from '../../space/status.js';
import type { DistributedPlan } from './plan.js';

export function runCandidates(plan: DistributedPlan, problem: Problem, isFixed: boolean): Solution {
  const log = new AttemptLog();
  const { monitor, settings } = problem;
  for (;;) {
    const phase = untilOutOfTime(() => plan.prepare(checkpointUntil(monitor.deadline), log.setbacks));
    const { configuration, patience } = plan;
    const [rate, before, report] = [patience && new ConvergenceRate(patience), log.iterations, monitor.onIteration];
    const onIteration: IterationCallback | null =
      report && ((info) => report({ ...info, iteration: before + info.iteration }));
    const part: Problem = {
      ...problem,
      settings: { ...settings, restart: settings.restart ?? configuration.restart ?? null },
      monitor: {
        ...monitor,
        onIteration,
        maxIterations: monitor.maxIterations - before,
        isTooSlow: rate?.isTooSlow.bind(rate),
      },
    };
    const preparation = { asked: configuration.preconditioner, phase };
    const run = runPrepared(METHODS[configuration.method], plan.system, part, preparation, {
      aim: Infinity,
      mayExcuse: true,
    });
    log.record({ ...run, configuration, size: NaN, rounding: 0, rate: 0 });
    const { ending } = run.outcome;
    const pairing = pairingOf(configuration);
    if (['stagnated', 'breakdown', 'diverged'].includes(statusOf(ending)) && plan.advance()) {
      log.setbacks.push({ code: 'fell-short', pairing, ending, iterations: run.iterations });
      continue;
    }
    const choice = isFixed
      ? undefined
      : { pairing, motive: configuration.motive ?? 'earlier-solves', setbacks: log.setbacks };
    const { iterations, operatorCalls, history } = log;
    return { ...run, iterations, operatorCalls, history, outcome: { ...run.outcome, choice } };
  }
}
