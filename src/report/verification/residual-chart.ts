/** The residual norms of all the methods against the step, as the text of an SVG file. */
import type { MethodValues, SequenceReport } from '../../verify/types.js';
import { INK, type LegendEntry, renderSvg } from '../svg.js';
import { Frame, type Point, type Size } from './axes.js';
import { type Heading, headed, LEAST_SPACING, LOOKS, stepsOf } from './chart.js';
import { type Method, PAIRS } from './methods.js';
import { isControl, isOfSystem, type Run } from './run.js';

const SUBTITLES = {
  system: 'Of P⁻¹ (b − A x), for the scheme P, in the norm of the weight',
  sequence: 'Of the combined differences Uₖγ, in the norm of the weight',
};

export function residualChart({ report }: Pick<Run, 'report'>, size: Size, heading: Heading = {}): string {
  const hasKrylov = isOfSystem(report);
  const curves = PAIRS.map((pair) => ({
    ...LOOKS[pair.gap],
    // With no Krylov method beneath them, the marks are joined by their own line.
    line: residualLevels(report, hasKrylov ? pair.krylov : pair.extrapolation),
    // The report gives r_0 in the norm of the Krylov methods, which a control run does not share.
    marks: residualLevels(report, pair.extrapolation).slice(isControl(report) ? 1 : 0),
  }));
  const points = curves.flatMap(({ line, marks }) => [...line, ...marks]);
  const frame = new Frame(size, points, stepsOf(report));
  const [galerkin, minimal] = curves;
  const isMissing = ([, level]: Point) => level === Infinity;
  const scale = Math.min(1, Math.max(frame.spacing / 12, 0.5));
  const isDense = frame.spacing < LEAST_SPACING;
  const rings = isDense ? galerkin.marks.filter(isMissing) : galerkin.marks;
  const crosses = hasKrylov ? galerkin.line.filter(isMissing) : [];

  const entries: (LegendEntry | false)[] = [
    hasKrylov && { label: 'FOM (Krylov)', color: galerkin.light },
    { label: 'MPE (extrapolation)', color: galerkin.dark, symbol: isDense ? 'line' : 'ring' },
    hasKrylov && { label: 'GMRES (Krylov)', color: minimal.light },
    { label: 'RRE (extrapolation)', color: minimal.dark, symbol: isDense ? 'line' : 'dot' },
    crosses.length > 0 && { label: 'no FOM iterate', color: INK, symbol: 'cross' },
    rings.some(isMissing) && { label: 'no MPE iterate', color: galerkin.dark, symbol: 'ring' },
  ];
  const marks = [
    ...curves.map(({ line, light, lineWidth }) =>
      frame.line(line, { stroke: light, strokeWidth: hasKrylov ? lineWidth : 1.5 }),
    ),
    isDense
      ? curves.map(({ marks, dark }) => frame.line(marks, { stroke: dark, strokeWidth: 1 }))
      : frame.dots(minimal.marks, { fill: minimal.dark, r: 2.25 * scale }),
    frame.dots(rings, { stroke: galerkin.dark, strokeWidth: 1.4 * scale, r: 4.5 * scale }),
    frame.dots(crosses, { symbol: 'times', stroke: INK, strokeWidth: 1.2, r: 3 * scale }),
  ];
  return renderSvg({
    ...headed('Residual norms', SUBTITLES[hasKrylov ? 'system' : 'sequence'], heading),
    legend: entries.filter((entry) => entry !== false),
    panels: [frame.panel(marks)],
  });
}

function residualLevels({ initial, steps }: SequenceReport, method: Method): Point[] {
  const levelOf = (norms: Partial<MethodValues>, levels: Partial<Record<Method, number | null>>) =>
    norms[method] === null ? Infinity : (levels[method] ?? -Infinity);
  return [
    [0, initial.log10ResidualNorm ?? -Infinity],
    ...steps.map((step, index): Point => [index + 1, levelOf(step.residualNorms, step.log10ResidualNorms)]),
  ];
}
