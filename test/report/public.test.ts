/** `krylov-ts/report` and `krylov-ts/gallery`, as a program uses them. */
import { bicgstab, fixedPoint, fom, gmres, verifyEquivalence, verifySequence } from 'krylov-ts';
import * as gallery from 'krylov-ts/gallery';
import { convergenceSvg, sparsitySvg, verificationCsv, verificationHtml, verificationSvg } from 'krylov-ts/report';
import { describe, expect, test } from 'vitest';
import { select, textsOf } from './verification/support.js';

const A = gallery.convectionDiffusion2d(3);
const b = Array.from({ length: 9 }, (_, i) => i + 1);
const options = { steps: 3, cycles: 2, weight: gallery.mass2d(3), scheme: { type: 'sor', omega: 1.25 } };
const [report, doubles] = [128, 'double'].map((precision) => verifyEquivalence(A, b, { ...options, precision }));
const ofSequence = verifySequence([
  [0, 0],
  [1, 2],
  [2, 3],
  [2.5, 3.25],
]);
const saved = (value) => JSON.parse(JSON.stringify(value));
const legendOf = (svg) => textsOf(svg, 'svg > g[transform] > text');
const linesOf = (svg) =>
  select(svg, '[aria-label=line] path').map((path) =>
    [...path.getAttribute('d').matchAll(/([\d.]+),([\d.]+)/g)].map(([, x, y]) => ({ x: +x, y: +y })),
  );

describe('a verification', () => {
  test.each([verificationHtml, verificationSvg, verificationCsv])(
    'gives %o the same text after a trip through JSON',
    (render) => {
      for (const each of [report, ofSequence]) {
        expect(render(saved(each))).toBe(render(each));
        expect(render(each)).not.toMatch(/NaN|undefined|\bnull\b|\[object/);
      }
    },
  );

  test('that was saved before the weight was recorded claims none', () => {
    const { weight, inputs, control, ...old } = report;
    expect(verificationSvg(report)).toContain('Weight:');
    expect(verificationSvg(old)).not.toContain('Weight:');
  });

  test.each(['residuals', 'gaps', 'condition'])(
    'has the panel %s as a figure with its settings, and no name twice in its legend',
    (panel) => {
      const svg = verificationSvg(report, { panel, doubles, name: 'Flow' });
      expect(select(svg, 'svg')).toHaveLength(1);
      expect(textsOf(svg, 'text').join(' ')).toMatch(
        /^Flow: .*Scheme: sor, omega=1\.25\. Weight: a matrix\. Precision: 128 bits/,
      );
      expect(new Set(legendOf(svg)).size).toBe({ residuals: 4, gaps: 6, condition: 1 }[panel]);
    },
  );

  test('of several cycles is drawn from left to right, and tabled by cycle and step', () => {
    const [fomLine] = linesOf(verificationSvg(report, { panel: 'residuals' }));
    expect(fomLine.map(({ x }, i) => i === 0 || x > fomLine[i - 1].x)).toEqual(Array(7).fill(true));
    const [header, ...rows] = verificationCsv(report)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const cells = rows.map((row) => `${row[header.indexOf('cycle')]}:${row[header.indexOf('k')]}`);
    expect(cells).toEqual(['1:0', '1:1', '1:2', '1:3', '2:1', '2:2', '2:3']);
    expect(textsOf(verificationHtml(report), 'dd', 'text/html')).toContain('k = 3 of cycle 2');
  });

  test('of a sequence leaves the columns of FOM and GMRES empty', () => {
    const [header, ...rows] = verificationCsv(ofSequence)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const column = (name) => rows.map((row) => row[header.indexOf(name)]);
    expect([column('residual_fom'), column('gap_gmres_rre')]).toEqual([
      ['', '', ''],
      ['', '', ''],
    ]);
    expect(+column('residual_rre')[1]).toBe(ofSequence.steps[0].residualNorms.rre);
  });
});

describe('a convergence plot', () => {
  test('names each result, and starts from 1 for a zero start, whatever the size of b', () => {
    const svg = convergenceSvg([
      gmres(A, b),
      bicgstab(
        A,
        b.map((entry) => 1e9 * entry),
        { preconditioner: 'jacobi' },
      ),
    ]);
    expect(legendOf(svg).slice(0, 2)).toEqual(['GMRES with no preconditioner', 'BiCGSTAB with jacobi']);
    const [first, second] = linesOf(svg);
    expect(first[0].y).toBe(second[0].y);
  });

  test('numbers the results only where two have the same name', () => {
    const [plain, jacobi] = ['none', 'jacobi'].map((preconditioner) => gmres(A, b, { preconditioner }));
    expect(legendOf(convergenceSvg([plain, jacobi]))[1]).toBe('GMRES with jacobi');
    expect(legendOf(convergenceSvg([jacobi, jacobi]))[1]).toBe('2: GMRES with jacobi');
  });

  test('keeps a missing iterate that JSON has turned into null', () => {
    const result = fom(
      [
        [0, 1],
        [1, 0],
      ],
      [1, 0],
    );
    expect(legendOf(convergenceSvg(saved(result)))).toContain('no iterate');
    expect(convergenceSvg(saved(result))).toBe(convergenceSvg(result));
  });

  test('draws a fixed-point run by its evaluations', () => {
    const result = fixedPoint((x) => x.map(Math.cos), [0]);
    const svg = convergenceSvg(result, { labels: ['cosine'] });
    expect(textsOf(svg, 'text')).toEqual(
      expect.arrayContaining(['cosine', `Converged after ${result.evaluations} evaluations.`]),
    );
  });
});

test('a sparsity plot takes a dense matrix too', () => {
  expect(textsOf(sparsitySvg([[1, 0, 2]], { name: 'Row' }), 'text').slice(0, 2)).toEqual([
    'Row',
    expect.stringContaining('1 × 3, 2 entries'),
  ]);
});

test.each([
  [() => verificationHtml(), /report must be what verifyEquivalence or verifySequence returned, but got undefined/],
  [() => verificationCsv(gmres(A, b)), /report must be what verifyEquivalence/],
  [() => verificationSvg({ ...report, steps: [{ k: 1 }] }), /report\.steps\[0\]\.log10Condition must be a number/],
  [() => verificationSvg(report, { panel: 'all' }), /panel must be one of 'residuals'/],
  [() => verificationHtml(report, { panel: 'gaps' }), /no option "panel"/],
  [() => verificationHtml(report, { name: 1 }), /name must be a string/],
  [() => verificationHtml(report, { doubles: report }), /precision: 'double'/],
  [() => convergenceSvg(report), /result must be what a solver or fixedPoint returned/],
  [() => convergenceSvg([]), /result must be/],
  [() => convergenceSvg(gmres(A, b), { labels: [] }), /length of labels must be 1/],
  [() => convergenceSvg(gmres(A, b), { tolerance: -1 }), /tolerance must be/],
  [() => sparsitySvg('A.mtx'), /matrix must be/],
  [() => gallery.convectionDiffusion2d(3, NaN), /wind must be a finite number/],
  [() => gallery.convectionDiffusion3d(3, '1'), /wind must be a finite number/],
  [() => gallery.helmholtz2d(3, { wavenumber: 1 }), /wavenumber must be a finite number/],
  [() => gallery.poisson3d(1e4), /limit/],
  ...Object.values(gallery).map((make) => [() => make(3n), /size must be a whole number/]),
])('bad argument %# is refused by name', (call, message) => {
  expect(call).toThrow(expect.objectContaining({ name: 'KrylovError', message: expect.stringMatching(message) }));
});
