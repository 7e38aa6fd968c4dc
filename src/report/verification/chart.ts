/** What the three charts of a verification share. */
import type { SequenceReport } from '../../verify/types.js';
import type { Figure } from '../svg.js';
import type { Steps } from './axes.js';
import { cycleLength } from './run.js';

/**
 * The curves of a pair coincide, so the Krylov method is a broad, light line and the extrapolation method dark marks
 * on it. All four may coincide too, so FOM's line is the broader, and MPE's ring is larger than RRE's dot.
 */
export const LOOKS = {
  fomMpe: { light: '#f5b041', dark: '#b4460a', lineWidth: 5.5 },
  gmresRre: { light: '#74bdea', dark: '#0a4f86', lineWidth: 3.25 },
} as const;

/** Marks closer than this many pixels would merge, and give way to a thin line. */
export const LEAST_SPACING = 3;

/** What a chart says above its legend. `subject` goes before its own title, and the others replace its words. */
export type Heading = Partial<Pick<Figure, 'title' | 'subtitle' | 'note'>> & { readonly subject?: string };

export function headed(title: string, subtitle: string, { subject, ...rest }: Heading): Omit<Figure, 'panels'> {
  return {
    title: subject === undefined ? title : `${subject}: ${title[0].toLowerCase()}${title.slice(1)}`,
    subtitle,
    ...rest,
  };
}

export function stepsOf(report: SequenceReport): Steps {
  return { count: report.steps.length, cycleLength: cycleLength(report) };
}

/** A chart is as high as its legend needs, and its root element says how high that is. */
export function heightOf(chart: string): number {
  return Number(/ height="(\d+)"/.exec(chart)?.[1]);
}
