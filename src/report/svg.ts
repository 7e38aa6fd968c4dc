/**
 * Observable Plot to a standalone SVG file. Plot and its DOM take long to load, so the command line reaches this
 * module, and every module that imports it, only through `await import(...)`.
 */

import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { printable } from '../text.js';
import { shorten, wrap } from './text.js';

/** Okabe and Ito's colours, which stay apart under colour blindness. */
export const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'] as const;
export const INK = '#1f2933';
export const FAINT_INK = '#616e7c';

const FONT = 'system-ui, -apple-system, Segoe UI, Helvetica, Arial, sans-serif';
const PADDING = 16;
/** A generous mean width of a character in ems, for want of a layout engine. */
const CHARACTER_WIDTH = 0.58;
const SMALL_LETTER_WIDTH = 0.53;
const CAPITAL_WIDTH = 0.72;

export interface LegendEntry {
  readonly label: string;
  readonly color: string;
  /** Default: a solid line. */
  readonly symbol?: 'line' | 'dashed' | 'dot' | 'ring' | 'square' | 'cross';
  /** Default: only where the row before is full. */
  readonly startsRow?: boolean;
}

/** Plot's own titles and legends are HTML, so a file has to draw them itself. All text here may be the user's. */
export interface Figure {
  readonly title: string;
  readonly subtitle?: string;
  /** Under the subtitle, in as many lines as it needs. */
  readonly note?: string;
  readonly legend?: readonly LegendEntry[];
  /** Stacked from top to bottom. */
  readonly panels: readonly (Plot.PlotOptions & { width: number; height: number })[];
}

/** The text of an SVG file, which can also stand inline in an HTML page. */
export function renderSvg({ title, subtitle, note, legend = [], panels }: Figure): string {
  const width = Math.max(...panels.map((panel) => panel.width));
  const room = (size: number) => Math.floor((width - 2 * PADDING) / (size * CHARACTER_WIDTH));
  const fitted = (text: string, size: number) => escapeXml(shorten(printable(text), room(size)));
  const parts = [`<text x="${PADDING}" y="28" font-size="16" font-weight="600">${fitted(title, 16)}</text>`];
  let y = 36;
  const lines = [...(subtitle ? [subtitle] : []), ...(note ? wrap(printable(note), room(12)) : [])];
  for (const line of lines) {
    parts.push(`<text x="${PADDING}" y="${y + 12}" fill="${FAINT_INK}">${fitted(line, 12)}</text>`);
    y += 16;
  }
  if (lines.length > 0) y += 4;
  for (const row of legendRows(legend, width)) {
    parts.push(...row.map(({ entry, x }) => legendItem(entry, x, y + 12)));
    y += 20;
  }
  for (const panel of panels) {
    parts.push(`<g transform="translate(0,${y})">${renderPanel(panel)}</g>`);
    y += panel.height;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${y}" viewBox="0 0 ${width} ${y}" role="img" font-family="${FONT}" font-size="12" color="${INK}" fill="${INK}">`,
    `<title>${escapeXml(printable(title))}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}

/** 10ⁿ, for the ticks of an axis that holds log₁₀ of a quantity. */
export function powerOfTen(exponent: number): string {
  if (exponent === 0 || exponent === 1) return exponent === 0 ? '1' : '10';
  return `10${String(exponent).replace(/./g, (digit) => (digit === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]))}`;
}

/** At most about `count` round, whole ticks from `low` to `high`. */
export function wholeTicks(low: number, high: number, count: number): number[] {
  const least = Math.max((high - low) / count, 1);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** The marks of one plot, without Plot's style sheet, which would reach into a page that holds the figure. */
function renderPanel(options: Plot.PlotOptions): string {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const svg = Plot.plot({ ...options, document });
  svg.querySelector('style')?.remove();
  // A hundredth of a pixel is enough for any position.
  const marks = svg.innerHTML.replace(/ (?:d|transform|c?[xy][12]?|width|height)="[^"<>]*"(?=[^<>]*>)/g, (attribute) =>
    attribute.replace(/(\.\d\d)\d+(?![\de])/g, '$1'),
  );
  return `<g fill="currentColor" text-anchor="middle">${marks}</g>`;
}

function legendRows(legend: readonly LegendEntry[], width: number): { entry: LegendEntry; x: number }[][] {
  const rows: { entry: LegendEntry; x: number }[][] = [];
  let x = Infinity;
  for (const entry of legend) {
    const length = 40 + 12 * widthOf(printable(entry.label));
    if (entry.startsRow || x + length > width) {
      rows.push([]);
      x = PADDING;
    }
    rows[rows.length - 1].push({ entry, x: Math.round(x) });
    x += length;
  }
  return rows;
}

/** In ems. */
function widthOf(text: string): number {
  return (
    text.length * SMALL_LETTER_WIDTH + (text.match(/\p{Lu}|\d/gu)?.length ?? 0) * (CAPITAL_WIDTH - SMALL_LETTER_WIDTH)
  );
}

function legendItem({ label, color, symbol = 'line' }: LegendEntry, x: number, y: number): string {
  const shapes = {
    line: '<path d="M0,0h18" stroke-width="2"/>',
    dashed: '<path d="M0,0h18" stroke-width="1.5" stroke-dasharray="4,3"/>',
    dot: '<circle cx="12" r="3"/>',
    ring: '<circle cx="12" r="3.5" fill="none" stroke-width="1.5"/>',
    square: '<rect x="8" y="-4.5" width="9" height="9"/>',
    cross: '<path d="M8.5,-3.5l7,7m0,-7l-7,7" stroke-width="1.5"/>',
  };
  const key = `<g fill="${color}" stroke="${color}">${shapes[symbol]}</g>`;
  return `<g transform="translate(${x},${y})">${key}<text x="24" y="4">${escapeXml(printable(label))}</text></g>`;
}

/** Makes text safe in the content, and in a quoted attribute, of XML and HTML. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
