/** The table of identities on the page: the formula of each, its number in the paper, and its defects. */
import { sourceOf } from '../../verify/identities/sources.js';
import type { IdentityReport, SequenceReport } from '../../verify/types.js';
import { type Content, html } from './html.js';
import { displayMath } from './mathml.js';
import type { Run } from './run.js';
import { identityVerdict } from './table.js';
import { THEOREM_GROUPS } from './theorems.js';
import { formatDefect } from './wording.js';

/** In pixels: a strip, the height of the tolerance in it, and that of a bar for an exact zero. */
const STRIP = { width: 120, height: 20, tolerance: 12, least: 1.5 };

interface Row {
  readonly title: string;
  readonly formula: Content;
  readonly identity: IdentityReport;
}

export function identityTable({ report, doubles }: Run): Content {
  const floor = lowestLevel(report);
  const row = ({ title, formula, identity }: Row) => {
    const { text, tone = 'idle' } = identityVerdict(identity);
    const inDoubles = doubles?.identities.find(({ name }) => name === identity.name);
    return html`<tr><th scope="row" class="formula"><span>${title}</span>${formula}</th>
<td class="check"><span class="source">${sourceOf(identity.name) ?? ''}</span><code>${identity.name}</code></td>
<td class="strip ${tone}">${strip(identity, report.tolerance, floor)}</td>
<td class="number">${formatDefect(identity.maxDefect)}</td><td class="verdict-cell ${tone}">${text}</td>
${doubles && html`<td class="number doubles">${formatDefect(inDoubles?.maxDefect ?? null)}</td>`}</tr>\n`;
  };
  const groups = groupsOf(report.identities).map(
    ({ heading, rows }) => html`<tbody>
<tr class="group"><th scope="rowgroup" colspan="${doubles ? 6 : 5}">${heading}</th></tr>
${rows.map(row)}</tbody>`,
  );
  return html`<table class="identities">
<thead><tr><th scope="col">Statement</th><th scope="col">In the paper, and name</th><th scope="col" class="strip">Defect by step</th>
<th scope="col" class="number">Largest</th><th scope="col" class="verdict-cell">Verdict</th>
${doubles && html`<th scope="col" class="number doubles">In doubles</th>`}</tr></thead>
${groups}
</table>
<p class="note">Theorem and equation numbers are those of Sidi’s paper. <span class="strip">Each bar is the defect at one
step, on a logarithmic scale; the dashed line is the
tolerance.${doubles && ' “In doubles” is the largest defect of the same run in double precision.'}</span></p>`;
}

/** An identity with no typeset formula is still shown, in the report's own words. */
function groupsOf(all: readonly IdentityReport[]): { heading: string; rows: Row[] }[] {
  const typeset = THEOREM_GROUPS.map(({ heading, theorems }) => ({
    heading,
    rows: theorems.flatMap(([name, title, formula]) =>
      all
        .filter((other) => other.name === name)
        .map((identity) => ({ title, formula: displayMath(formula), identity })),
    ),
  }));
  const rest = all.filter((identity) => !typeset.some(({ rows }) => rows.some((row) => row.identity === identity)));
  const others = {
    heading: 'Others',
    rows: rest.map((identity) => ({ title: '', formula: identity.statement, identity })),
  };
  return [...typeset, others].filter(({ rows }) => rows.length > 0);
}

/** Where the bars start: one level for the whole table, so that its strips can be compared. */
function lowestLevel({ identities, tolerance }: SequenceReport): number {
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
