/**
 * The frame of a chart against k. Its vertical axis holds levels, that is log₁₀, since residuals may leave the range
 * of doubles. An exact zero (level -∞) has a lane under the axis, and a missing iterate (level ∞) one above it.
 */
import * as Plot from '@observablehq/plot';
import { FAINT_INK, type Figure, powerOfTen, wholeTicks } from '../svg.js';
import { formatCount } from '../text.js';

/** The level is NaN where there is nothing to draw. */
export type Point = readonly [k: number, level: number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The horizontal axis. Steps are counted through all cycles. */
export interface Steps {
  readonly count: number;
  /** Null for a run that never restarted. */
  readonly cycleLength: number | null;
}

const MARGINS = { marginTop: 12, marginRight: 20, marginBottom: 52 };
/** In pixels: the height of a lane, and the room between it, or the edge, and the nearest point. */
const LANE = 20;
const INSET = 10;
/** About the width of a character of a label. */
const CHARACTER = 7;
/** Restarts that are closer than this many pixels are not marked. */
const LEAST_CYCLE = 8;
const RULE = '#d9dee3';

export class Frame {
  private readonly bottom: number;
  private readonly top: number;
  private readonly lanes: { label: string; level: number }[];
  private readonly levelsPerPixel: number;
  private readonly lastStep: number;
  private readonly ticks: Map<number, string>;
  private readonly marginLeft: number;

  /** Makes room for all of `points`. */
  constructor(
    private readonly size: Size,
    points: readonly Point[],
    private readonly steps: Steps,
  ) {
    const levels = points.map(([, level]) => level);
    [this.bottom, this.top] = decadesAround(levels.filter(Number.isFinite));
    this.lanes = [
      { label: '0', level: -Infinity },
      { label: 'none', level: Infinity },
    ].filter(({ level }) => levels.includes(level));
    const pixels = size.height - MARGINS.marginTop - MARGINS.marginBottom - this.lanes.length * LANE - 2 * INSET;
    this.levelsPerPixel = (this.top - this.bottom) / pixels;
    this.lastStep = Math.max(steps.count, 1);
    this.ticks = levelTicks(this.bottom, this.top, size.height / 36);
    this.marginLeft = 24 + CHARACTER * Math.max(5, ...[...this.ticks.values()].map(({ length }) => length));
  }

  /** The pixels from one step to the next. */
  get spacing(): number {
    return (this.size.width - this.marginLeft - MARGINS.marginRight - 2 * INSET) / this.lastStep;
  }

  /** A line that breaks where an iterate is missing. A lone point shows as a dot, by its round cap. */
  line(points: readonly Point[], style: Plot.LineOptions): Plot.Markish {
    const y = ([, level]: Point) => (level === Infinity ? NaN : this.place(level));
    return Plot.line(points, { x: ([k]: Point) => k, y, strokeLinecap: 'round', ...style });
  }

  dots(points: readonly Point[], style: Plot.DotOptions): Plot.Markish {
    return Plot.dot(points, { x: ([k]: Point) => k, y: ([, level]: Point) => this.place(level), ...style });
  }

  /** Whether a level lies within the frame. */
  holds(level: number): boolean {
    return level >= this.bottom && level <= this.top;
  }

  /** A dashed rule at a level to compare with. */
  threshold(level: number): Plot.Markish {
    return this.holds(level)
      ? Plot.ruleY([level], { stroke: FAINT_INK, strokeWidth: 1.25, strokeDasharray: '4,3' })
      : null;
  }

  panel(marks: Plot.Markish[]): Figure['panels'][number] {
    const reach = (level: number) => INSET + (this.lanes.some((lane) => lane.level === level) ? LANE : 0);
    const domain = [
      this.bottom - reach(-Infinity) * this.levelsPerPixel,
      this.top + reach(Infinity) * this.levelsPerPixel,
    ];
    const { ticks, marginLeft } = this;
    const lanes = new Map<number, string>(this.lanes.map(({ label, level }) => [this.place(level), label]));
    const { cycleLength } = this.steps;
    const steps = wholeTicks(0, this.lastStep, this.size.width / 64);
    return {
      ...this.size,
      ...MARGINS,
      marginLeft,
      x: { domain: [0, this.lastStep], inset: INSET },
      y: { domain },
      marks: [
        Plot.ruleY([...lanes.keys()], { stroke: '#f1f3f5', strokeWidth: LANE }),
        Plot.ruleY([...ticks.keys()], { stroke: RULE, strokeWidth: 0.6 }),
        Plot.ruleX(this.restarts(), { stroke: RULE, strokeWidth: 1 }),
        Plot.frame({ anchor: 'bottom', stroke: FAINT_INK }),
        Plot.axisX(steps, {
          label: cycleLength === null ? 'Step k' : `Steps in all, with a restart every ${formatCount(cycleLength)}`,
          labelAnchor: 'center',
          labelArrow: false,
          labelOffset: 36,
          tickSize: 4,
          tickFormat: formatCount,
        }),
        Plot.axisY([...ticks.keys(), ...lanes.keys()], {
          label: null,
          tickSize: 0,
          tickPadding: 8,
          tickFormat: (level: number) => lanes.get(level) ?? ticks.get(level),
        }),
        ...marks,
      ],
    };
  }

  private restarts(): number[] {
    const { count, cycleLength } = this.steps;
    if (cycleLength === null || cycleLength * this.spacing < LEAST_CYCLE) return [];
    return Array.from({ length: Math.ceil(count / cycleLength) - 1 }, (_, cycle) => (cycle + 1) * cycleLength);
  }

  private place(level: number): number {
    const offset = (INSET + LANE / 2) * this.levelsPerPixel;
    if (level === Infinity) return this.top + offset;
    return level === -Infinity ? this.bottom - offset : level;
  }
}

/** Whole decades, at least one. A level that is whole but for rounding does not claim another. */
function decadesAround(levels: readonly number[]): [bottom: number, top: number] {
  const top = Math.ceil(levels.reduce((a, b) => Math.max(a, b), levels[0] ?? 0) - 1e-9);
  return [Math.floor(levels.reduce((a, b) => Math.min(a, b), top - 1) + 1e-9), top];
}

/** Labels by level: powers of ten and, where there are too few of those, their doubles and fivefolds. */
function levelTicks(bottom: number, top: number, count: number): Map<number, string> {
  const factors = top - bottom <= 2 ? [2, 5] : [];
  return new Map(
    wholeTicks(bottom, top, count).flatMap((decade): [number, string][] => [
      [decade, powerOfTen(decade)],
      ...(decade < top ? factors : []).map((factor): [number, string] => [
        decade + Math.log10(factor),
        decade === 0 || decade === 1 ? String(factor * 10 ** decade) : `${factor}·${powerOfTen(decade)}`,
      ]),
    ]),
  );
}
