/** The rules of the verdict, applied to a pass and to a second one with at least twice its bits. */
import type { Indicator, Indicators } from '../methods/family.js';
import type { StepRecord } from '../methods/stepper.js';
import { exceeds, isSuspicious, isWithin, type Pass } from '../pass.js';
import type { Verdict } from '../types.js';

export interface Criteria {
  readonly dimension: number;
  readonly steps: number;
  readonly tolerance: number;
  readonly identities: readonly {
    /** Whether the rounding bound speaks for it, so that it can be found violated. */
    readonly isBounded: boolean;
    /** Whether it is still put to the test after MPE and RRE have run out of bits. */
    readonly isKrylovOnly: boolean;
  }[];
}

/** The pass with more bits; `'unavailable'` if an input is a function, and null if it was not run. */
export type SecondPass = Pass | 'unavailable' | null;

export interface Assessment {
  readonly verdict: Verdict;
  readonly verifiedThrough: number;
  readonly k0: number | null;
  /** The first step with a claimed zero that was not confirmed. */
  readonly unconfirmed: StepRecord | null;
  /** For each identity, its verdict and the first step that violates it. */
  readonly identities: readonly { readonly verdict: Verdict; readonly violatedAt: number | null }[];
}

/** The last step that needs a second pass: for a claimed zero, or an identity's first suspicious defect. Else -1. */
export function lastStepToConfirm({ records }: Pass, criteria: Criteria): number {
  const claimed = records.findLastIndex((record) => claimedZeros(record, records, criteria).length > 0);
  const suspected = criteria.identities.map(({ isBounded }, i) =>
    records.findIndex((record) => isBounded && isSuspicious(record.defects[i] ?? null, record, criteria.tolerance)),
  );
  return Math.max(claimed, ...suspected);
}

export function assess(pass: Pass, second: SecondPass, criteria: Criteria): Assessment {
  const { records } = pass;
  const { steps, tolerance } = criteria;
  const unconfirmed =
    records.find((record) => !areConfirmed(claimedZeros(record, records, criteria), record, second)) ?? null;
  const believed = records.slice(0, unconfirmed?.k);
  const last = records[records.length - 1];
  const k0 = last.isLast && !unconfirmed ? last.k : null;
  const isComplete = !unconfirmed && (k0 !== null || last.k === steps);

  const unsettled = believed.findIndex((record) => !isSettled(record, second));
  const evidence = believed.slice(1, unsettled < 0 ? undefined : unsettled);
  const identities = criteria.identities.map(({ isBounded, isKrylovOnly }, i) => {
    const violatedAt = evidence.find((record) => isBounded && violates(record, i, second, tolerance))?.k ?? null;
    const isTested =
      isComplete && !records.some((record) => (isKrylovOnly ? record.hasKrylovBrokenDown : record.hasBrokenDown));
    const holds = isTested && !records.some(({ defects }) => exceeds(defects[i] ?? null, tolerance));
    return { verdict: verdictOf(violatedAt !== null, holds), violatedAt };
  });
  const failure = believed.findIndex((record) => !isWithin(record, tolerance));
  return {
    verdict: verdictOf(
      identities.some(({ verdict }) => verdict === 'violated'),
      identities.every(({ verdict }) => verdict === 'verified'),
    ),
    verifiedThrough: Math.max((failure < 0 ? believed.length : failure) - 1, 0),
    k0,
    unconfirmed,
    identities,
  };
}

function verdictOf(isViolated: boolean, holds: boolean): Verdict {
  return isViolated ? 'violated' : holds ? 'verified' : 'inconclusive';
}

/** The indicators that a step takes for zero. That k0 = n needs no more proof, if the steps before it hold. */
function claimedZeros(
  { k, isLast, isMissing }: StepRecord,
  records: readonly StepRecord[],
  { dimension, tolerance }: Criteria,
): (keyof Indicators)[] {
  const isForced = k === dimension && records.slice(0, k).every((record) => isWithin(record, tolerance));
  return [...(isLast && !isForced ? ['remainder' as const] : []), ...(isMissing ? ['pivot' as const] : [])];
}

function areConfirmed(zeros: readonly (keyof Indicators)[], record: StepRecord, second: SecondPass): boolean {
  return zeros.every((key) =>
    record.indicators.every((indicators, family) => {
      if (second === 'unavailable') return indicators[key].log2 === -Infinity;
      const again = second?.records[record.k];
      return (
        again !== undefined && hasSameClaims(record, again) && vanishes(indicators[key], again.indicators[family][key])
      );
    }),
  );
}

function hasSameClaims(record: StepRecord, again: StepRecord): boolean {
  return record.isLast === again.isLast && record.isMissing === again.isMissing;
}

/** A true value stays as the bits double, however small it is. */
function persists(first: Indicator, again: Indicator): boolean {
  return Math.abs(first.log2 - again.log2) <= 1;
}

/** A zero follows the rounding level down. */
function vanishes(first: Indicator, again: Indicator): boolean {
  return first.isAtRoundingLevel && again.isAtRoundingLevel && !persists(first, again);
}

/** Whether both passes see the same step, so that a defect in both cannot be noise in both. */
function isSettled(record: StepRecord, second: SecondPass): boolean {
  if (second === 'unavailable') return true;
  const again = second?.records[record.k];
  if (!again || !hasSameClaims(record, again)) return false;
  return record.indicators.every((indicators, family) =>
    (['remainder', 'pivot'] as const).every((key) => {
      const pair = [indicators[key], again.indicators[family][key]] as const;
      return persists(...pair) || vanishes(...pair);
    }),
  );
}

function violates(record: StepRecord, identity: number, second: SecondPass, tolerance: number): boolean {
  const defect = record.defects[identity];
  if (defect === null || !isSuspicious(defect, record, tolerance)) return false;
  if (second === 'unavailable') return true;
  const again = second?.records[record.k];
  const defectAgain = again?.defects[identity] ?? -Infinity;
  return again !== undefined && isSuspicious(defectAgain, again, tolerance) && defectAgain > defect - 1;
}
