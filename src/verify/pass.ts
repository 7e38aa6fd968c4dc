/** One run of all the methods at one precision. */

import { passContext } from './methods/context.js';
import { stepsOf } from './methods/cycles.js';
import type { StepRecord } from './methods/records.js';
import { fromLog2 } from './precision/logarithms.js';
import { atPrecision, bitsOf, type WorkingPrecision } from './precision/working-precision.js';
import type { VerificationProblem } from './problem.js';

export interface PassPlan {
  readonly precision: WorkingPrecision;
  /** The last step to take, counted through all cycles. */
  readonly steps: number;
  readonly tolerance: number;
  /** Whether to give up at the first failure if rounding explains it, because a pass with more bits will follow. */
  readonly isTrial: boolean;
  /** See `PassContext`. */
  readonly claimsBefore: number;
}

export interface Pass {
  readonly bits: number;
  /** From step 0. */
  readonly records: readonly StepRecord[];
  /** Whether it ended because a residual was not finite. That step is left out. */
  readonly hasOverflowed: boolean;
}

export function runPass(problem: VerificationProblem, plan: PassPlan, onStep: (index: number) => void): Pass {
  const { precision, steps, tolerance, claimsBefore } = plan;
  const bits = bitsOf(precision);
  return atPrecision(problem, precision, (working) => {
    const records: StepRecord[] = [];
    let { isTrial } = plan;
    for (const record of stepsOf(passContext(working, problem, claimsBefore))) {
      if (!isFiniteRecord(record)) return { bits, records: record.index > 0 ? records : [record], hasOverflowed: true };
      records.push(record);
      if (record.index > 0) onStep(record.index);
      if (record.defects.some((defect) => isSuspicious(defect, record, tolerance))) isTrial = false;
      if (record.index === steps || (isTrial && !isWithin(record, tolerance))) break;
    }
    return { bits, records, hasOverflowed: false };
  });
}

function isFiniteRecord({ branches }: StepRecord): boolean {
  return branches.every(({ residuals }) => residuals.every(({ minimal }) => minimal.log2 < Infinity));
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
