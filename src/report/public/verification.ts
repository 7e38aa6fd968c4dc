/** A verification report as a page, a figure or a table, for programs. */
import { checkChoice, checkOptions } from '../../arguments.js';
import { invalid, KrylovError } from '../../errors.js';
import { INPUTS } from '../../verify/options.js';
import type { SequenceReport } from '../../verify/types.js';
import { runsCsv } from '../verification/csv.js';
import { verificationFigure } from '../verification/figure.js';
import { verificationPage } from '../verification/page.js';
import { PANELS, type Panel } from '../verification/panels.js';
import { isOfSystem, type Run } from '../verification/run.js';
import { settingFacts } from '../verification/settings.js';
import { DOUBLE_BITS } from '../verification/wording.js';
import { checkName, checkShape, isRecord, type Shape } from './shape.js';

/** Options of `verificationHtml`, `verificationSvg` and `verificationCsv`. */
export interface VerificationOptions {
  /** What to call the problem. Default: `'A x = b'`, or `'sequence'`. */
  name?: string;
  /** The report of the same problem with `precision: 'double'`, to show beside this one. Not for the CSV table. */
  doubles?: SequenceReport;
  /** The one chart to draw, for `verificationSvg` alone. Default: all three. */
  panel?: Panel;
}

/**
 * The report of `verifyEquivalence` or `verifySequence` as one HTML page, which has no script and loads nothing.
 *
 * @example
 * writeFileSync('report.html', verificationHtml(verifyEquivalence(A, b), { name: 'My matrix' }));
 */
export function verificationHtml(report: SequenceReport, options: Omit<VerificationOptions, 'panel'> = {}): string {
  checkOptions('verificationHtml', options, ['name', 'doubles']);
  return verificationPage([runOf(report, options)]);
}

/** The residual norms, the gaps and the condition of a report as the text of an SVG file, or one of them. */
export function verificationSvg(report: SequenceReport, options: VerificationOptions = {}): string {
  checkOptions('verificationSvg', options, ['name', 'doubles', 'panel']);
  const panel = options.panel === undefined ? undefined : checkChoice('panel', options.panel, PANELS);
  return verificationFigure([runOf(report, options)], panel);
}

/** A report as a CSV table with a row for each step from 0, in the columns of `krylov verify --csv`. */
export function verificationCsv(report: SequenceReport, options: Pick<VerificationOptions, 'name'> = {}): string {
  checkOptions('verificationCsv', options, ['name']);
  return runsCsv([runOf(report, options)]);
}

function runOf(report: SequenceReport, { name, doubles }: VerificationOptions): Run {
  checkReport('report', report);
  if (doubles !== undefined) checkDoubles(doubles, report);
  return {
    name: checkName(name, isOfSystem(report) ? 'A x = b' : 'sequence'),
    facts: settingFacts({ report }),
    comments: [],
    files: [],
    report,
    doubles: doubles ?? null,
  };
}

function checkDoubles(doubles: SequenceReport, report: SequenceReport): void {
  checkReport('doubles', doubles);
  if (doubles.precisionBits === DOUBLE_BITS && isOfSystem(doubles) === isOfSystem(report)) return;
  throw new KrylovError("doubles must be the report of the same call with precision: 'double'.");
}

function checkReport(name: string, report: unknown): void {
  if (!isRecord(report) || !('identities' in report)) {
    throw invalid(name, 'what verifyEquivalence or verifySequence returned', report);
  }
  const [number, numberOrNull, string] = ['a number', 'a number or null', 'a string'] as const;
  const verdict = new Set(['verified', 'inconclusive', 'violated']);
  const hasKrylov = 'scheme' in report;
  const methods = ['mpe', 'rre', ...(hasKrylov ? ['fom', 'gmres'] : [])];
  const norms: Shape = Object.fromEntries(methods.map((method) => [method, numberOrNull]));
  const step: Shape = {
    k: number,
    log10Condition: number,
    residualNorms: norms,
    log10ResidualNorms: norms,
    roundingBound: number,
    ...(hasKrylov && { gaps: { fomMpe: numberOrNull, gmresRre: number }, 'cycle?': number }),
  };
  checkShape(name, report, {
    verdict,
    reason: string,
    verifiedThrough: number,
    k0: numberOrNull,
    precisionBits: number,
    tolerance: number,
    initial: { residualNorm: number, log10ResidualNorm: numberOrNull },
    steps: [step],
    identities: [{ name: string, statement: string, verdict, maxDefect: numberOrNull, defects: [numberOrNull] }],
    'weight?': new Set(['identity', 'diagonal', 'matrix', 'function']),
    'inputs?': new Set(INPUTS),
    ...(hasKrylov && { scheme: { type: string } }),
  });
}
