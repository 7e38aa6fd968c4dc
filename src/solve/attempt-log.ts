/** The attempts at one right-hand side. To the user they are one run. */
import type { Run } from '../krylov/driver/run-method.js';
import { isConverged, type Solution } from '../krylov/driver/solution.js';
import type { Setback } from '../outcome/outcome.js';
import type { Configuration } from './plan/configuration.js';

export interface Attempt extends Run, Solution {
  readonly configuration: Configuration;
  /** The largest modulus in x. */
  readonly size: number;
  /** u ‖ |A| |x| ‖ / ‖b‖: about the relative residual that rounding x to doubles leaves. Unknown, and 0, for a function. */
  readonly rounding: number;
  /** The bits that a step gained towards the end. */
  readonly rate: number;
}

/** Residuals within this factor of each other are as good as equal. */
const REAL_GAIN = 0.99;
/** An x this many times another has grown along a null space. */
const GROWTH = 100;
/** With a rounding level above this, x is 10⁸ times larger than b calls for, and must leave only `HUGE_GAIN` of the residual. */
const HUGE = 2 ** -26;
const HUGE_GAIN = 1 / 20;

export class AttemptLog {
  readonly setbacks: Setback[] = [];
  history: number[] = [];
  iterations = 0;
  operatorCalls = 0;
  private readonly attempts: Attempt[] = [];

  record(attempt: Attempt): void {
    this.history = this.history.length > 0 ? this.history.concat(attempt.history.slice(1)) : attempt.history;
    this.iterations += attempt.iterations;
    this.operatorCalls += attempt.operatorCalls;
  }

  /** Makes the x of an attempt a candidate for the result. */
  offer(attempt: Attempt): void {
    this.attempts.push(attempt);
  }

  get hasOffers(): boolean {
    return this.attempts.length > 0;
  }

  /** Where there is no solution, the plain residual is what a least-squares solution is judged by. */
  best(by: 'merit' | 'residualNorm'): Attempt {
    return this.attempts.reduce((earlier, later) => (isBetter(later, earlier, by) ? later : earlier));
  }
}

/** Of two approximations with about the same residual, the later wins only if it is far smaller. */
export function isBetter(later: Attempt, earlier: Attempt, by: 'merit' | 'residualNorm'): boolean {
  if (isConverged(later) || isConverged(earlier)) return isConverged(later);
  const marginOver = (large: Attempt) => (large.rounding > HUGE ? HUGE_GAIN : REAL_GAIN);
  if (GROWTH * later.size < earlier.size) return marginOver(earlier) * later[by] < earlier[by];
  return later[by] < (GROWTH * earlier.size < later.size ? marginOver(later) : REAL_GAIN) * earlier[by];
}
