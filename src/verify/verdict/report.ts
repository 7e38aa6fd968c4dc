/** The findings as plain JSON. */
import type { CheckedWeight } from '../../orthogonal/weight.js';
import { API_TERMS, type Terms, type Wording } from '../../terms.js';
import { identitiesFor } from '../identities/identities.js';
import { sourceOf } from '../identities/sources.js';
import { largest } from '../methods/cycles.js';
import type { BranchRecord, Size, StepRecord } from '../methods/records.js';
import type { Settings } from '../options.js';
import { fromLog2, log10FromLog2 } from '../precision/logarithms.js';
import type { LinearProblem, VerificationProblem } from '../problem.js';
import type { IdentityReport, SequenceReport, SequenceStep, VerifyReport, VerifyStep } from '../types.js';
import type { Conclusion } from './passes.js';
import { reasonFor } from './reason.js';
import { factorR, sequenceValues, verifyValues } from './report-values.js';

const reasons = /* @__PURE__ */ new WeakMap<SequenceReport<unknown>, Wording>();

/** The `reason` of a report in other terms than those of the API. */
export function reasonIn(terms: Terms, report: SequenceReport<unknown>): string {
  return reasons.get(report)?.(terms) ?? report.reason;
}

export function sequenceReport(
  conclusion: Conclusion,
  problem: VerificationProblem,
  settings: Settings,
): SequenceReport {
  const report = buildReport(conclusion, problem, settings, (record) => ({
    ...sequenceStep(record),
    ...(problem.keepsValues && { values: sequenceValues(record) }),
  }));
  return Object.assign(report, closingKeys(conclusion, problem));
}

export function equivalenceReport(
  conclusion: Conclusion,
  problem: LinearProblem,
  settings: Settings,
  numbersCycles: boolean,
): VerifyReport {
  const report = buildReport(conclusion, problem, settings, (record) => ({
    ...verifyStep(record),
    ...(numbersCycles && { cycle: record.cycle }),
    ...(problem.keepsValues && { values: verifyValues(record) }),
  }));
  const control = problem.controlWeight !== null;
  return Object.assign(report, { scheme: problem.scheme.settings, control }, closingKeys(conclusion, problem));
}

function buildReport<Step>(
  conclusion: Conclusion,
  problem: VerificationProblem,
  settings: Settings,
  describeStep: (record: StepRecord) => Step,
): SequenceReport<Step> {
  const { verdict, verifiedThrough, dependent, requiredBits, pass } = conclusion;
  const [start, ...records] = pass.records.map((record) => withExactZeros(record, verifiedThrough));
  const { residuals } = start.latest.minimal;
  const first = residuals[residuals.length - 1].minimal;
  const reason = reasonFor(conclusion, problem, settings);
  const report = {
    verdict,
    reason: reason(API_TERMS),
    verifiedThrough,
    k0: dependent?.k ?? null,
    precisionBits: pass.bits,
    requiredBits,
    tolerance: settings.tolerance,
    initial: { residualNorm: asDouble(first), log10ResidualNorm: asLog10(first) },
    steps: records.map(describeStep),
    identities: identitiesFor(problem).map(({ name, statement }, i): IdentityReport => {
      const defects = records.map(({ defects }) => defectAsDouble(defects[i]));
      const { verdict } = conclusion.identities[i];
      return { name, statement, verdict, maxDefect: largest(defects), defects, source: sourceOf(name) };
    }),
  };
  reasons.set(report, reason);
  return report;
}

/** These follow the keys of the first release, which keep their places. */
function closingKeys(
  conclusion: Conclusion,
  problem: VerificationProblem,
): Pick<SequenceReport, 'weight' | 'inputs' | 'r'> {
  const { weight, inputs, keepsValues, field } = problem;
  return { weight: kindOf(weight), inputs, ...(keepsValues && { r: factorR(conclusion, field) }) };
}

function kindOf(weight: CheckedWeight): SequenceReport['weight'] {
  if (weight === null) return 'identity';
  if (typeof weight === 'function') return 'function';
  return weight instanceof Float64Array ? 'diagonal' : 'matrix';
}

/** What is left of the residuals at a verified k0 is rounding, which `termination` and `solution` report. */
function withExactZeros(record: StepRecord, verifiedThrough: number): StepRecord {
  const zero = { value: 0, log2: -Infinity };
  const cleaned = (branch: BranchRecord): BranchRecord =>
    branch.isLast && !branch.isMissing && branch.index <= verifiedThrough
      ? { ...branch, residuals: branch.residuals.map(() => ({ galerkin: zero, minimal: zero })) }
      : branch;
  return { ...record, latest: { galerkin: cleaned(record.latest.galerkin), minimal: cleaned(record.latest.minimal) } };
}

function sequenceStep({ k, latest, branches, bound }: StepRecord): Omit<SequenceStep, 'values'> {
  const [mpe, rre] = [latest.galerkin.residuals[0].galerkin, latest.minimal.residuals[0].minimal];
  return {
    k,
    log10Condition: log10FromLog2(Math.max(...branches.map(({ condition }) => condition))),
    residualNorms: { mpe: mpe && asDouble(mpe), rre: asDouble(rre) },
    log10ResidualNorms: { mpe: asLog10(mpe), rre: asLog10(rre) },
    roundingBound: fromLog2(bound),
  };
}

function verifyStep(record: StepRecord): Omit<VerifyStep, 'values'> {
  const step = sequenceStep(record);
  const { galerkin, minimal } = record.latest;
  const [fom, gmres] = [galerkin.residuals[1].galerkin, minimal.residuals[1].minimal];
  return {
    ...step,
    residualNorms: { fom: fom && asDouble(fom), gmres: asDouble(gmres), ...step.residualNorms },
    log10ResidualNorms: { fom: asLog10(fom), gmres: asLog10(gmres), ...step.log10ResidualNorms },
    gaps: { fomMpe: defectAsDouble(galerkin.defects[0]), gmresRre: defectAsDouble(minimal.defects[1]) ?? 1 },
  };
}

function defectAsDouble(log2: number | null): number | null {
  return log2 === null ? null : fromLog2(log2);
}

/** Out of range, it is the nearest positive double. */
function asDouble({ value, log2 }: Size): number {
  return value > 0 && value < Infinity ? value : fromLog2(log2);
}

function asLog10(size: Size | null): number | null {
  return size && Number.isFinite(size.log2) ? log10FromLog2(size.log2) : null;
}
