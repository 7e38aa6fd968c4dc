/** What the options `cycles`, `related` and `values` add to the cost of a pass. */
import type { VerificationProblem } from '../problem.js';
import { holdsForCg } from '../related/hypothesis.js';

export interface OptionCosts {
  /** By how much they multiply the time of one plain cycle, and its stored vectors. */
  readonly timeFactor: number;
  readonly vectorFactor: number;
  /** For what the report keeps. */
  readonly seconds: number;
  readonly bytes: number;
}

/** The record of a step, and its part of the report. */
const STEP = { seconds: 2e-4, bytes: 6000 };

export function optionCosts(problem: VerificationProblem, steps: number, bits: number): OptionCosts {
  const { cycles, dimension, field, kind, keepsValues } = problem;
  const related = kind === 'linear' ? problem.related : null;
  // Anderson runs twice, with two vectors a step. CG and MINRES keep few, and MPE and RRE in P one each.
  const [moreTime, moreVectors] = related ? (holdsForCg(related) ? [1.25, 2] : [1, 4 / 3]) : [0, 0];
  const branches = cycles > 1 ? 2 : 1;
  const methods = kind === 'linear' ? 4 : 2;
  const strings = keepsValues ? cycles * steps * methods * (dimension + steps) * (field === 'complex' ? 2 : 1) : 0;
  return {
    timeFactor: 1 + (cycles - 1) * branches + cycles * moreTime,
    vectorFactor: branches * (1 + moreVectors),
    seconds: cycles * steps * STEP.seconds + strings * (1e-6 + 1e-8 * bits),
    bytes: cycles * steps * STEP.bytes + strings * (120 + 0.6 * bits),
  };
}
