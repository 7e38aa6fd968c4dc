/** The table of identities on the page: each formula, with the defects of the checks of it. */
import type { IdentityReport, VerifyReport } from '../../verify/types.js';
import { type Content, html } from './html.js';
import { displayMath, math } from './mathml.js';
import type { Run } from './run.js';
import { identityVerdict } from './table.js';
import { THEOREMS } from './theorems.js';
import { formatDefect } from './wording.js';

/** In pixels: a strip, the height of the tolerance in it, and that of a bar for an exact zero. */
const STRIP = { width: 120, height: 20, tolerance: 12, least: 1.5 };

export function identityTable({ report, doubles }: Run): Content {
  const floor = lowestLevel(report);
  const check = (identity: IdentityReport) => {
    const { text, tone = 'idle' } = identityVerdict(identity);
    const inDoubles = doubles?.identities.find(({ name }) => name === identity.name);
    return html`<td><code>${identity.name}</code></td><td class="strip ${tone}">${strip(identity, report.tolerance, floor)}</td>
<td class="number">${formatDefect(identity.maxDefect)}</td><td class="verdict-cell ${tone}">${text}</td>
${doubles && html`<td class="number doubles">${formatDefect(inDoubles?.maxDefect ?? null)}</td>`}`;
  };
  const groups = groupsOf(report.identities).map(({ title, formula, checks }) => {
    const heading = html`<th scope="rowgroup" rowspan="${checks.length}" class="formula"><span>${title}</span>${formula}</th>`;
    return html`<tbody>${checks.map((identity, index) => html`<tr>${index === 0 && heading}${check(identity)}</tr>\n`)}</tbody>`;
  });
  return html`<p class="note">A check named for FOM or GMRES reads the same formula with their iterates ${math('w_k')}, and with
the Krylov space for its test vectors. <span class="strip">Each bar is the defect at one step, on a logarithmic scale; the dashed line is the
tolerance.${doubles && ' “In doubles” is the largest defect of the same run in double precision.'}</span></p>
<table class="identities">
<thead><tr><th scope="col">Statement</th><th scope="col">Check</th><th scope="col" class="strip">Defect by step</th>
<th scope="col" class="number">Largest</th><th scope="col" class="verdict-cell">Verdict</th>
${doubles && html`<th scope="col" class="number doubles">In doubles</th>`}</tr></thead>
${groups}
</table>`;
}

/** An identity with no typeset formula is still shown, in the report's own words. */
function groupsOf(all: readonly IdentityReport[]): { title: string; formula: Content; checks: IdentityReport[] }[] {
  const typeset = THEOREMS.map(({ title, formula, identities }) => ({
    title,
    formula: displayMath(formula),
    checks: all.filter(({ name }) => identities.includes(name)),
  }));
  const rest = all.filter((identity) => !typeset.some(({ checks }) => checks.includes(identity)));
  return [
    ...typeset.filter(({ checks }) => checks.length > 0),
    ...rest.map((identity) => ({ title: '', formula: identity.statement, checks: [identity] })),
  ];
}

/** Where the bars start: one level for the whole table, so that its strips can be compared. */
function lowestLevel({ identities, tolerance }: VerifyReport): number {
  const defects = identities.flatMap(({ defects }) => defects);
  return Math.log10(defects.reduce((least: number, defect) => Math.min(least, defect || 1), tolerance)) - 1;
}

/** A bar for each step at which the identity applies. Each side of the tolerance has its own scale. */
function strip({ defects, maxDefect }: IdentityReport, tolerance: number, floor: number): Content {
  if (maxDefect === null) return null;
  const limit = Math.log10(tolerance);
  const between = (level: number, low: number, high: number) => Math.min(Math.max((level - low) / (high - low), 0), 1);
  const heightOf = (defect: number) =>
    defect <= tolerance
      ? STRIP.least + (STRIP.tolerance - STRIP.least) * between(Math.log10(defect), floor, limit)
      : STRIP.tolerance + 1 + (STRIP.height - STRIP.tolerance - 1) * between(Math.log10(defect), limit, 0);
  // The horizontal unit is a step.
  const bars = (isWithin: boolean) =>
    defects.map((defect, index) =>
      defect !== null && defect <= tolerance === isWithin
        ? `M${index}.5 ${STRIP.height}v-${heightOf(defect).toFixed(1)}`
        : '',
    );
  return html`<svg width="${STRIP.width}" height="${STRIP.height}" viewBox="0 0 ${defects.length} ${STRIP.height}" preserveAspectRatio="none" aria-hidden="true">
<g stroke-width="${defects.length > STRIP.width / 3 ? 1 : 0.75}"><path class="within" d="${bars(true)}"/><path class="beyond" d="${bars(false)}"/></g>
<path class="limit" d="M0 ${STRIP.height - STRIP.tolerance}h${defects.length}"/></svg>`;
}
