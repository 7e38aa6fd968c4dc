/** Verifications as text for a terminal. */

import { shorten } from '../../report/text.js';
import type { Outcome, Run } from '../../report/verification/run.js';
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
const MARKS = { good: '✓', warning: '?', bad: '✗', idle: '·' };

export function printRun(printer: Printer, { name, facts, report }: Run): void {
  for (const [label, text] of facts) printer.field(label, label === 'Matrix' ? `${name}: ${text}` : text);
  printer.field('Precision', precisionAndTolerance(report));
  if (report.steps.length > 0) {
    const headings = ['k', '‖r‖ FOM', '‖r‖ MPE', 'gap', '‖r‖ GMRES', '‖r‖ RRE', 'gap', 'cond U_k'];
    const rows = equivalenceRows(report);
    const widths = widthsOf(headings, rows);
    const over = (text: string, first: number) =>
      centred(text, widths[first] + widths[first + 1] + widths[first + 2] + 2 * GUTTER);
    const groups = [' '.repeat(widths[0]), over('w_k(FOM) = s_k(MPE)', 1), over('w_k(GMRES) = s_k(RRE)', 4)];
    printer.line();
    printer.line({ style: 'strong', text: groups.join(' '.repeat(GUTTER)) });
    printTable(printer, headings, rows);
    printer.line({ style: 'faint', text: 'gap = ‖w_k − s_k‖ / max(‖w_k‖, ‖s_k‖): the vectors, not just their norms' });
  }
  printConclusion(printer, report);
}

export function printSequenceReport(printer: Printer, report: SequenceReport): void {
  printer.field('Precision', precisionAndTolerance(report));
  if (report.steps.length > 0) {
    printer.line();
    printTable(printer, ['k', '‖U_k γ‖ MPE', '‖U_k γ‖ RRE', 'largest defect', 'cond U_k'], sequenceRows(report));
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

/** In two columns, to keep the steps on the screen. */
function printIdentities(printer: Printer, identities: readonly IdentityReport[]): void {
  const verdicts = identities.map(identityVerdict);
  const entries = identities.map(({ name, maxDefect }, index): Cell[] => {
    const { tone } = verdicts[index];
    return [{ text: MARKS[tone ?? 'idle'], tone }, { text: name }, { text: formatDefect(maxDefect) }];
  });
  const half = Math.ceil(entries.length / 2);
  const rows = entries.slice(0, half).map((left, index) => [...left, { text: '' }, ...(entries[half + index] ?? [])]);
  printer.line();
  printTable(printer, ['', 'identity', 'defect', '', '', 'identity', 'defect'], rows, 'llrlllr');
  const keys = new Set(verdicts.map(({ text, tone }) => `${MARKS[tone ?? 'idle']} ${text}`));
  printer.line({ style: 'faint', text: `The largest defect of each. ${[...keys].join(', ')}` });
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
