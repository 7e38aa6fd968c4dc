import { describe, expect, it } from 'vitest';
import { verificationFigure } from '../../../src/report/verification/figure.js';
import { residualChart } from '../../../src/report/verification/residual-chart.js';
import { roundingCharts } from '../../../src/report/verification/rounding-charts.js';
import { AWKWARD_REPORTS, reportOf, runOf, select, textsOf } from './support.js';

const SIZE = { width: 600, height: 300 };
const residuals = (report) => residualChart(runOf(report), SIZE, { title: 'A', subtitle: '' });
const pointsOf = (path) => [...path.getAttribute('d').matchAll(/(-?[\d.]+),(-?[\d.]+)/g)].map(([, x, y]) => [+x, +y]);
const lines = (svg) => select(svg, '[aria-label=line] path').map(pointsOf);
const dots = (svg) =>
  select(svg, '[aria-label=dot]').map((group) =>
    [...group.querySelectorAll('circle')].map((dot) => [+dot.getAttribute('cx'), +dot.getAttribute('cy')]),
  );

/** The height of each label of the vertical axis, in pixels from the top. */
function ticks(svg) {
  const labels = select(svg, '[aria-label="y-axis tick label"] text');
  return Object.fromEntries(
    labels.map((label) => [label.textContent, +/,([\d.]+)/.exec(label.getAttribute('transform'))[1]]),
  );
}

describe('the residual chart', () => {
  it('draws each method from its own values, at the height that the axis gives them', () => {
    const svg = residuals(reportOf([{ fom: 10, mpe: 100, gmres: 0.1, rre: 0.01 }]));
    const [[fom, gmres], [rre, mpe], at] = [lines(svg), dots(svg), ticks(svg)];
    expect([fom, mpe, gmres, rre].map(([start, end]) => [start[1], end[1]])).toEqual(
      ['10', '10²', '10⁻¹', '10⁻²'].map((label) => [expect.closeTo(at['1'], 1), expect.closeTo(at[label], 1)]),
    );
  });

  it('leaves all four visible where they coincide: each is narrower than the one beneath it', () => {
    const svg = residuals(reportOf([{ fom: 0.5, gmres: 0.5 }]));
    const [fom, gmres] = select(svg, '[aria-label=line]').map((line) => +line.getAttribute('stroke-width'));
    const [rre, mpe] = select(svg, '[aria-label=dot] circle:first-child').map((dot) => +dot.getAttribute('r'));
    expect(fom).toBeGreaterThan(gmres + 2);
    expect(mpe).toBeGreaterThan(rre + 2);
  });

  it('breaks the line at a missing iterate and marks it in a lane, and gives zero a lane too', () => {
    const svg = residuals(
      reportOf([
        { fom: null, gmres: 1 },
        { fom: 0, gmres: 0 },
      ]),
    );
    const [at, [, mpe]] = [ticks(svg), dots(svg)];
    expect(mpe.map(([, y]) => y)).toEqual(['1', 'none', '0'].map((label) => expect.closeTo(at[label], 1)));
    expect(select(svg, '[aria-label=line] path')[0].getAttribute('d').match(/M/g)).toHaveLength(2);
    expect(textsOf(svg, 'text')).toContain('no FOM iterate');
  });

  it('does not take a residual below the range of doubles for zero', () => {
    const report = reportOf([{ fom: 0, gmres: 0 }]);
    report.steps[0].log10ResidualNorms = { fom: -400, mpe: -400, gmres: -400, rre: -400 };
    expect(Object.keys(ticks(residuals(report)))).toContain('10⁻⁴⁰⁰');
    expect(Object.keys(ticks(residuals(report)))).not.toContain('0');
  });

  it('labels a narrow range between the powers of ten', () => {
    const at = ticks(residuals(reportOf([{ fom: 0.5, gmres: 0.4 }])));
    expect((at['5·10⁻¹'] - at['1']) / (at['10⁻¹'] - at['1'])).toBeCloseTo(Math.log10(2), 3);
  });
});

it('the gap chart shows what doubles achieve beside the working precision', () => {
  const doubles = reportOf([{ fom: 1, gmres: 1, gap: 1e-10 }], { precisionBits: 53 });
  const [gaps] = roundingCharts(runOf(reportOf([{ fom: 1, gmres: 1, gap: 1e-30 }]), { doubles }), SIZE);
  const at = ticks(gaps);
  expect(lines(gaps).map(([[, y]]) => y)).toEqual(
    ['10⁻²⁵', '10⁻¹⁰', '10⁻¹⁰', '10⁻³⁰', '10⁻³⁰'].map((label) => expect.closeTo(at[label], 1)),
  );
});

it.each(Object.entries(AWKWARD_REPORTS))('every point lies inside its chart with %s', (_, report) => {
  for (const svg of [residuals(report), ...roundingCharts(runOf(report), SIZE)]) {
    expect(svg).not.toMatch(/NaN|Infinity|undefined|null/);
    const points = [...lines(svg), ...dots(svg)].flat();
    const axis = +select(svg, '[aria-label=frame]')[0].getAttribute('y1');
    expect(points.filter(([x, y]) => !(x > 60 && x < SIZE.width && y > 0 && y < axis))).toEqual([]);
  }
  expect(lines(residuals(report))[1]).toHaveLength(report.steps.length + 1);
});

it('the figure stacks the charts of several runs without overlap, and a name stays text', () => {
  const name = '</title><script>1</script>&"\x1b.mtx';
  const report = reportOf([{ fom: 2, gmres: 0.5 }]);
  const svg = verificationFigure([runOf(report, { name }), runOf(report)]);
  const charts = select(svg, 'svg svg').map((chart) => ({
    top: +/,(\d+)/.exec(chart.parentNode.getAttribute('transform'))[1],
    height: +chart.getAttribute('height'),
  }));
  const bottoms = charts.map(({ top, height }) => top + height);
  expect(charts.map(({ top }) => top)).toEqual([0, bottoms[0], bottoms[0], bottoms[2], bottoms[3], bottoms[3]]);
  expect(+select(svg, 'svg')[0].getAttribute('height')).toBe(bottoms[5]);
  expect(select(svg, 'script')).toEqual([]);
  expect(textsOf(svg, 'text')).toContain('</title><script>1</script>&"\\u001b.mtx: residual norms');
});
