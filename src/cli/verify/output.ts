/** Verifications as text for a terminal. */

import { shorten, wrap } from '../../report/text.js';
import { cycleLength, isOfSystem, type Outcome, type Run } from '../../report/verification/run.js';
import {
  type Cell,
  equivalenceRows,
  identityVerdict,
  SUMMARY_HEADINGS,
  sequenceRows,
  summaryRow,
  TONES,
} from '../../report/verification/table.js';
import { formatDefect, precisionAndTolerance } from '../../report/verification/wording.js';
import { printable } from '../../text.js';
import type { IdentityReport, SequenceReport } from '../../verify/types.js';
import type { Printer, Span } from '../terminal/printer.js';

const GUTTER = 2;
const LONGEST_NAME = 48;
const NOTE_WIDTH = 100;
const MARKS = { good: '✓', warning: '?', bad: '✗', idle: '·' };
const DIFFERENCES = 'U_k holds the differences u_i = x_{i+1} - x_i up to i = k';
const SYSTEM_KEY =
  'w_k and s_k are the iterates of step k, and r is their residual in (I - T) x = d. The gap is the relative distance ' +
  `of the two vectors. ${DIFFERENCES}.`;
const SEQUENCE_KEY = `${DIFFERENCES}, and γ the coefficients of s_k = Σ γ_i x_i. r_k = U_k γ stands for the residual.`;

export function printRun(printer: Printer, { name, facts, report }: Run): void {
  for (const [label, text] of facts) printer.field(label, label === 'Matrix' ? `${name}: ${text}` : text);
  printer.field('Precision', precisionAndTolerance(report));
  if (isOfSystem(report) && report.steps.length > 0) {
    const headings = [
      cycleLength(report) === null ? 'k' : 'cycle:k',
      '‖r‖ FOM',
      '‖r‖ MPE',
      'gap',
      '‖r‖ GMRES',
      '‖r‖ RRE',
      'gap',
      'cond U_k',
    ];
    const rows = equivalenceRows(report);
    const widths = widthsOf(headings, rows);
    const over = (text: string, first: number) =>
      centred(text, widths[first] + widths[first + 1] + widths[first + 2] + 2 * GUTTER);
    const groups = [' '.repeat(widths[0]), over('w_k(FOM) = s_k(MPE)', 1), over('w_k(GMRES) = s_k(RRE)', 4)];
    printer.line();
    printer.line({ style: 'strong', text: groups.join(' '.repeat(GUTTER)) });
    printTable(printer, headings, rows);
    printNote(printer, SYSTEM_KEY);
  }
  printConclusion(printer, report);
}

export function printSequenceReport(printer: Printer, report: SequenceReport): void {
  printer.field('Precision', precisionAndTolerance(report));
  if (report.steps.length > 0) {
    printer.line();
    printTable(printer, ['k', '‖U_k γ‖ MPE', '‖U_k γ‖ RRE', 'largest defect', 'cond U_k'], sequenceRows(report));
    printNote(printer, SEQUENCE_KEY);
  }
  printConclusion(printer, report);
}

export function printSummary(printer: Printer, outcomes: readonly Outcome[]): void {
  const rows = outcomes.map((outcome) => summaryRow({ ...outcome, name: shorten(outcome.name, LONGEST_NAME) }));
  printTable(printer, SUMMARY_HEADINGS, rows, 'lllrrl');
}

function printConclusion(printer: Printer, report: SequenceReport<unknown>): void {
  const { identities, verdict, reason, steps } = report;
  if (steps.length > 0) printIdentities(printer, identities);
  printer.line();
  printer.field(verdict[0].toUpperCase() + verdict.slice(1), reason, TONES[verdict]);
}

/** The formulas are left out where a terminal has no room for them. */
function printIdentities(printer: Printer, identities: readonly IdentityReport[]): void {
  const verdicts = identities.map(identityVerdict);
  const headings = ['', 'identity', 'defect', "in Sidi's paper", 'statement'];
  const rows = identities.map(({ name, maxDefect, source = '', statement }, index): Cell[] => {
    const { tone } = verdicts[index];
    return [
      { text: MARKS[tone ?? 'idle'], tone },
      ...[name, formatDefect(maxDefect), source, statement].map((text) => ({ text })),
    ];
  });
  const fits = widthsOf(headings, rows).reduce((total, width) => total + width + GUTTER, 0) <= printer.columns;
  const shown = fits ? headings.length : -1;
  printer.line();
  printTable(
    printer,
    headings.slice(0, shown),
    rows.map((row) => row.slice(0, shown)),
    'llrll',
  );
  const keys = new Set(verdicts.map(({ text, tone }) => `${MARKS[tone ?? 'idle']} ${text}`));
  printNote(printer, 'The defect is the largest relative difference of the two sides of an identity.');
  printNote(printer, `${[...keys].join(', ')}. --report ${fits ? 'defines every symbol' : 'gives the formulas'}.`);
}

function printNote(printer: Printer, note: string): void {
  for (const text of wrap(note, Math.min(printer.columns, NOTE_WIDTH))) printer.line({ style: 'faint', text });
}

/** `align` has an 'l' or an 'r' for each column; the default is 'r'. */
function printTable(printer: Printer, headings: readonly string[], rows: readonly Cell[][], align = ''): void {
  const widths = widthsOf(headings, rows);
  const spansOf = (row: readonly Cell[]) =>
    row.flatMap(({ text, tone }, j): Span[] => {
      const room = widths[j] - printable(text).length;
      const [before, after] = align[j] === 'l' ? [0, room] : [room, 0];
      const span = tone ? { style: tone, text } : text;
      return [' '.repeat(before), span, j < row.length - 1 ? ' '.repeat(after + GUTTER) : ''];
    });
  printer.line({ style: 'faint', text: spansOf(headings.map((text) => ({ text }))).join('') });
  for (const row of rows) printer.line(...spansOf(row));
}

function widthsOf(headings: readonly string[], rows: readonly Cell[][]): number[] {
  return headings.map((heading, j) =>
    rows.reduce((width, row) => Math.max(width, printable(row[j]?.text ?? '').length), heading.length),
  );
}

function centred(text: string, width: number): string {
  return ` ${text} `.padStart(Math.floor((width + text.length + 2) / 2), '─').padEnd(width, '─');
}
