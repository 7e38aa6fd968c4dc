/** The report as one HTML page. It has no script, loads nothing, and holds no date, so a run gives the same bytes again. */
import { countOf } from '../text.js';
import { runsCsv } from './csv.js';
import { type Content, downloadLink, html, Markup } from './html.js';
import { introduction, references, verdictRules } from './prose.js';
import { isOfSystem, isRun, type Outcome, type Run } from './run.js';
import { runSection, tableCell, verdictBox } from './run-section.js';
import { STYLE } from './style.js';
import { SUMMARY_HEADINGS, summaryRow, TONES } from './table.js';

export interface Provenance {
  /** Quoted for a shell. */
  readonly command: string;
  readonly version: string;
  readonly runtime: string;
}

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** A page that a program makes has no `provenance`. */
export function verificationPage(outcomes: readonly Outcome[], provenance?: Provenance): string {
  const runs = outcomes.filter(isRun);
  const isBatch = outcomes.length > 1;
  const subject = isBatch ? countOf(outcomes.length, 'matrix', 'matrices') : outcomes[0].name;
  const reports = runs.map(({ report }) => report);
  const title = reports.every(isOfSystem) ? 'MPE against FOM, RRE against GMRES' : 'MPE against RRE';
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="krylov-ts${provenance ? ` ${provenance.version}` : null}">
<link rel="icon" href="data:,">
<title>${title}: ${subject}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
<p class="kicker">Verification report</p>
<h1>${title}<span class="name">${subject}</span></h1>
${introduction(reports)}
</header>
<main>
${isBatch && overview(outcomes)}
${outcomes.map((outcome, index) => isRun(outcome) && runSection(outcome, isBatch ? anchorOf(index) : null))}
${verdictRules()}
${provenance ? reproduction(runs, provenance) : null}
<p class="download">The page holds its own data: ${downloadLink('save every step as CSV', 'verification.csv', 'text/csv', runsCsv(runs))}.</p>
</main>
<footer class="note">
${references(reports)}
</footer>
</body>
</html>
`.text;
}

const anchorOf = (index: number) => `matrix-${index + 1}`;

function overview(outcomes: readonly Outcome[]): Content {
  const verdicts = outcomes.map((outcome) => summaryRow(outcome)[1].text);
  const count = (verdict: string) => verdicts.filter((other) => other === verdict).length;
  const others = ['violated', 'inconclusive', 'not run'].filter((verdict) => count(verdict) > 0);
  const tone = TONES[count('violated') > 0 ? 'violated' : others.length > 0 ? 'inconclusive' : 'verified'];
  const detail =
    others.length > 0
      ? `The rest: ${others.map((verdict) => `${count(verdict)} ${verdict}`).join(', ')}.`
      : 'On every matrix, every identity holds within the tolerance at every step checked.';
  const rows = outcomes.map((outcome, index) => {
    const [, ...cells] = summaryRow(outcome);
    const name = isRun(outcome) ? html`<a href="#${anchorOf(index)}">${outcome.name}</a>` : outcome.name;
    const error = !isRun(outcome) && html`<td colspan="4" class="name">${outcome.error}</td>`;
    return html`<tr><th scope="row" class="name">${name}</th>${cells.map(tableCell)}${error}</tr>\n`;
  });
  return html`<section class="overview">
${verdictBox(tone, `${count('verified')} of ${outcomes.length} verified`, detail)}
<div class="scroll" tabindex="0"><table class="summary">
<thead><tr>${SUMMARY_HEADINGS.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
<tbody>${rows}</tbody>
</table></div>
</section>`;
}

function reproduction(runs: readonly Run[], { command, version, runtime }: Provenance): Content {
  const files = new Map(runs.flatMap((run) => run.files).map((file) => [JSON.stringify(file), file]));
  const rows = [...files.values()].map(
    ({ role, name, sha256 }) =>
      html`<tr><th scope="row" class="name">${name}</th><td>${role}</td><td><code class="hash">${sha256}</code></td></tr>\n`,
  );
  return html`<section class="reproduction">
<h2>Reproducing this run</h2>
<p>Made by krylov-ts ${version}, under ${runtime}, with this command:</p>
<pre class="command">${command}</pre>
<table class="files">
<thead><tr><th scope="col">File</th><th scope="col">Role</th><th scope="col">SHA-256</th></tr></thead>
<tbody>${rows}</tbody>
</table>
</section>`;
}
