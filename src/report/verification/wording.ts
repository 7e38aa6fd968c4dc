/** The figures of a report in words and digits, alike for the terminal and the page. */
import type { SequenceReport } from '../../verify/types.js';
import { stepInCycles } from '../../verify/verdict/phrases.js';
import { formatCount } from '../text.js';
import { cycleLength } from './run.js';

export const DOUBLE_BITS = 53;

export function precisionName(bits: number): string {
  return `${formatCount(bits)} bits`;
}

/** 10^level with `digits` significant digits, as in "4.210e-09", even beyond the range of doubles. */
export function formatLevel(level: number, digits: number): string {
  if (!Number.isFinite(level)) return level < 0 ? '0' : '∞';
  const whole = Math.floor(level);
  // The digits may round up to 10, and then carry into the exponent.
  const [mantissa, carry] = (10 ** (level - whole)).toExponential(digits - 1).split('e');
  const exponent = whole + Number(carry);
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

/** A defect or a gap. A dash stands where the identity does not apply. */
export function formatDefect(defect: number | null): string {
  if (defect === null) return '–';
  // A report gives the least double for every smaller defect.
  return defect === Number.MIN_VALUE ? '<1e-323' : formatLevel(Math.log10(defect), 2);
}

export function precisionAndTolerance({ precisionBits, tolerance }: SequenceReport<unknown>): string {
  return `${precisionName(precisionBits)}, for a tolerance of ${tolerance.toExponential()}`;
}

/** Of all the identities; null if none applies at any step. */
export function largestDefect({ identities }: SequenceReport<unknown>): number | null {
  const defects = identities.flatMap(({ maxDefect }) => maxDefect ?? []);
  return defects.length === 0 ? null : Math.max(...defects);
}

/** The largest defect of all the identities at each step; null where none applies. */
export function largestDefects({ steps, identities }: SequenceReport<unknown>): (number | null)[] {
  return steps.map((_, index) => {
    const defects = identities.flatMap((identity) => identity.defects[index] ?? []);
    return defects.length === 0 ? null : Math.max(...defects);
  });
}

/** A step that is counted through all cycles. */
export function stepOf(report: SequenceReport, index: number): string {
  return stepInCycles(cycleLength(report), index);
}

/** How far the identities hold. */
export function reachOf(report: SequenceReport): string {
  const { verifiedThrough, k0 } = report;
  if (verifiedThrough === k0 && cycleLength(report) === null) return `k₀ = ${k0}`;
  return verifiedThrough === 0 ? 'no step' : stepOf(report, verifiedThrough);
}
