/** What is found out from the values before any elimination. */
import { afterEach, describe, expect, test, vi } from 'vitest';
import { symmetryOf } from '../../src/direct/symmetry.js';
import { convectionDiffusion2d, poisson2d } from '../../src/gallery.js';
import { factorize } from '../../src/index.js';
import { assign } from '../../src/ordering/assignment.js';
import { findNonHermitianEntry } from '../../src/sparse/symmetry.js';
import { entriesOf, mapEntries, scaled } from '../preconditioners/support.js';
import { saddlePoint } from '../solve/problems.js';
import { withWorkers } from '../support/workers.js';
import { backwardError, generator, matrixOf, randomMatrix, randomVector } from './matrices.js';

vi.mock('../../src/ordering/assignment.js', { spy: true });
afterEach(() => vi.mocked(assign).mockClear());

const withEntries = (A, added) => matrixOf(A.rows, [...entriesOf(A), ...added], A.isComplex);

describe.each([false, true])('symmetry (complex: %s)', (isComplex) => {
  const n = 20_000;
  const A = randomMatrix({ kind: 'definite', pattern: 'random', n, seed: 1, isComplex });
  const { below } = generator(2);
  const noisy = withEntries(
    A,
    Array.from({ length: 3000 }, () => [below(n), below(n), 1e-18]),
  );

  test.each([
    ['no flaw', [], true, true],
    ['ten digits', [[5, n - 3, 1e-11]], false, true],
    ['a lone entry right of the diagonal', [[5, n - 3, 1e-3]], false, false],
    ['a lone entry left of it', [[n - 3, 5, 1e-3]], false, false],
  ])('with %s is judged alike on any number of threads', (_, flaws, isHermitian, isNearlyHermitian) => {
    const flawed = withEntries(noisy, flaws);
    for (const threads of [1, 2]) {
      const symmetry = withWorkers(threads, (heap) => symmetryOf(flawed, heap));
      expect(symmetry).toMatchObject({ isHermitian, isNearlyHermitian, mayBeDefinite: isHermitian });
    }
    expect(findNonHermitianEntry(flawed) === null).toBe(isNearlyHermitian);
  });
});

test('noise with no mirror image, far from the pattern, does not disturb a symmetric factorization', () => {
  const { below } = generator(3);
  const noise = Array.from({ length: 500 }, () => [below(1600), below(1600), 1e-15]);
  const [A, b] = [withEntries(poisson2d(40), noise), randomVector(1600, 1)];
  const factors = factorize(A);
  expect(factors.type).toBe('cholesky');
  expect(factors.determinant.log).toBeCloseTo(factorize(poisson2d(40)).determinant.log, 9);
  expect(backwardError(A, factors.solve(b), b)).toBeLessThan(1e-15);
});

describe('a matching', () => {
  const reversed = (A) => mapEntries(A, (i, j, re) => [A.rows - 1 - i, j, re]);
  /** Sixteen pressures, each with six velocities of its own. */
  function flow(wind) {
    const K = convectionDiffusion2d(12, wind);
    const couplings = Array.from({ length: 16 * 6 }, (_, k) => [144 + (k % 16), 9 * (k % 16) + (k >> 4), 1 + k / 9]);
    const entries = couplings.flatMap(([i, j, value]) => [
      [i, j, value],
      [j, i, value],
    ]);
    return matrixOf(160, [...entriesOf(K), ...entries]);
  }

  /** Forty pressures. The first has a row shorter than that of its one velocity, as on a boundary. */
  function flowWithBoundary() {
    const couplings = Array.from({ length: 39 * 6 }, (_, k) => [
      401 + (k % 39),
      10 + 10 * (k % 39) + Math.floor(k / 39),
    ]);
    const entries = [[400, 0], ...couplings].flatMap(([i, j]) => [
      [i, j, 1 + j / 400],
      [j, i, 1 + j / 400],
    ]);
    return matrixOf(440, [...entriesOf(poisson2d(20)), ...entries]);
  }

  test.each([
    ['convection', () => convectionDiffusion2d(20, 100), 0],
    ['a symmetric saddle point', () => flow(0), 0],
    ['an unsymmetric saddle point', () => flow(10), 0],
    ['one short constraint among many', flowWithBoundary, 0],
    ['constraints shorter than their neighbours', () => saddlePoint(12), 1],
    ['rows in reverse', () => reversed(poisson2d(20)), 1],
    ['rows in far different units', () => mapEntries(poisson2d(20), (i, j, re) => [i, j, re * 1e6 ** (i % 3)]), 1],
  ])('for %s is sought only if the diagonal will not serve', (_, build, searches) => {
    const A = build();
    const b = A.multiply(randomVector(A.rows, 1));
    const x = factorize(A).solve(b);
    expect(assign).toHaveBeenCalledTimes(searches);
    expect(backwardError(A, x, b)).toBeLessThan(1e-15);
    expect(factorize(scaled(A, 2 ** 41)).solve(b.map((entry) => 2 ** 41 * entry))).toEqual(x);
  });

  test('is sought where the couplings are one-sided, as under a diagonal similarity', () => {
    const A = mapEntries(poisson2d(20), (i, j) => [i, j, i === j ? 2.21 : j > i ? -1 / 8 : -8]);
    const exact = Float64Array.from({ length: 400 }, (_, p) => 8 ** ((p % 20) + Math.floor(p / 20)));
    const x = factorize(A).solve(A.multiply(exact));
    expect(Math.max(...x.map((entry, p) => Math.abs(entry / exact[p] - 1)))).toBeLessThan(1e-11);
  });

  test('is not needed to keep symmetric a constraint whose row and column lie on either side of a power of two', () => {
    const e = 1 - 2 ** -53;
    const { determinant } = factorize([
      [2, 0, 1],
      [0, 2, 1],
      [e, e, 0],
    ]);
    expect(assign).not.toHaveBeenCalled();
    expect(determinant.sign * Math.exp(determinant.log)).toBeCloseTo(-4, 13);
  });

  test('still shows that two constraints on one unknown are singular by their pattern', () => {
    const entries = [0, 1].flatMap((i) => [
      [i, 2, 1 + i],
      [2, i, 3 - i],
    ]);
    expect(() => factorize(matrixOf(3, [...entries, [2, 2, 1]]))).toThrow(/singular whatever the values/);
  });
});
