import { describe, expect, it } from 'vitest';
import { fixedPoint, fixedPointAsync } from '../../../src/index.js';
import { randomSource } from '../../support/plain.js';
import { besideHuge, CONTRACTIVE, complexified, inhibition, list, noisy, rescaled, STIFF } from './families.js';

const SEEDS = [1, 2, 3, 4];
const FAMILIES = Object.keys({ ...STIFF, ...CONTRACTIVE });

/** Members of a family, each with the source of numbers that it was drawn from. */
const membersOf = (name) =>
  SEEDS.map((seed) => {
    const { number } = randomSource(seed);
    return { ...(STIFF[name] ?? CONTRACTIVE[name])(number), number };
  });

/** The largest |f(x)_i - x_i| / |x_i|, for a map whose components below 1e-6 may be zeros. */
function largestChange(f, x) {
  const image = f([...x]);
  return Math.max(...Array.from(x, (entry, i) => Math.abs(image[i] - entry) / Math.max(Math.abs(entry), 1e-6)));
}

const stiffMap = inhibition(6, 5, 9 / 5);
const halves = list(6, () => 0.5);
const hugeAndCosine = ([, y]) => [1e10, Math.cos(y)];
const COSINE_POINT = 0.7390851332151607;

describe('a stiff map', () => {
  it('of six units that inhibit each other is solved within 200 evaluations', () => {
    const { x, status, evaluations } = fixedPoint(stiffMap, halves);
    expect(status).toBe('converged');
    expect(evaluations).toBeLessThan(200);
    expect(largestChange(stiffMap, x)).toBeLessThan(1e-8);
  });

  it.each(Object.keys(STIFF))('of the family %s is solved within 400 evaluations', (name) => {
    for (const { f, x0 } of membersOf(name)) {
      const { x, status } = fixedPoint(f, x0, { maxEvaluations: 400 });
      expect(status).toBe('converged');
      expect(largestChange(f, x)).toBeLessThan(1e-7);
    }
  });

  it('is solved in complex numbers too', () => {
    const { f, x0 } = complexified({ f: stiffMap, x0: halves });
    const { x, status } = fixedPoint(f, x0);
    expect(status).toBe('converged');
    expect(largestChange(stiffMap, x.re)).toBeLessThan(1e-7);
    for (const [i, entry] of x.im.entries()) expect((7 * entry) / x.re[i]).toBeCloseTo(1, 6);
  });

  it('is left to the method that the caller names', () => {
    expect(fixedPoint(stiffMap, halves, { method: 'rre', maxEvaluations: 400 }).status).toBe('max-iterations');
  });
});

describe('a start that is already an answer', () => {
  const f = ([x, y]) => [0.99 * x + 0.3 * Math.sin(y) + 1, 0.5 * y + 0.01 * x];

  it.each([
    ['in full', fixedPoint(f, [0, 0]).x],
    ['to seven decimals', [120.1828574, 2.4036571]],
  ])('is accepted within 40 evaluations when given %s', (_, start) => {
    const { x, status, evaluations } = fixedPoint(f, start);
    expect(status).toBe('converged');
    expect(evaluations).toBeLessThanOrEqual(40);
    expect(x[0]).toBeCloseTo(120.1828574, 6);
    expect(x[1]).toBeCloseTo(2.4036571, 6);
  });

  it.each(FAMILIES)('is accepted in the family %s, and made no worse', (name) => {
    for (const { f, x0 } of membersOf(name)) {
      const first = fixedPoint(f, x0);
      const second = fixedPoint(f, first.x, { maxEvaluations: 100 });
      expect(second.status).toBe('converged');
      expect(second.residualNorm).toBeLessThanOrEqual(first.residualNorm);
    }
  });

  it.each([1e-7, 1e-8, 1e-9])('is not confused with a distant start from which f takes steps of %d', (step) => {
    const creep = (x) => x.map((entry, i) => entry + ((step * (i + 1)) / 5) * (2 - entry));
    const { x, converged } = fixedPoint(creep, [1, 1, 1, 1, 1], { maxEvaluations: 300 });
    expect(converged).toBe(x.every((entry) => Math.abs(entry - 2) < 1e-4));
  });

  it('is not confused with a start that shares seven digits with the answer', () => {
    const offset = (x) => x.map((entry, i) => 1e7 + (0.5 + i / 40) * (entry - 1e7));
    const { x, status } = fixedPoint(offset, new Float64Array(20).fill(1e7 + 1));
    expect(status).toBe('converged');
    for (const entry of x) expect(entry).toBeCloseTo(1e7, 4);
  });

  it.each([30, 100])('is not confused with a start that is wrong by 1 on an offset of 1e9, in %d unknowns', (n) => {
    const average = (x) => x.map((_, i) => ((x[i - 1] ?? 1e9) + (x[i + 1] ?? 1e9)) / 2);
    const { x, status } = fixedPoint(average, new Float64Array(n).fill(1e9 + 1));
    expect(status).toBe('converged');
    // A residual of 8 ε x, over the gap 1 - cos(π / (n + 1)) between 1 and the largest eigenvalue.
    const bound = (8 * Number.EPSILON * 1e9) / (1 - Math.cos(Math.PI / (n + 1)));
    for (const entry of x) expect(Math.abs(entry - 1e9)).toBeLessThan(1.3 * bound);
  });

  it('is not confused with a large start from which f takes short steps for ever', () => {
    expect(fixedPoint(([x]) => [x + 1], [1e10], { maxEvaluations: 300 }).converged).toBe(false);
  });
});

describe('components of very different sizes', () => {
  it('each settle: y = cos y is solved beside 1e10', () => {
    const { x, status } = fixedPoint(hugeAndCosine, [0, 0]);
    expect([status, x[0]]).toEqual(['converged', 1e10]);
    expect(x[1]).toBeCloseTo(COSINE_POINT, 7);
  });

  it.each(['rre', 'mpe', 'anderson', 'none'])('each settle under %s', (method) => {
    expect(fixedPoint(hugeAndCosine, [0, 0], { method }).x[1]).toBeCloseTo(COSINE_POINT, 7);
  });

  it.each([{ rtol: 1e-8 }, { atol: 0 }, { weight: [1, 1] }])('are judged by the norm alone given %o', (options) => {
    expect(fixedPoint(hugeAndCosine, [0, 0], options)).toMatchObject({ status: 'converged', evaluations: 2 });
  });

  it.each(FAMILIES)('each settle in the family %s, beside one of 1e6 to 1e14', (name) => {
    for (const member of membersOf(name)) {
      const { f, x0 } = besideHuge(member, 10 ** (10 + 4 * member.number()));
      const { x, status } = fixedPoint(f, x0, { maxEvaluations: 1000 });
      expect(status).toBe('converged');
      expect(largestChange(f, x)).toBeLessThan(1e-6);
    }
  });

  it.each(Object.keys(CONTRACTIVE))('each settle in the family %s, in units from 1e-8 to 1e8', (name) => {
    for (const member of membersOf(name)) {
      const scales = member.x0.map(() => 10 ** (8 * member.number()));
      const { f, x0 } = rescaled(member, scales);
      const { x, status } = fixedPoint(f, x0, { maxEvaluations: 1000 });
      const unscaled = x.map((entry, i) => entry / scales[i]);
      expect(status).toBe('converged');
      expect(largestChange(member.f, unscaled)).toBeLessThan(1e-6);
    }
  });

  it.each([
    ['grows for ever', (y) => y + 1],
    ['has no real fixed point', (y) => y * y + 1],
  ])('do not converge if a small one %s', (_, g) => {
    const { converged, reason } = fixedPoint(([, y]) => [1e12, g(y)], [0, 0], { maxEvaluations: 500 });
    expect(converged).toBe(false);
    expect(reason).toContain('a small component of x still changes');
  });

  it('give the same numbers when f is awaited', async () => {
    const { f, x0 } = besideHuge({ f: stiffMap, x0: halves }, 1e10);
    expect(await fixedPointAsync(async (x) => f(x), x0)).toEqual(fixedPoint(f, x0));
  });

  it('respect maxEvaluations and onIteration at every evaluation', () => {
    const { f, x0 } = besideHuge({ f: stiffMap, x0: halves }, 1e10);
    const { evaluations } = fixedPoint(f, x0);
    for (let limit = 1; limit < evaluations; limit += 3) {
      const stopped = fixedPoint(f, x0, { onIteration: ({ iteration }) => iteration < limit });
      expect([stopped.evaluations, fixedPoint(f, x0, { maxEvaluations: limit }).evaluations]).toEqual([limit, limit]);
    }
  });
});

describe('a component that cannot settle beside its own size', () => {
  it.each([
    ['tends to zero', ([x, y]) => [Math.cos(x), 0.9 * Math.sin(y)]],
    ['is rounding noise', ([x]) => [Math.cos(x), (x + 0.1) * 3 - 3 * x - 0.3]],
  ])('does not hold the run up if it %s', (_, f) => {
    const { x, status } = fixedPoint(f, [1, 1], { maxEvaluations: 100 });
    expect(status).toBe('converged');
    expect(x[0]).toBeCloseTo(COSINE_POINT, 7);
    expect(Math.abs(x[1])).toBeLessThan(1e-12);
  });

  it('does not hold up a point source whose field decays through fifty orders of magnitude', () => {
    const f = (u) => u.map((_, i) => (i === 0 ? 1 : 0.495 * u[i - 1]) + 0.495 * (u[i + 1] ?? 0));
    const { x, status, evaluations } = fixedPoint(f, new Float64Array(800));
    const ratio = (1 - Math.sqrt(1 - 0.99 ** 2)) / 0.99;
    expect(status).toBe('converged');
    expect(evaluations).toBeLessThan(1000);
    for (const i of [0, 50, 100]) expect((0.495 * x[i]) / ratio ** (i + 1)).toBeCloseTo(1, 5);
  });

  it.each(['pageRank', 'coupledZeros'])('does not hold up the family %s, with noise of 1e-12 in f', (name) => {
    for (const member of membersOf(name)) {
      const { f, x0 } = noisy(member, 1e-12, member.number);
      const { x, status, evaluations } = fixedPoint(f, x0);
      expect(status).toBe('converged');
      expect(evaluations).toBeLessThan(300);
      expect(largestChange(member.f, x)).toBeLessThan(1e-4);
    }
  });
});
