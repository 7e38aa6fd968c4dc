/** Judges an attempt by its residuals alone, never by the clock, so that every run makes the same choices. */
import { log2 } from '../scalar/elementary.js';

export interface Patience {
  /** Steps before the first judgement. */
  readonly grace: number;
  /** The attempt is too slow if, at its recent rate, it needs more further steps than this. */
  readonly steps: number;
  /** Or once it has taken this many, unless it is almost there. */
  readonly mostSteps?: number;
}

/** An estimate this many times the first will not come back with its accuracy. */
const BLOW_UP = 1e8;
/** The share of `steps` that is still granted after `mostSteps`. */
const ALMOST_THERE = 1 / 8;

export class ConvergenceRate {
  /** The least estimate up to each step. */
  private readonly least: number[] = [];

  constructor(private readonly patience: Patience) {}

  /** The bits by which the residual fell in a step, over the last half of the attempt or, if it is speeding up, the last quarter. */
  get bitsPerStep(): number {
    const { least } = this;
    const last = least.length - 1;
    const over = (steps: number) => log2(least[last - steps] / least[last]) / steps || 0;
    return Math.max(over((last + 1) >> 1), over(last >> 2));
  }

  /** Takes the estimate of a step, and the one to reach. */
  isTooSlow(estimate: number, goal: number): boolean {
    const { least } = this;
    const { grace, steps, mostSteps = Infinity } = this.patience;
    // FOM and MPE report Infinity for a step with no iterate.
    if (least.length === 0 && estimate === Infinity) return false;
    const best = Math.min(estimate, least.at(-1) ?? estimate);
    least.push(best);
    if (least.length < grace) return false;
    if (estimate < Infinity && estimate > BLOW_UP * least[0]) return true;
    // While the attempt runs some way remains, whatever the estimate claims.
    const bits = Math.max(log2(best / goal), 1);
    return !(bits <= this.bitsPerStep * steps * (least.length > mostSteps ? ALMOST_THERE : 1));
  }
}
