/** The report as one HTML page. It has no script, loads nothing, and holds no date, so a run gives the same bytes again. */
import { countOf } from '../text.js';
import { verificationCsv } from './csv.js';
import { type Content, html, Markup } from './html.js';
import { displayMath, math } from './mathml.js';
import { isRun, type Outcome, type Run } from './run.js';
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

export function verificationPage(outcomes: readonly Outcome[], provenance: Provenance): string {
  const runs = outcomes.filter(isRun);
  const isBatch = outcomes.length > 1;
  const subject = isBatch ? countOf(outcomes.length, 'matrix', 'matrices') : outcomes[0].name;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="krylov-ts ${provenance.version}">
<link rel="icon" href="data:,">
<title>MPE against FOM, RRE against GMRES: ${subject}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
<p class="kicker">Verification report</p>
<h1>MPE against FOM, RRE against GMRES<span class="name">${subject}</span></h1>
${introduction()}
</header>
<main>
${isBatch && overview(outcomes)}
${outcomes.map((outcome, index) => isRun(outcome) && runSection(outcome, isBatch ? anchorOf(index) : null))}
${method()}
${reproduction(runs, provenance)}
</main>
<footer class="note">
<p>The identities are those of A. Sidi, “Minimal polynomial and reduced rank extrapolation methods are related”,
<cite>Advances in Computational Mathematics</cite> 43 (2017), 151–170.</p>
</footer>
</body>
</html>
`.text;
}

const anchorOf = (index: number) => `matrix-${index + 1}`;

function introduction(): Content {
  return html`<p>Extrapolating the sequence ${math('x_{m+1} = T x_m + d')} by MPE or RRE should give the very vectors
that the Krylov methods FOM and GMRES give for ${math('(I − T) x = d')}, from the same start and in the same inner
product. Here the two families are computed apart and compared at every step:</p>
<p class="claim">${displayMath('w_k^FOM = s_k^MPE')} and ${displayMath('w_k^GMRES = s_k^RRE')}</p>`;
}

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

function method(): Content {
  return html`<section>
<h2>Terms</h2>
<p>The <em>scheme</em> is a matrix ${math('P')}, with ${math('T = I − P^{−1} A')} and ${math('d = P^{−1} b')}. The residual
of a vector is ${math('r(x) = T x + d − x')}. Norms are those of the <em>weight</em> ${math('M')}, with
${math('⟨y, z⟩ = y^* M z')}. The columns of ${math('U_k')} are the differences ${math('u_i = x_{i+1} − x_i')} up to
${math('i = k')}. They first become dependent at ${math('k = k_0')}, where a run ends.</p>
<p>An extrapolated vector is ${math('s_k = ∑ γ_{ki} x_i')}, with coefficients ${math('γ_k')} that sum to 1. In the identities,
${math('r_k')} is ${math('U_k γ_k')} for MPE and RRE and ${math('r(w_k)')} for FOM and GMRES. ${math('r_{kk}')} is the last
diagonal entry of ${math('R_k')} in the weighted factorization ${math('U_k = Q_k R_k')}, and ${math('1/λ')} is the sum of the
entries of ${math('(R_k^* R_k)^{−1}')}.</p>
<p>The <em>defect</em>, or <em>gap</em>, of an equation ${math('L = R')} is
${math('\\norm{L − R} / "max"(\\norm L, \\norm R)')}, with iterates taken as corrections from ${math('x_0')}. What is zero
in theory is measured against ${math('\\norm{r_0}')}.</p>
<p>A run is <em>verified</em> when every defect is within the tolerance at every step asked for, or through
${math('k_0')}. It is <em>inconclusive</em> when rounding explains a larger defect. It is <em>violated</em> when a defect is
above the rounding bound and, where more bits can be had, does not shrink as they double.</p>
</section>`;
}

function reproduction(runs: readonly Run[], { command, version, runtime }: Provenance): Content {
  const files = new Map(runs.flatMap((run) => run.files).map((file) => [JSON.stringify(file), file]));
  const rows = [...files.values()].map(
    ({ role, name, sha256 }) =>
      html`<tr><th scope="row" class="name">${name}</th><td>${role}</td><td><code class="hash">${sha256}</code></td></tr>\n`,
  );
  const data = `data:text/csv;charset=utf-8,${encodeURIComponent(verificationCsv(runs)).replaceAll('%2C', ',')}`;
  return html`<section class="reproduction">
<h2>Reproducing this run</h2>
<p>Made by krylov-ts ${version}, under ${runtime}, with this command:</p>
<pre class="command">${command}</pre>
<table class="files">
<thead><tr><th scope="col">File</th><th scope="col">Role</th><th scope="col">SHA-256</th></tr></thead>
<tbody>${rows}</tbody>
</table>
<p class="download">The page holds its own data: <a download="verification.csv" href="${data}">save every step as CSV</a>.</p>
</section>`;
}
