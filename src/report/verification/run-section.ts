/** The part of the page that is about one matrix. */
import type { SequenceReport } from '../../verify/types.js';
import { countOf, shorten } from '../text.js';
import { figures } from './figure-section.js';
import { type Content, html, joined, unbroken } from './html.js';
import { identityTable } from './identity-table.js';
import { math } from './mathml.js';
import { identitySymbols } from './prose.js';
import { cycleLength, isControl, isOfSystem, type Run } from './run.js';
import { type Cell, equivalenceRows, sequenceRows, TONES } from './table.js';
import { formatDefect, largestDefect, precisionAndTolerance, reachOf } from './wording.js';

const MOST_COMMENTS = 100;
const LONGEST_COMMENT = 500;

/** `anchor` is null for the only run of a page, which the page's own heading names. */
export function runSection(run: Run, anchor: string | null): Content {
  const { report } = run;
  const level = anchor === null ? 'h2' : 'h3';
  const identities = [html`<${level} class="minor">Identities</${level}>`, identitySymbols(report), identityTable(run)];
  return html`<section class="run" id="${anchor ?? 'matrix'}">
${anchor !== null && html`<h2 class="name">${run.name}</h2>`}
${verdictBox(TONES[report.verdict], report.verdict + (isControl(report) ? ', in a control run' : ''), report.reason)}
${factList(run)}
${report.steps.length > 0 && [figures(run), identities, stepTable(report, anchor === null)]}
${comments(run.comments)}
</section>\n`;
}

export function verdictBox(tone: Cell['tone'] & string, title: string, text: string): Content {
  return html`<div class="verdict ${tone}"><strong>${title}</strong><p>${unbroken(text)}</p></div>`;
}

export function tableCell({ text, tone }: Cell): Content {
  return tone ? html`<td class="${tone}">${text}</td>` : html`<td>${text}</td>`;
}

function factList({ facts, report }: Run): Content {
  const all = [
    ...facts,
    ['Precision', precisionAndTolerance(report)],
    ...(report.inputs === 'decimal' ? [['Inputs', 'read as decimals']] : []),
    ['Holds through', reachOf(report)],
    ['Largest defect', formatDefect(largestDefect(report))],
  ];
  return html`<dl>${all.map(([label, text]) => html`<div><dt>${label}</dt><dd>${unbroken(text)}</dd></div>`)}</dl>`;
}

function stepTable(report: SequenceReport, isOpen: boolean): Content {
  const norms = (...methods: string[]) => methods.map((method) => math(`\\norm{r_k^${method}}`));
  const columns = (names: readonly Content[]) => names.map((name) => html`<th scope="col">${name}</th>`);
  const [step, condition] = [
    [cycleLength(report) !== null && 'cycle:', math('k')],
    ['condition of ', math('U_k')],
  ];
  const [head, rows] = isOfSystem(report)
    ? [
        html`<tr><th rowspan="2" scope="col">${step}</th><th colspan="3" scope="colgroup">${math('w_k^FOM = s_k^MPE')}</th>
<th colspan="3" scope="colgroup">${math('w_k^GMRES = s_k^RRE')}</th><th rowspan="2" scope="col">${condition}</th></tr>
<tr>${columns([...norms('FOM', 'MPE'), 'gap', ...norms('GMRES', 'RRE'), 'gap'])}</tr>`,
        equivalenceRows(report),
      ]
    : [html`<tr>${columns([step, ...norms('MPE', 'RRE'), 'largest defect', condition])}</tr>`, sequenceRows(report)];
  return html`<details${isOpen && ' open'}>
<summary>Step by step: ${countOf(report.steps.length, 'row')}</summary>
<div class="scroll" tabindex="0"><table class="steps">
<thead>
${head}
</thead>
<tbody>${rows.map((row) => html`<tr>${row.map(tableCell)}</tr>\n`)}</tbody>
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
