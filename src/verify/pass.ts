/** One run of all the methods at one precision. */

import { Stepper, type StepRecord } from './methods/stepper.js';
import { fromLog2 } from './precision/logarithms.js';
import { atPrecision, bitsOf, type WorkingPrecision } from './precision/working-precision.js';
import type { VerificationProblem } from './problem.js';

export interface PassPlan {
  readonly precision: WorkingPrecision;
  readonly steps: number;
  readonly tolerance: number;
  /** Whether to give up at the first failure if rounding explains it, because a pass with more bits will follow. */
  readonly isTrial: boolean;
  /** See `Stepper`. */
  readonly claimsBefore: number;
}

export interface Pass {
  readonly bits: number;
  /** From k = 0. */
  readonly records: readonly StepRecord[];
  /** Whether it ended because a residual was not finite. That step is left out. */
  readonly hasOverflowed: boolean;
}

export function runPass(problem: VerificationProblem, plan: PassPlan, onStep: (k: number) => void): Pass {
  const { precision, steps, tolerance, claimsBefore } = plan;
  const bits = bitsOf(precision);
  return atPrecision(problem, precision, (working) => {
    const stepper = new Stepper(working, problem, claimsBefore);
    const { records } = stepper;
    let { isTrial } = plan;
    while (records.length <= steps && stepper.canAdvance) {
      const record = stepper.advance();
      if (!isFiniteRecord(record)) return { bits, records: records.slice(0, -1), hasOverflowed: true };
      onStep(record.k);
      if (record.defects.some((defect) => isSuspicious(defect, record, tolerance))) isTrial = false;
      if (isTrial && !isWithin(record, tolerance)) break;
    }
    return { bits, records, hasOverflowed: !isFiniteRecord(records[0]) };
  });
}

function isFiniteRecord({ residuals }: StepRecord): boolean {
  return residuals.every(({ minimal }) => minimal.log2 < Infinity);
}

export function exceeds(defect: number | null, tolerance: number): boolean {
  return defect !== null && fromLog2(defect) > tolerance;
}

export function isWithin({ defects, hasBrokenDown }: StepRecord, tolerance: number): boolean {
  return !hasBrokenDown && !defects.some((defect) => exceeds(defect, tolerance));
}

/** Whether a defect is above both the tolerance and the rounding bound. */
export function isSuspicious(defect: number | null, { bound }: StepRecord, tolerance: number): boolean {
  return defect !== null && bound < 0 && defect > bound && exceeds(defect, tolerance);
}
