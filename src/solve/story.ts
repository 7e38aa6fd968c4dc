/** The `reason` of `solve`: how it ended, what was tried and why, and what to do. */
import { summarize } from '../krylov/driver/run-method.js';
import type { SolveResult } from '../krylov/types.js';
import type { Status } from '../space/status.js';
import { counted } from '../text.js';
import type { Rung } from './ladder.js';
import type { Strategy } from './strategy.js';

const SETBACKS: Partial<Record<Status, string>> = {
  stagnated: 'stagnated',
  breakdown: 'broke down',
  diverged: 'diverged',
  'non-finite': 'overflowed',
};

const NO_SOLUTION = 'and b seems to lie outside its range, so that there is no solution.';
const SINGULAR = {
  pattern: `A is singular by its pattern alone, ${NO_SOLUTION} Look for empty rows or columns, or missing equations.`,
  values: `A is singular to working precision, ${NO_SOLUTION} Look for a missing boundary condition or a repeated equation.`,
};
const AT_ROUNDING = 'The residual is down to the rounding error of A x, so doubles can do no better. Raise rtol.';
const ILL_CONDITIONED =
  'Even a complete factorization did not help: A is singular with b outside its range, or too ill-conditioned for ' +
  'doubles. Look for a missing boundary condition or a repeated equation; otherwise rescale the system or raise rtol.';
const OVER_BUDGET =
  "A may be singular. If it is not, try { type: 'ilut' } with a larger fillFactor, or a preconditioner made for it.";
const TOO_WEAK = 'Use a stronger preconditioner; A may also be singular.';

export class Story {
  private readonly setbacks: string[] = [];

  passedOver({ preconditioner }: Rung): void {
    this.setbacks.push(`${nameOf(preconditioner)} met an unusable pivot`);
  }

  gaveUp(rung: Rung, { status, iterations }: SolveResult, isSlow: boolean): void {
    const steps = counted(iterations, 'step');
    this.setbacks.push(`${describe(rung)} ${isSlow ? 'was too slow' : SETBACKS[status]} after ${steps}`);
  }

  /** `whole` is the result of all attempts together. */
  tell(whole: SolveResult, last: SolveResult, rung: Rung, strategy: Strategy, isAtRounding: boolean): string {
    const { setbacks } = this;
    // Nothing was chosen, or b is zero and no choice mattered.
    if (strategy.isFixed || !last.reason.startsWith(summarize(last))) return last.reason;
    const why = setbacks.length > 0 ? setbacks.join('; ') : (rung.motive ?? 'earlier right-hand sides needed it');
    const advice = adviceFor(whole, last, strategy, isAtRounding);
    return `${summarize(whole)} Used ${describe({ ...rung, preconditioner: last.preconditioner })}, since ${why}. ${advice}`.trimEnd();
  }
}

function adviceFor(whole: SolveResult, last: SolveResult, strategy: Strategy, isAtRounding: boolean): string {
  const own = last.reason.slice(summarize(last).length + 1);
  if (whole.status === 'max-iterations' && strategy.singularity) return `${own} Note that A is singular.`;
  if (whole.status === 'non-finite' || !SETBACKS[whole.status]) return own;
  if (strategy.singularity && !(isAtRounding && whole.relativeResidual < 1e-12)) return SINGULAR[strategy.singularity];
  if (isAtRounding) return AT_ROUNDING;
  if (strategy.isComplete) return ILL_CONDITIONED;
  if (strategy.hasTriedThreshold) return OVER_BUDGET;
  return last.status === 'stopped' ? TOO_WEAK : own;
}

function describe({ method, preconditioner, restart }: Rung): string {
  return `${method}${restart ? ` (restart ${restart})` : ''} with ${nameOf(preconditioner)}`;
}

function nameOf(preconditioner: Rung['preconditioner']): string {
  if (typeof preconditioner === 'function') return 'the given preconditioner';
  const { type, dropTolerance } = preconditioner;
  if (type === 'none') return 'no preconditioner';
  if (dropTolerance === undefined) return type;
  return `${type} (dropTolerance ${dropTolerance === 0 ? 0 : dropTolerance.toExponential()})`;
}
