/** Runs as one CSV table (RFC 4180): a row for each matrix and step, with every digit of the JSON report. */
import { printable } from '../../text.js';
import type { SequenceStep, VerifyStep } from '../../verify/types.js';
import { METHODS } from './methods.js';
import { isControl, isOfSystem, type Run } from './run.js';
import { schemeSettings } from './settings.js';

/** Null and undefined are empty cells. */
type Cell = string | number | null | undefined;

/** The columns that follow the defects. Programs may count columns, so a new one goes at the end. */
const CLOSING_COLUMNS = ['weight', 'scheme_settings', 'inputs', 'right_hand_side', 'control', 'cycle'];

export function runsCsv(runs: readonly Run[]): string {
  const identities = [...new Set(runs.flatMap(({ report }) => report.identities.map(({ name }) => name)))];
  const header = [
    ...['file', 'verdict', 'scheme', 'precision_bits', 'tolerance', 'k'],
    ...METHODS.map((method) => `residual_${method}`),
    ...['gap_fom_mpe', 'gap_gmres_rre', 'log10_condition', 'rounding_bound'],
    ...identities.map((name) => `defect_${name.replaceAll('-', '_')}`),
    ...CLOSING_COLUMNS,
  ];
  const rows = runs.flatMap((run) => rowsOf(run, identities));
  return [header, ...rows].map((row) => `${row.map(formatCell).join(',')}\n`).join('');
}

/** From k = 0, which has residuals only, so that a run without a step has its row too. */
function rowsOf({ name, report, weightFile, rightHandSide }: Run, identities: readonly string[]): Cell[][] {
  const scheme = isOfSystem(report) ? report.scheme : null;
  const opening = [name, report.verdict, scheme?.type, report.precisionBits, report.tolerance];
  const closing = [
    weightFile ?? report.weight,
    scheme && schemeSettings(scheme).join(' '),
    report.inputs,
    rightHandSide,
    String(isControl(report)),
  ];
  const defects = identities.map((name) => report.identities.find((identity) => identity.name === name)?.defects);
  // This is in the norm of the Krylov methods, which a control run does not share.
  const { residualNorm } = report.initial;
  const [krylov, extrapolation] = [scheme && residualNorm, isControl(report) ? null : residualNorm];
  const start = [0, krylov, extrapolation, krylov, extrapolation, ...Array(4 + defects.length).fill(null)];
  return [
    [...opening, ...start, ...closing, 1],
    ...report.steps.map((step: SequenceStep & Partial<Omit<VerifyStep, keyof SequenceStep>>, index) => {
      const norms: Partial<VerifyStep['residualNorms']> = step.residualNorms;
      return [
        ...opening,
        step.k,
        ...METHODS.map((method) => norms[method]),
        ...[step.gaps?.fomMpe, step.gaps?.gmresRre, step.log10Condition, step.roundingBound],
        ...defects.map((column) => column?.[index]),
        ...closing,
        step.cycle ?? 1,
      ];
    }),
  ];
}

function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet takes a cell that starts with = + - or @ for a formula, quoted or not. Some split at ; too.
  const text = printable(cell).replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /^[\w./-]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}
