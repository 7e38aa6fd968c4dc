/** A quantity that is zero for the decimals that were typed, and only small for the doubles that stand for them. */
import { realFloats } from '../../scalar/multiprecision/scalars.js';
import type { BranchRecord, StepRecord } from '../methods/records.js';
import { inputArrays, type VerificationProblem } from '../problem.js';

/** The rounding of a double, 2⁻⁵³, after some growth. */
const LOG2_SUSPECT = -30;
/** Enough to hold exactly any double that equals its shortest decimal. */
const COMPARISON_BITS = 128;

/** The first step at which a quantity is that small, and is not an established zero. Null if there is none. */
export function suspectStep(records: readonly StepRecord[], believedBefore: number): number | null {
  const isSuspect = ({ index, indicators, isLast, isMissing }: BranchRecord) =>
    (['remainder', 'pivot'] as const).some(
      (key) =>
        !(index < believedBefore && (key === 'remainder' ? isLast : isMissing)) &&
        indicators.every((family) => family[key].log2Relative <= LOG2_SUSPECT),
    );
  return records.find(({ branches }) => branches.some(isSuspect))?.index ?? null;
}

/** Whether an input differs from its shortest decimal, as 0.1 does and 0.25 does not. */
export function hasRoundedDecimals(problem: VerificationProblem): boolean {
  const { from, fromInput, subtract, sign } = realFloats(COMPARISON_BITS, 'decimal');
  return inputArrays(problem).some((values) =>
    values.some((value) => sign(subtract(from(value), fromInput(value))) !== 0),
  );
}

/** The branch of a step that has a zero for decimal inputs which it lacks for binary ones. */
export function newZero(decimal: StepRecord, binary: StepRecord | undefined): BranchRecord | null {
  const isNew = ({ isLast, isMissing }: BranchRecord, i: number) =>
    (isLast && !binary?.branches[i]?.isLast) || (isMissing && !binary?.branches[i]?.isMissing);
  return decimal.branches.find(isNew) ?? null;
}

/** The problem as it was typed, without what has no bearing on its zeros. */
export function withDecimalInputs(problem: VerificationProblem): VerificationProblem {
  return { ...problem, inputs: 'decimal', ...(problem.kind === 'linear' && { controlWeight: null, related: null }) };
}
