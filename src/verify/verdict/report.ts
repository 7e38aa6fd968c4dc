/** The findings as plain JSON. */
import { API_TERMS, type Terms, type Wording } from '../../terms.js';
import { identitiesFor } from '../identities/identities.js';
import type { Size, StepRecord } from '../methods/stepper.js';
import type { Settings } from '../options.js';
import { fromLog2, log10FromLog2 } from '../precision/logarithms.js';
import type { VerificationProblem } from '../problem.js';
import type { IdentityReport, SequenceReport, SequenceStep, VerifyStep } from '../types.js';
import type { Findings } from './passes.js';
import { reasonFor } from './reason.js';

export function buildReport<Step, SetUp extends object>(
  findings: Findings,
  problem: VerificationProblem,
  settings: Settings,
  describeStep: (record: StepRecord) => Step,
  setUp: SetUp,
): SequenceReport<Step> & SetUp {
  const { verdict, verifiedThrough, k0, requiredBits, pass } = findings;
  const [start, ...records] = pass.records.map((record) =>
    record.isLast && !record.isMissing && record.k <= verifiedThrough ? withZeroResiduals(record) : record,
  );
  const first = start.residuals[start.residuals.length - 1].minimal;
  const reason: Wording = (terms) => reasonFor(findings, problem, settings, terms);
  const report = {
    verdict,
    reason: reason(API_TERMS),
    verifiedThrough,
    k0,
    precisionBits: pass.bits,
    requiredBits,
    tolerance: settings.tolerance,
    initial: { residualNorm: asDouble(first), log10ResidualNorm: asLog10(first) },
    steps: records.map(describeStep),
    identities: identitiesFor(problem.kind).map(({ name, statement }, i): IdentityReport => {
      const defects = records.map(({ defects }) => defectAsDouble(defects[i]));
      const maxDefect = defects.reduce((a, b) => (a === null || (b !== null && b > a) ? b : a), null);
      return { name, statement, verdict: findings.identities[i].verdict, maxDefect, defects };
    }),
    ...setUp,
  };
  reasons.set(report, reason);
  return report;
}

const reasons = /* @__PURE__ */ new WeakMap<SequenceReport<unknown>, Wording>();

/** The `reason` of a report in other terms than those of the API. */
export function reasonIn(terms: Terms, report: SequenceReport<unknown>): string {
  return reasons.get(report)?.(terms) ?? report.reason;
}

/** What is left of the residuals at a verified k0 is rounding, which `termination` and `solution` report. */
function withZeroResiduals(record: StepRecord): StepRecord {
  const zero = { value: 0, log2: -Infinity };
  return { ...record, residuals: record.residuals.map(() => ({ galerkin: zero, minimal: zero })) };
}

export function sequenceStep({ k, condition, residuals: [{ galerkin, minimal }], bound }: StepRecord): SequenceStep {
  return {
    k,
    log10Condition: log10FromLog2(condition),
    residualNorms: { mpe: galerkin && asDouble(galerkin), rre: asDouble(minimal) },
    log10ResidualNorms: { mpe: asLog10(galerkin), rre: asLog10(minimal) },
    roundingBound: fromLog2(bound),
  };
}

export function verifyStep(record: StepRecord): VerifyStep {
  const step = sequenceStep(record);
  const { galerkin, minimal } = record.residuals[1];
  const [fomMpe, gmresRre] = record.defects;
  return {
    ...step,
    residualNorms: { fom: galerkin && asDouble(galerkin), gmres: asDouble(minimal), ...step.residualNorms },
    log10ResidualNorms: { fom: asLog10(galerkin), gmres: asLog10(minimal), ...step.log10ResidualNorms },
    gaps: { fomMpe: defectAsDouble(fomMpe), gmresRre: defectAsDouble(gmresRre) ?? 1 },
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
