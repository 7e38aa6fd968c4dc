/** The part of the page that is about one matrix. */
import type { VerifyReport } from '../../verify/types.js';
import { countOf, shorten } from '../text.js';
import { residualChart, roundingCharts } from './charts.js';
import { HALF, WIDE } from './figure.js';
import { type Content, html, joined, Markup } from './html.js';
import { identityTable } from './identity-table.js';
import { math } from './mathml.js';
import type { Run } from './run.js';
import { type Cell, equivalenceRows, TONES } from './table.js';
import { formatDefect, largestDefect, precisionAndTolerance, precisionName, reachOf } from './wording.js';

/** A chart that is scaled down to a phone cannot be read, so the residuals are drawn a second time. */
const NARROW = { width: HALF.width, height: 320 };
const MOST_COMMENTS = 100;
const LONGEST_COMMENT = 500;

/** `anchor` is null for the only matrix of a page, which the page's own heading names. */
export function runSection(run: Run, anchor: string | null): Content {
  const { report } = run;
  const level = anchor === null ? 'h2' : 'h3';
  const heading = (text: string) => html`<${level} class="minor">${text}</${level}>`;
  return html`<section class="run" id="${anchor ?? 'matrix'}">
${anchor !== null && html`<h2 class="name">${run.name}</h2>`}
${verdictBox(TONES[report.verdict], report.verdict + (run.isControl ? ', in a control run' : ''), report.reason)}
${factList(run)}
${report.steps.length > 0 && [figures(run), heading('Identities'), identityTable(run), stepTable(report, anchor === null)]}
${comments(run.comments)}
</section>\n`;
}

export function verdictBox(tone: Cell['tone'] & string, title: string, text: string): Content {
  return html`<div class="verdict ${tone}"><strong>${title}</strong><p>${unbroken(text)}</p></div>`;
}

/** Keeps "2.9e-24" and "k = 30" each on one line. */
function unbroken(text: string): Content {
  return text
    .split(/([\d.]+e[+-]\d+|\bk0? = \d+)/)
    .map((part, index) => (index % 2 ? html`<span class="whole">${part}</span>` : part));
}

export function tableCell({ text, tone }: Cell): Content {
  return tone ? html`<td class="${tone}">${text}</td>` : html`<td>${text}</td>`;
}

function factList({ facts, report }: Run): Content {
  const all = [
    ...facts,
    ['Precision', precisionAndTolerance(report)],
    ['Holds through', reachOf(report)],
    ['Largest defect', formatDefect(largestDefect(report))],
  ];
  return html`<dl>${all.map(([label, text]) => html`<div><dt>${label}</dt><dd>${unbroken(text)}</dd></div>`)}</dl>`;
}

function figures(run: Run): Content {
  const { report, doubles } = run;
  const heading = { title: 'Residual norms', subtitle: 'Of (I − T) x = d, in the norm of the weight' };
  const isAnyLost = report.steps.some(({ roundingBound }) => roundingBound >= 1);
  const isAnyTiny = report.steps.some(({ gaps }) => Object.values(gaps).includes(Number.MIN_VALUE));
  const isAnyMissing = report.steps.some(({ residualNorms: { fom, mpe } }) => fom === null || mpe === null);
  return html`<figure>
<div class="wide">${new Markup(residualChart(run, WIDE, heading))}</div>
<div class="narrow">${new Markup(residualChart(run, NARROW, heading))}</div>
<figcaption>Where the theorem holds, the dark marks lie on the light lines: MPE on FOM, and RRE on GMRES. Wherever the
first pair has a peak, the second has a plateau beneath it.
${isAnyMissing && 'In the lane “none”, a cross marks a step with no FOM iterate and a ring one with no MPE iterate.'}
${run.isControl && 'In this control run the two families were given different weights on purpose.'}</figcaption>
</figure>
<figure>
<div class="pair">${roundingCharts(run, HALF).map((chart) => new Markup(chart))}</div>
<figcaption>The differences in ${math('U_k')} grow nearly dependent, and rounding errors grow with their condition,
${math('\\norm{R_k}_F \\norm{R_k^{−1}}_F')}. The grey bound is the most that rounding at
${precisionName(report.precisionBits)} can explain.
${isAnyTiny && 'A gap below 10⁻³²³ is drawn at that level.'}
${isAnyLost && 'Where it reaches 1, the condition shown may itself be rounding.'}
${doubles && unbroken(inDoubles(doubles, report))}</figcaption>
</figure>`;
}

function inDoubles({ verdict, steps, tolerance, verifiedThrough }: VerifyReport, report: VerifyReport): string {
  if (verdict === 'verified') return 'Doubles alone verify this problem too.';
  const apart = steps.find(({ gaps }) => Math.max(gaps.fomMpe ?? 0, gaps.gmresRre) > tolerance);
  const gaps = apart ? `a gap first exceeds the tolerance at k = ${apart.k}` : 'no gap exceeds the tolerance';
  const ending = steps.length < report.steps.length ? ` That run ends at k = ${steps.length}.` : '';
  return `In doubles the first step not verified is k = ${verifiedThrough + 1}, and ${gaps}.${ending}`;
}

function stepTable(report: VerifyReport, isOpen: boolean): Content {
  const columns = (...methods: string[]) =>
    [...methods.map((method) => math(`\\norm{r_k^${method}}`)), 'gap'].map(
      (name) => html`<th scope="col">${name}</th>`,
    );
  return html`<details${isOpen && ' open'}>
<summary>Step by step: ${countOf(report.steps.length, 'row')}</summary>
<div class="scroll" tabindex="0"><table class="steps">
<thead>
<tr><th rowspan="2" scope="col">${math('k')}</th><th colspan="3" scope="colgroup">${math('w_k^FOM = s_k^MPE')}</th>
<th colspan="3" scope="colgroup">${math('w_k^GMRES = s_k^RRE')}</th><th rowspan="2" scope="col">cond ${math('U_k')}</th></tr>
<tr>${columns('FOM', 'MPE')}${columns('GMRES', 'RRE')}</tr>
</thead>
<tbody>${equivalenceRows(report).map((row) => html`<tr>${row.map(tableCell)}</tr>\n`)}</tbody>
</table></div>
</details>`;
}

function comments(lines: readonly string[]): Content {
  if (!lines.some((line) => line.trim() !== '')) return null;
  const shown = lines.slice(0, MOST_COMMENTS).map((line) => shorten(line.replaceAll('\t', ' '), LONGEST_COMMENT));
  if (lines.length > shown.length) shown.push(`… and ${countOf(lines.length - shown.length, 'more line')}`);
  return html`<details>
<summary>Comments in the matrix file</summary>
<pre>${joined(shown, html`\n`)}</pre>
</details>`;
}
