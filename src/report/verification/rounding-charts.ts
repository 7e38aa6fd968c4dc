/** The two charts that show what rounding does to a verification, each as the text of an SVG file. */
import type { SequenceReport } from '../../verify/types.js';
import { FAINT_INK, INK, type LegendEntry, renderSvg } from '../svg.js';
import { Frame, type Point, type Size } from './axes.js';
import { type Heading, headed, heightOf, LEAST_SPACING, LOOKS, stepsOf } from './chart.js';
import { PAIRS } from './methods.js';
import { isOfSystem, type Run } from './run.js';
import { DOUBLE_BITS, largestDefects, precisionName } from './wording.js';

const ESTIMATE_COLOR = '#b3bcc6';

type Comparison = Pick<Run, 'report' | 'doubles'>;

/** The gaps and the condition, equally high, so that their axes line up side by side. */
export function roundingCharts(run: Comparison, size: Size): [gaps: string, condition: string] {
  const gaps = gapChart(run, size);
  const shortfall = heightOf(gaps) - heightOf(conditionChart(run, size));
  return [gaps, conditionChart(run, { ...size, height: size.height + shortfall })];
}

export function gapChart({ report, doubles }: Comparison, size: Size, heading: Heading = {}): string {
  const inDoubles = doubles ? defectCurves(doubles) : [];
  const curves = defectCurves(report).map((curve, i) => ({
    ...curve,
    inDoubles: inDoubles.at(i)?.points.slice(0, report.steps.length) ?? [],
  }));
  const estimate = levelsOf(report.steps.map(({ roundingBound }) => roundingBound));
  const tolerance = Math.log10(report.tolerance);
  const points = curves.flatMap(({ points, inDoubles }) => [...points, ...inDoubles]);
  const frame = new Frame(size, [...points, ...estimate, [0, tolerance], [0, 0]], stepsOf(report));
  const hasDots = frame.spacing >= 2 * LEAST_SPACING;

  const legend: LegendEntry[] = [
    ...curves.flatMap(({ label, dark, light }) => [
      { label, color: dark, startsRow: doubles !== null },
      ...(doubles ? [{ label: `${label}, in doubles`, color: light }] : []),
    ]),
    { label: 'estimate of rounding', color: ESTIMATE_COLOR, startsRow: true },
    { label: 'tolerance', color: FAINT_INK, symbol: 'dashed' },
  ];
  // Exact zeros come and go, so they are dots only: lines down to their lane would cross everything.
  const trace = (all: Point[], color: string, width: number, isDotted: boolean) => [
    frame.line(
      all.map(([k, level]) => [k, finiteOrNothing(level)]),
      { stroke: color, strokeWidth: width },
    ),
    frame.dots(isDotted ? all : all.filter(([, level]) => level === -Infinity), { fill: color, r: width + 0.5 }),
  ];
  const marks = [
    frame.line(estimate, { stroke: ESTIMATE_COLOR, strokeWidth: 2 }),
    curves.map(({ inDoubles, light, lineWidth }) => trace(inDoubles, light, 0.65 * lineWidth, false)),
    curves.map(({ points, dark, lineWidth }) => trace(points, dark, 0.38 * lineWidth, hasDots)),
    frame.threshold(tolerance),
  ];
  const [title, subject] = isOfSystem(report)
    ? ['Gaps', 'Relative distance of the two iterates']
    : ['Defects', 'Relative error of the worst identity'];
  const subtitle = `${subject}, at ${precisionName(report.precisionBits)}`;
  return renderSvg({ ...headed(title, subtitle, heading), legend, panels: [frame.panel(marks)] });
}

export function conditionChart({ report }: Pick<Run, 'report'>, size: Size, heading: Heading = {}): string {
  const points: Point[] = [
    [0, 0],
    ...report.steps.map(({ log10Condition }, index): Point => [index + 1, finiteOrNothing(log10Condition)]),
  ];
  const frame = new Frame(size, [...points, [0, 1]], stepsOf(report));
  const limit = DOUBLE_BITS * Math.log10(2);
  const marks = [
    frame.line(points, { stroke: FAINT_INK, strokeWidth: 1.75 }),
    frame.spacing >= 2 * LEAST_SPACING ? frame.dots(points, { fill: INK, r: 2 }) : null,
    frame.threshold(limit),
  ];
  const legend: LegendEntry[] = [{ label: 'condition', color: FAINT_INK }];
  if (frame.holds(limit)) legend.push({ label: '2⁵³: doubles keep no digit', color: FAINT_INK, symbol: 'dashed' });
  return renderSvg({
    ...headed('Condition of the differences Uₖ', 'Each power of ten can cost MPE and RRE a digit', heading),
    legend,
    panels: [frame.panel(marks)],
  });
}

/** The gap of each pair. A sequence has no pairs, and shows its largest defect. */
function defectCurves(report: SequenceReport) {
  if (!isOfSystem(report))
    return [{ ...LOOKS.gmresRre, label: 'largest defect', points: levelsOf(largestDefects(report)) }];
  return PAIRS.map(({ gap, krylov, extrapolation }) => ({
    ...LOOKS[gap],
    label: `${krylov.toUpperCase()} to ${extrapolation.toUpperCase()}`,
    points: levelsOf(report.steps.map(({ gaps }) => gaps[gap])),
  }));
}

function levelsOf(values: readonly (number | null)[]): Point[] {
  return values.map((value, index) => [index + 1, Math.log10(value ?? NaN)]);
}

const finiteOrNothing = (level: number) => (Number.isFinite(level) ? level : NaN);
