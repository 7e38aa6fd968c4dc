import { describe, expect, it } from 'vitest';
import { poisson2d } from '../../src/gallery/grid-problems.js';
import { checkSplitting } from '../../src/preconditioners/registry.js';
import {
  applyStages,
  dense,
  forDominantMatrices,
  largestGap,
  over,
  product,
  setUp,
  stagesOf,
  times,
} from './support.js';

describe('the classical splittings', () => {
  const omega = 1.3;
  /** D / ω with the entries off the diagonal that `keep` chooses. */
  const part = (M, keep) =>
    M.map((row, i) => row.map((m, j) => (i === j ? over(m, [omega, 0]) : keep(i, j) ? m : [0, 0])));
  const [none, below, above] = [() => false, (i, j) => j < i, (i, j) => j > i];
  const definitions = {
    richardson: (_, x) => x.map((value) => over(value, [omega, 0])),
    jacobi: (M, x) => product(part(M, none), x),
    sor: (M, x) => product(part(M, below), x),
    ssor: (M, x) =>
      product(
        part(M, below),
        product(part(M, above), x).map((value, i) => times([omega / (2 - omega), 0], over(value, M[i][i]))),
      ),
  };

  it.each(Object.keys(definitions))('%s inverts its P', (type) => {
    forDominantMatrices((A, random) => {
      const x = Array.from({ length: A.rows }, () => [random(), random()]);
      const again = applyStages(stagesOf(A, { type, omega }), definitions[type](dense(A), x));
      expect(largestGap(again, x)).toBeLessThan(1e-13);
    });
  });
});

describe('the settings of a splitting', () => {
  it.each([
    ['ilu', /one of .*'ilu0', 'ic0', 'ilut'/],
    [{ type: 'ilut', omega: 1 }, /no option "omega"/],
    [{ type: 'ilu0', dropTolerance: 0.1 }, /no option "dropTolerance"/],
    [{ type: 'gauss-seidel', omega: 1 }, /no option "omega"/],
    [{ type: 'ilut', dropTolerance: 1 }, /scheme.dropTolerance must be .* below 1, but got 1/],
    [{ type: 'ilut', dropTolerance: '0.1' }, /but got "0.1"/],
    [{ type: 'ilut', fillFactor: 0.5 }, /scheme.fillFactor must be .* from 1 up/],
    [{ type: 'ilut', fillFactor: Infinity }, /finite/],
    [{ type: 'ic0', omega: 1.5 }, /from 0 to 1/],
    [{ type: 'sor', omega: 2 }, /below 2/],
    [{ type: 'jacobi', omega: 0 }, /above 0/],
  ])('refuse %j', (input, message) => expect(() => checkSplitting('scheme', input)).toThrow(message));

  it('come back complete, and build the same P again', () => {
    const A = poisson2d(6);
    const first = setUp(A, checkSplitting('scheme', 'ilut'));
    expect(first.settings).toEqual({ type: 'ilut', dropTolerance: 1e-4, fillFactor: 20 });
    expect(setUp(A, checkSplitting('scheme', first.settings)).stages).toEqual(first.stages);
  });

  it('need entries for an incomplete factorization', () => {
    expect(() => setUp((x) => x, { type: 'ilut' })).toThrow(/needs the entries of A/);
  });
});
