/** The tables of a verification as cells, which the terminal and the page each lay out. */
import type { IdentityReport, SequenceReport, SequenceStep, VerifyReport } from '../../verify/types.js';
import { type Method, PAIRS } from './methods.js';
import { cycleLength, isOfSystem, isRun, type Outcome } from './run.js';
import { formatDefect, formatLevel, largestDefect, largestDefects, precisionName, reachOf } from './wording.js';

/** A cell that holds a defect or a verdict has a tone. */
export interface Cell {
  readonly text: string;
  readonly tone?: 'good' | 'warning' | 'bad';
}

export const TONES = { verified: 'good', inconclusive: 'warning', violated: 'bad' } as const;

const RESIDUAL_DIGITS = 4;

/** k, or cycle:k; the two residual norms and the gap of each pair; the condition of U_k. */
export function equivalenceRows(report: VerifyReport): Cell[][] {
  const hasCycles = cycleLength(report) !== null;
  return report.steps.map((step) => [
    { text: hasCycles ? `${step.cycle}:${step.k}` : String(step.k) },
    ...PAIRS.flatMap(({ krylov, extrapolation, gap }) => [
      residualCell(step, krylov),
      residualCell(step, extrapolation),
      defectCell(step.gaps[gap], report),
    ]),
    { text: formatLevel(step.log10Condition, 2) },
  ]);
}

/** k; the residual norms of MPE and RRE; the largest defect; the condition of U_k. */
export function sequenceRows(report: SequenceReport): Cell[][] {
  const defects = largestDefects(report);
  return report.steps.map((step, index) => [
    { text: String(step.k) },
    residualCell(step, 'mpe'),
    residualCell(step, 'rre'),
    defectCell(defects[index], report),
    { text: formatLevel(step.log10Condition, 2) },
  ]);
}

/** The name, the verdict, how far the identities hold, the largest defect and the precision. */
export function summaryRow(outcome: Outcome): Cell[] {
  if (!isRun(outcome)) return [{ text: outcome.name }, { text: 'not run', tone: 'bad' }];
  const { report } = outcome;
  return [
    { text: outcome.name },
    { text: report.verdict, tone: TONES[report.verdict] },
    { text: reachOf(report) },
    { text: formatDefect(largestDefect(report)) },
    { text: precisionName(report.precisionBits) },
    { text: isOfSystem(report) ? report.scheme.type : '' },
  ];
}

export const SUMMARY_HEADINGS = ['Matrix', 'Verdict', 'Holds through', 'Largest defect', 'Precision', 'Scheme'];

/** An identity that applied at no step was not put to the test, and must not look as if it had passed. */
export function identityVerdict({ verdict, maxDefect }: IdentityReport): Cell {
  if (maxDefect === null && verdict === 'verified') return { text: 'did not apply' };
  return { text: verdict, tone: TONES[verdict] };
}

function defectCell(defect: number | null, { tolerance, verdict }: SequenceReport<unknown>): Cell {
  const text = formatDefect(defect);
  if (defect === null) return { text };
  return { text, tone: defect <= tolerance ? 'good' : verdict === 'violated' ? 'bad' : 'warning' };
}

function residualCell<Name extends Method>(step: SequenceStep<Record<Name, number | null>>, method: Name): Cell {
  if (step.residualNorms[method] === null) return { text: 'none' };
  return { text: formatLevel(step.log10ResidualNorms[method] ?? -Infinity, RESIDUAL_DIGITS) };
}
