/** The charts of one run or several, as one SVG file. */
import { printable } from '../../text.js';
import { escapeXml } from '../svg.js';
import { type Heading, heightOf } from './chart.js';
import type { Panel } from './panels.js';
import { residualChart } from './residual-chart.js';
import { conditionChart, gapChart, roundingCharts } from './rounding-charts.js';
import type { Run } from './run.js';
import { settingsLine } from './settings.js';
import { reachOf } from './wording.js';

/** The residuals take the whole width, and the gaps and the condition share the row below. */
export const WIDE = { width: 920, height: 360 };
export const HALF = { width: WIDE.width / 2, height: 280 };
/** A panel on its own, whose text can still be read at the width of a printed page. */
const SINGLE = { width: 680, height: 340 };

const CHARTS = { residuals: residualChart, gaps: gapChart, condition: conditionChart };

/** All the charts of each run, or only `panel`. */
export function verificationFigure(runs: readonly Run[], panel?: Panel): string {
  const title = runs.map(({ name }) => name).join(', ');
  if (!panel) return sheet(title, runs.flatMap(rowsOf));
  const charts = runs.map((run) => CHARTS[panel](run, SINGLE, headingOf(run)));
  return charts.length === 1
    ? charts[0]
    : sheet(
        title,
        charts.map((chart) => [chart]),
        SINGLE.width,
      );
}

/** Each row holds one wide chart, or two of half the width. */
export function sheet(title: string, rows: readonly (readonly string[])[], width = WIDE.width): string {
  const parts: string[] = [];
  let y = 0;
  for (const row of rows) {
    parts.push(...row.map((chart, column) => `<g transform="translate(${column * HALF.width},${y})">\n${chart}</g>`));
    y += Math.max(...row.map(heightOf));
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${y}" viewBox="0 0 ${width} ${y}">`,
    `<title>${escapeXml(printable(title))}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}

function rowsOf(run: Run): string[][] {
  const residuals = residualChart(run, WIDE, headingOf(run));
  return run.report.steps.length === 0 ? [[residuals]] : [[residuals], roundingCharts(run, HALF)];
}

/** What a figure must say of its run once it is out of the page. */
function headingOf(run: Run): Heading {
  const { verdict, verifiedThrough } = run.report;
  const reach = verifiedThrough > 0 ? `; holds through ${reachOf(run.report)}` : '';
  return { subject: run.name, note: `${settingsLine(run)} Verdict: ${verdict}${reach}.` };
}
