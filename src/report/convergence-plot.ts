/** Residuals against steps. The vertical axis holds log₁₀, since a ratio of residuals may leave the range of doubles. */
import * as Plot from '@observablehq/plot';
import { FAINT_INK, type LegendEntry, PALETTE, powerOfTen, renderSvg, wholeTicks } from './svg.js';
import { formatCount } from './text.js';

export interface Curve {
  readonly label: string;
  /** The estimate after each step from 0; `Infinity` where the step has no iterate. */
  readonly history: readonly number[];
  /** What the estimates are divided by. */
  readonly reference: number;
  /** The relative residual recomputed at the end. */
  readonly recomputed: number;
}

export interface ConvergenceFigure {
  readonly title: string;
  readonly subtitle: string;
  readonly axisLabel: string;
  readonly curves: readonly Curve[];
  /** The relative residual aimed at; 0 draws none. */
  readonly tolerance: number;
  /** Default: those of a linear solver. */
  readonly words?: Partial<typeof WORDS>;
}

/** For the horizontal axis, for the ring that ends a curve, and for curves that are too many to name. */
const WORDS = { steps: 'Step', end: 'recomputed from b − A x', curves: 'right-hand sides' };

/** A step and log₁₀ of its residual: ∞ without an iterate, -∞ for an exact zero. */
type Point = readonly [step: number, level: number];

/** The points that a figure may spend on its curves, however long the histories. */
const POINT_BUDGET = 4000;
const MOST_DOTTED_STEPS = 70;

export function convergencePlot({
  title,
  subtitle,
  axisLabel,
  curves,
  tolerance,
  ...figure
}: ConvergenceFigure): string {
  const words = { ...WORDS, ...figure.words };
  const buckets = Math.max(Math.min(600, Math.floor(POINT_BUDGET / 3 / curves.length)), 10);
  const lines = curves.map((curve) => thin(levelsOf(curve), buckets));
  const ends = curves.map(
    ({ history, recomputed }): Point => [Math.max(history.length - 1, 0), Math.log10(recomputed)],
  );
  const lastStep = ends.reduce((most, [step]) => Math.max(most, step), 1);
  const levels = [...lines.flat(), ...ends].map(([, level]) => level);
  const [bottom, top] = rangeOf(levels, tolerance);
  const [hasZero, hasGap] = [levels.includes(-Infinity), lines.some((line) => line.some(isGap))];
  const y = ([, level]: Point) => (level === Infinity ? NaN : Math.max(level, bottom));
  const x = ([step]: Point) => step;
  const colorOf = (index: number) => PALETTE[curves.length > PALETTE.length ? 0 : index];
  const ticks = wholeTicks(hasZero ? bottom + (top - bottom) / 20 : bottom, top, 10);

  const legend = curves
    .slice(0, PALETTE.length)
    .map(({ label }, index): LegendEntry => ({ label, color: colorOf(index) }));
  if (curves.length > PALETTE.length)
    legend.splice(0, Infinity, { label: `${curves.length} ${words.curves}`, color: PALETTE[0] });
  const keyColor = curves.length === 1 ? PALETTE[0] : FAINT_INK;
  legend.push({ label: words.end, color: keyColor, symbol: 'ring' });
  if (hasGap) legend.push({ label: 'no iterate', color: keyColor, symbol: 'cross' });
  if (tolerance > 0) legend.push({ label: 'tolerance', color: FAINT_INK, symbol: 'dashed' });

  const marks = lines.flatMap((points, index) => {
    const color = colorOf(index);
    return [
      Plot.line(points, { x, y, stroke: color, strokeWidth: curves.length > PALETTE.length ? 0.75 : 1.75 }),
      lastStep <= MOST_DOTTED_STEPS && curves.length <= PALETTE.length
        ? Plot.dot(points, { x, y, fill: color, r: 2.25 })
        : null,
      Plot.dot(points.filter(isGap), { x, y: () => top, dy: -9, symbol: 'times', stroke: color }),
      Plot.dot([ends[index]], { x, y, stroke: color, r: 5 }),
    ];
  });
  return renderSvg({
    title,
    subtitle,
    legend,
    panels: [
      {
        width: 720,
        height: 400,
        marginTop: 24,
        marginRight: 32,
        marginBottom: 48,
        marginLeft: 72,
        grid: true,
        x: {
          ...CENTRED,
          label: words.steps,
          labelOffset: 36,
          domain: [0, lastStep],
          ticks: wholeTicks(0, lastStep, 10),
          tickFormat: formatCount,
        },
        y: {
          ...CENTRED,
          label: axisLabel,
          labelOffset: 56,
          domain: [bottom, top],
          ticks: hasZero ? [bottom, ...ticks] : ticks,
          tickFormat: (level: number) => (hasZero && level === bottom ? '0' : powerOfTen(level)),
        },
        marks: [
          tolerance > 0 ? Plot.ruleY([Math.log10(tolerance)], { stroke: FAINT_INK, strokeDasharray: '4,3' }) : null,
          ...marks,
        ],
      },
    ],
  });
}

const CENTRED = { labelAnchor: 'center', labelArrow: false } as const;

const isGap = ([, level]: Point) => level === Infinity;

function levelsOf({ history, reference }: Curve): Point[] {
  const offset = reference > 0 && reference < Infinity ? Math.log10(reference) : 0;
  return history.map((estimate, step) => [step, Math.log10(estimate) - offset]);
}

/** Whole decades around all that is drawn, with one more below for an exact zero. */
function rangeOf(levels: readonly number[], tolerance: number): [bottom: number, top: number] {
  const finite = [...levels, Math.log10(tolerance)].filter(Number.isFinite);
  const top = Math.ceil(finite.reduce((a, b) => Math.max(a, b), finite[0] ?? 0) - 1e-9);
  const bottom = Math.floor(finite.reduce((a, b) => Math.min(a, b), top - 1));
  return [levels.includes(-Infinity) ? bottom - Math.ceil((top - bottom) / 10) : bottom, top];
}

/** Keeps both ends and, of each bucket of steps, the lowest point, the highest and a gap, so that no peak is lost. */
function thin(points: Point[], buckets: number): Point[] {
  if (points.length <= 2 * buckets) return points;
  const kept = new Set([points[0], points[points.length - 1]]);
  const size = Math.ceil(points.length / buckets);
  for (let start = 0; start < points.length; start += size) {
    const bucket = points.slice(start, start + size);
    const drawn = bucket.filter(([, level]) => level < Infinity).sort((p, q) => p[1] - q[1]);
    for (const point of [drawn[0], drawn.at(-1), bucket.find(isGap)]) if (point) kept.add(point);
  }
  return [...kept].sort((p, q) => p[0] - q[0]);
}
