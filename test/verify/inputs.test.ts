/** Decimal inputs, the hint at a near miss, and functions that are not linear. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SparseMatrix, verifyEquivalence, verifySequence } from '../../src/index.js';
import { expectFractions } from './digits.js';
import { loadProblem } from './suite.js';

const tenth = (entries) => entries.map((entry) => (Array.isArray(entry) ? tenth(entry) : entry / 10));
const zerosOf = ({ verdict, k0, steps }) => [verdict, k0, steps.map(({ residualNorms }) => residualNorms.mpe === null)];

const SINGULAR = tenth([
  [1, 2, 3],
  [4, 5, 6],
  [7, 8, 9],
]);
const STAGNANT = tenth([
  [1, 2],
  [0, -3],
]);
const DECIMAL = { scheme: 'richardson', inputs: 'decimal' };

describe('decimal inputs', () => {
  test.each(['auto', 'double', 128])('show that a typed matrix is singular, at precision %s', (precision) => {
    const report = verifyEquivalence(SINGULAR, [1, 0, 0], { ...DECIMAL, precision });
    expect(report).toMatchObject({ verdict: 'verified', k0: 3, inputs: 'decimal' });
    const least = expect.closeTo(0.408248290463863, 13);
    expect(report.steps[2].residualNorms).toEqual({ fom: null, mpe: null, gmres: least, rre: least });
  });

  test('show a stagnation that rounding turns into a peak', () => {
    const [{ residualNorms }] = verifyEquivalence(STAGNANT, [1, 1], DECIMAL).steps;
    expect(residualNorms).toEqual({ fom: null, mpe: null, gmres: Math.SQRT2, rre: Math.SQRT2 });
  });

  test('give every system the zeros of its integer twin, and binary ones point to them', () => {
    const systems = fc.integer({ min: 1, max: 4 }).chain((n) => {
      const list = (entry) => fc.array(entry, { minLength: n, maxLength: n });
      const small = fc.constantFrom(0, 0, 1, -1, 2, 3, -3);
      return fc.tuple(list(list(small)), list(small), list(fc.constantFrom(1, 1, 3)));
    });
    fc.assert(
      fc.property(systems, ([A, b, weight]) => {
        const twin = zerosOf(verifyEquivalence(A, b, { weight, scheme: 'richardson' }));
        const verify = (inputs) => verifyEquivalence(tenth(A), tenth(b), { ...DECIMAL, weight: tenth(weight), inputs });
        expect(zerosOf(verify('decimal'))).toEqual(twin);
        const binary = verify('binary');
        expect(binary.reason.includes('near miss')).toBe(String(zerosOf(binary)) !== String(twin));
      }),
      { seed: 10, numRuns: 120 },
    );
  });

  test('reach x0, complex parts and omega', () => {
    const solved = verifyEquivalence(
      { re: [[0.1]], im: [[0.2]] },
      { re: [-0.11], im: [0.13] },
      { x0: { re: [0.3], im: [0.7] }, ...DECIMAL },
    );
    expect(solved.k0).toBe(0);
    // One SSOR sweep for the matrix [0.3] gives u_0 = ω (2 - ω) b / 0.3.
    const options = { scheme: { type: 'ssor', omega: 1.1 }, inputs: 'decimal', values: true, precision: 200 };
    expectFractions([verifyEquivalence([[0.3]], [1], options).r[0][0]], [33], 10);
  });

  test('reach a sequence, however large its entries are beside its steps', () => {
    const line = [[1000.1], [1000.2], [1000.3]];
    expect(zerosOf(verifySequence(line, { inputs: 'decimal' }))).toEqual(['verified', 1, [true]]);
    expect(verifySequence(line).reason).toMatch(/near miss.*MPE has no iterate at k = 1/);
  });

  test('are refused with a function, which works in doubles', () => {
    expect(() => verifyEquivalence((x) => x, [1], DECIMAL)).toThrow(/'decimal', but A is a function/);
    expect(() => verifyEquivalence([[1]], [1], { inputs: 'exact' })).toThrow(/inputs must be one of/);
  });
});

describe('binary inputs', () => {
  test.each([
    [SINGULAR, [1, 0, 0], 3],
    [STAGNANT, [1, 1], 1],
  ])('keep their result, and point out the near miss in %j', (A, b, k) => {
    const report = verifyEquivalence(A, b, { scheme: 'richardson' });
    expect(zerosOf(report)).toEqual(['verified', b.length, b.map(() => false)]);
    expect(report.reason).toMatch(new RegExp(`near miss.*no iterate at k = ${k}.*inputs: 'decimal'`));
    expect(verifyEquivalence(A, b, { scheme: 'richardson', precision: 'double' }).reason).toContain('near miss');
  });

  test('see no near miss in a pivot that is small in decimals too', () => {
    const A = [
      [0.1, 0.2],
      [1e-16, -0.3],
    ];
    expect(verifyEquivalence(A, [1, 1], { scheme: 'richardson' }).reason).not.toContain('near miss');
  });
});

describe('a function', () => {
  const { A, b } = loadProblem('grcar');
  const departureIn = ({ reason }) => Number(/by (\S+) of their size/.exec(reason)[1]);

  test('that is a finite difference is told how far from linear it is, and not to use more bits', () => {
    const F = (x) => A.multiply(x).map((entry, i) => entry + x[i] ** 3);
    const point = Float64Array.from(b, (_, i) => Math.cos(i));
    const base = F(point);
    const jacobian = (v) => F(point.map((entry, i) => entry + 1e-7 * v[i])).map((entry, i) => (entry - base[i]) / 1e-7);
    const report = verifyEquivalence(jacobian, b, { steps: 4 });
    expect(report).toMatchObject({ verdict: 'inconclusive', reason: expect.stringContaining('A is not linear') });
    expect(report.reason).not.toContain('bits should settle');
    expect(departureIn(report)).toBeGreaterThan(1e-9);
    expect(departureIn(report)).toBeLessThan(1e-5);
  });

  test.each([
    ['affine', (x) => A.multiply(x).map((entry) => entry + 1), b],
    ['homogeneous but not additive', (x) => x.map((entry) => entry + Math.abs(entry) / 2), b],
    ['conjugating', ({ re, im }) => ({ re, im: im.map((part) => -part) }), { re: [1, 2], im: [3, 1] }],
  ])('that is %s is found far from linear', (_, apply, rightSide) => {
    expect(departureIn(verifyEquivalence(apply, rightSide, { steps: 2 }))).toBeGreaterThan(0.01);
  });

  test.each([1, 1e-200, 1e200])('that is linear is found so, at the scale %d', (scale) => {
    const scaled = SparseMatrix.from([
      [2 * scale, scale],
      [0, 3 * scale],
    ]);
    expect(verifyEquivalence((x) => scaled.multiply(x), [1e-100, 1e-100]).reason).toContain('A is linear to rounding');
  });

  test('is tested as a weight too', () => {
    const weight = (x) => x.map((entry) => entry + 1e-6 * entry ** 3);
    expect(verifyEquivalence(A, b, { steps: 2, weight }).reason).toContain('the weight is not linear');
  });
});
