import { describe, expect, it } from 'vitest';
import { runsCsv } from '../../../src/report/verification/csv.js';
import { verificationFigure } from '../../../src/report/verification/figure.js';
import { math } from '../../../src/report/verification/mathml.js';
import { verificationPage } from '../../../src/report/verification/page.js';
import { PANELS } from '../../../src/report/verification/panels.js';
import { THEOREM_GROUPS } from '../../../src/report/verification/theorems.js';
import { verifyEquivalence } from '../../../src/verify/equivalence.js';
import { AWKWARD_REPORTS, reportOf, runOf, select, textsOf } from './support.js';

const PROVENANCE = { command: 'krylov verify A.mtx', version: '1.2.3', runtime: 'Node.js 20' };
const pageOf = (...outcomes) => verificationPage(outcomes, PROVENANCE);
const texts = (page, selector) => textsOf(page, selector, 'text/html');
const attributes = (page, selector, name) => select(page, selector, 'text/html').map((node) => node.getAttribute(name));
const STEP = { fom: 2, gmres: 0.5 };

describe('the page', () => {
  it("typesets every identity of the verifier's, and no other, with its place in the paper", () => {
    const report = verifyEquivalence(
      [
        [2, 1],
        [0, 3],
      ],
      [4, 6],
      { related: true },
    );
    const names = report.identities.map(({ name }) => name).sort();
    expect(THEOREM_GROUPS.flatMap(({ theorems }) => theorems.map(([name]) => name)).sort()).toEqual(names);
    expect(texts(pageOf(runOf(report)), '.identities code').sort()).toEqual(names);
    expect(texts(pageOf(runOf(report)), '.source').sort()).toEqual(
      report.identities.map(({ source }) => source).sort(),
    );
  });

  it('shows an unknown identity in its own words, and does not pass one that never applied', () => {
    const identities = [{ name: 'new', statement: 'a < b', verdict: 'verified', maxDefect: null, defects: [null] }];
    const page = pageOf(runOf(reportOf([STEP], { identities })));
    expect(texts(page, '.identities tbody :is(.formula, .verdict-cell)')).toEqual(['a < b', 'did not apply']);
  });

  it('marks the steps beyond the tolerance, in the table and in the strip', () => {
    const report = reportOf([STEP, { ...STEP, gap: 1e-3 }], { verdict: 'violated', verifiedThrough: 1 });
    const page = pageOf(runOf(report));
    expect(texts(page, '.verdict.bad strong')).toEqual(['violated']);
    expect(texts(page, '.steps .bad')).toEqual(['1.0e-03', '1.0e-03']);
    expect(attributes(page, '.strip :is(.within, .beyond)', 'd').map((d) => d.replace(/ .*/, ''))).toEqual([
      'M0.5',
      'M1.5',
    ]);
  });

  it('says how far doubles get', () => {
    const doubles = reportOf([STEP, STEP, { ...STEP, gap: 1e-3 }], { verdict: 'inconclusive', verifiedThrough: 1 });
    const [, caption] = texts(pageOf(runOf(reportOf(Array(5).fill(STEP)), { doubles })), 'figcaption');
    expect(caption).toContain(
      'verified is k = 2, and a gap first exceeds the tolerance at k = 3. That run ends at k = 3.',
    );
  });

  it('sums up several matrices by the worst, and links to each', () => {
    const [good, open] = [runOf(reportOf([STEP])), runOf(reportOf([STEP], { verdict: 'inconclusive' }))];
    const page = pageOf(good, { name: 'B.mtx', error: 'It is empty.' }, open);
    expect(texts(page, '.overview .verdict.warning')).toEqual(['1 of 3 verifiedThe rest: 1 inconclusive, 1 not run.']);
    expect(attributes(page, '.summary a', 'href')).toEqual(attributes(page, '.run', 'id').map((id) => `#${id}`));
    expect(texts(page, '.summary tbody tr')[1]).toContain('It is empty.');
    expect(texts(pageOf(good, good), '.overview .verdict.good strong')).toEqual(['2 of 2 verified']);
  });

  it('refers to nothing outside itself, and holds its own figures and data', () => {
    const run = runOf(reportOf([STEP]), { name: '#100% "é".mtx' });
    const page = pageOf(run);
    expect(page).not.toMatch(/<script|\bsrc=|url\(|@import/);
    const contents = attributes(page, '[href]', 'href').map((href) =>
      decodeURIComponent(new URL(href).href.replace(/^data:.*?,/, '')),
    );
    expect(contents).toEqual(['', ...PANELS.map((panel) => verificationFigure([run], panel)), runsCsv([run])]);
  });

  it("keeps every piece of the user's text as text", () => {
    const text = `"'></title></pre></td><img id=x>&lt;`;
    const run = runOf(reportOf([STEP], { reason: text }), {
      name: text,
      facts: [['Weight', text]],
      comments: [text],
      files: [{ role: 'matrix', name: text, sha256: '0' }],
    });
    for (const outcomes of [[run], [run, { name: text, error: text }]]) {
      const page = verificationPage(outcomes, { ...PROVENANCE, command: text });
      expect(page).not.toContain('<img');
      for (const selector of ['.name', '.verdict p', 'dd', 'details pre', '.command']) {
        expect(texts(page, selector)).toContain(text);
      }
    }
  });

  it.each(Object.entries(AWKWARD_REPORTS))('has a row for each step, and no stray value, with %s', (_, report) => {
    const page = pageOf(runOf(report));
    expect(page).not.toMatch(/NaN|Infinity|undefined|\bnull\b|\[object/);
    expect(texts(page, '.steps tbody tr')).toHaveLength(report.steps.length);
  });
});

it('a formula becomes MathML', () => {
  expect(math('\\frac{1}{r_{k−1}^RRE} < x_0 " if "').text.replace(/<\/?mrow>/g, '')).toBe(
    '<math><mfrac><mn>1</mn><msubsup><mi>r</mi><mi>k</mi><mo>−</mo><mn>1</mn><mi>RRE</mi></msubsup></mfrac>' +
      '<mo>&#60;</mo><msub><mi>x</mi><mn>0</mn></msub><mtext>\u00a0if\u00a0</mtext></math>',
  );
});
