/** The rules of the verdict, applied to a pass and to a second one with at least twice its bits. */
import type { Indicator, Indicators } from '../methods/family.js';
import { type BranchRecord, isFinal, type StepRecord } from '../methods/records.js';
import { exceeds, isSuspicious, isWithin, type Pass } from '../pass.js';
import type { Verdict } from '../types.js';

export interface Criteria {
  readonly dimension: number;
  /** Of all cycles. */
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
  /** The first step at which the differences of a branch are dependent. */
  readonly dependent: BranchRecord | null;
  /** The first step with a claimed zero that was not confirmed. */
  readonly unconfirmed: BranchRecord | null;
  /** For each identity, its verdict and the first step that violates it. */
  readonly identities: readonly { readonly verdict: Verdict; readonly violatedAt: number | null }[];
}

/** The last step that needs a second pass: for a claimed zero, or an identity's first suspicious defect. Else -1. */
export function lastStepToConfirm({ records }: Pass, criteria: Criteria): number {
  const claimed = records.findLastIndex((record) =>
    record.branches.some((branch) => claimedZeros(branch, records, criteria).length > 0),
  );
  const suspected = criteria.identities.map(({ isBounded }, i) =>
    records.findIndex((record) => isBounded && isSuspicious(record.defects[i] ?? null, record, criteria.tolerance)),
  );
  return Math.max(claimed, ...suspected);
}

export function assess(pass: Pass, second: SecondPass, criteria: Criteria): Assessment {
  const { records } = pass;
  const { steps, tolerance } = criteria;
  const isConfirmed = (branch: BranchRecord, i: number) =>
    areConfirmed(claimedZeros(branch, records, criteria), branch, repeatOf(branch, i, second));
  const unconfirmed =
    records.flatMap(({ branches }) => branches.filter((branch, i) => !isConfirmed(branch, i)))[0] ?? null;
  const believed = records.slice(0, unconfirmed?.index);
  const last = records[records.length - 1];
  const isComplete = !unconfirmed && (isFinal(last) || last.index === steps);

  const unsettled = believed.findIndex(
    ({ branches }) => !branches.every((branch, i) => isSettled(branch, repeatOf(branch, i, second))),
  );
  const evidence = believed.slice(1, unsettled < 0 ? undefined : unsettled);
  const identities = criteria.identities.map(({ isBounded, isKrylovOnly }, i) => {
    const violatedAt = evidence.find((record) => isBounded && violates(record, i, second, tolerance))?.index ?? null;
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
    dependent: believed.flatMap(({ branches }) => branches).find(({ isLast }) => isLast) ?? null,
    unconfirmed,
    identities,
  };
}

function verdictOf(isViolated: boolean, holds: boolean): Verdict {
  return isViolated ? 'violated' : holds ? 'verified' : 'inconclusive';
}

/** The indicators that a step takes for zero. That k0 = n needs no more proof, if the steps before it hold. */
function claimedZeros(
  { k, isLast, isMissing }: BranchRecord,
  records: readonly StepRecord[],
  { dimension, tolerance }: Criteria,
): (keyof Indicators)[] {
  const isForced = k === dimension && records.slice(0, k).every((record) => isWithin(record, tolerance));
  return [...(isLast && !isForced ? ['remainder' as const] : []), ...(isMissing ? ['pivot' as const] : [])];
}

/** The same step of the same branch in the second pass; undefined if that did not get there. */
type Repeat = BranchRecord | 'unavailable' | undefined;

function repeatOf({ index }: BranchRecord, branch: number, second: SecondPass): Repeat {
  return second === 'unavailable' ? second : second?.records[index]?.branches[branch];
}

function areConfirmed(zeros: readonly (keyof Indicators)[], record: BranchRecord, again: Repeat): boolean {
  return zeros.every((key) =>
    record.indicators.every((indicators, family) => {
      if (again === 'unavailable') return indicators[key].log2 === -Infinity;
      return (
        again !== undefined && hasSameClaims(record, again) && vanishes(indicators[key], again.indicators[family][key])
      );
    }),
  );
}

function hasSameClaims(record: BranchRecord, again: BranchRecord): boolean {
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
function isSettled(record: BranchRecord, again: Repeat): boolean {
  if (again === 'unavailable') return true;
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
  const again = second?.records[record.index];
  const defectAgain = again?.defects[identity] ?? -Infinity;
  return again !== undefined && isSuspicious(defectAgain, again, tolerance) && defectAgain > defect - 1;
}
