/** The figures of the page, with their captions. */
import type { SequenceReport } from '../../verify/types.js';
import { HALF, verificationFigure, WIDE } from './figure.js';
import { type Content, downloadLink, html, joined, Markup, unbroken } from './html.js';
import { math } from './mathml.js';
import type { Panel } from './panels.js';
import { residualChart } from './residual-chart.js';
import { roundingCharts } from './rounding-charts.js';
import { cycleLength, isControl, isOfSystem, type Run } from './run.js';
import { precisionName, stepOf } from './wording.js';

/** A chart that is scaled down to a phone cannot be read, so the residuals are drawn a second time. */
const NARROW = { width: HALF.width, height: 320 };

export function figures(run: Run): Content {
  const gaps = isOfSystem(run.report) ? 'the gaps' : 'the defects';
  return html`<figure>
<div class="wide">${new Markup(residualChart(run, WIDE))}</div>
<div class="narrow">${new Markup(residualChart(run, NARROW))}</div>
<figcaption>${residualCaption(run.report)}${downloads(run, [['residuals', 'the residual norms']])}</figcaption>
</figure>
<figure>
<div class="pair">${roundingCharts(run, HALF).map((chart) => new Markup(chart))}</div>
<figcaption>${roundingCaption(run)}${downloads(run, [
    ['gaps', gaps],
    ['condition', 'the condition'],
  ])}</figcaption>
</figure>`;
}

function downloads(run: Run, panels: readonly (readonly [Panel, label: string])[]): Content {
  const links = panels.map(([panel, label]) =>
    downloadLink(label, `${panel}.svg`, 'image/svg+xml', verificationFigure([run], panel)),
  );
  return html`<span class="download">Save as an SVG figure of its own: ${joined(links, ', ')}.</span>`;
}

function residualCaption(report: SequenceReport): Content {
  const isAnyMissing = report.steps.some(({ residualNorms }) => Object.values(residualNorms).includes(null));
  if (!isOfSystem(report)) {
    return html`Wherever MPE has a peak, RRE has a plateau beneath it.
${isAnyMissing && 'A ring in the band “none” marks a step with no MPE iterate.'}`;
  }
  const peaks =
    cycleLength(report) === null
      ? 'Wherever the first pair has a peak, the second has a plateau beneath it.'
      : 'After each cycle, every method starts again from its own last iterate.';
  return html`Where the theorem holds, the dark marks lie on the light lines: MPE on FOM, and RRE on GMRES. ${peaks}
${isAnyMissing && 'In the band “none”, a cross marks a step with no FOM iterate and a ring one with no MPE iterate.'}
${isControl(report) && 'In this control run the two families were given different weights on purpose.'}`;
}

function roundingCaption({ report, doubles }: Run): Content {
  const isAnyLost = report.steps.some(({ roundingBound }) => roundingBound >= 1);
  const isAnyTiny = report.identities.some(({ defects }) => defects.includes(Number.MIN_VALUE));
  return html`The columns of ${math('U_k')} grow nearly dependent, and rounding errors grow with its condition,
${math('\\norm{R_k}_F \\norm{R_k^{−1}}_F')}. Here ${math('R_k')} is the triangular factor of ${math('U_k')} in its QR
factorization under the weight, and ${math('\\norm{⋅}_F')} is the Frobenius norm. The grey line estimates how large a
defect rounding at ${precisionName(report.precisionBits)} can cause. It includes a margin, but is not a proved bound.
${isAnyLost && 'Where it reaches 1, the condition shown may itself be rounding error.'}
${isAnyTiny && 'A value below 10⁻³²³ is drawn at that level.'}
${doubles && unbroken(inDoubles(doubles, report))}`;
}

function inDoubles(doubles: SequenceReport, report: SequenceReport): string {
  const { verdict, steps, verifiedThrough } = doubles;
  if (verdict === 'verified') return 'Doubles alone verify this problem too.';
  const ending = steps.length < report.steps.length ? ` That run ends at ${stepOf(report, steps.length)}.` : '';
  return `In doubles the first step not verified is ${stepOf(report, verifiedThrough + 1)}${firstGap(doubles, report)}.${ending}`;
}

function firstGap(doubles: SequenceReport, report: SequenceReport): string {
  if (!isOfSystem(doubles)) return '';
  const index = doubles.steps.findIndex(({ gaps }) => Math.max(gaps.fomMpe ?? 0, gaps.gmresRre) > doubles.tolerance);
  return index < 0
    ? ', and no gap exceeds the tolerance'
    : `, and a gap first exceeds the tolerance at ${stepOf(report, index + 1)}`;
}
