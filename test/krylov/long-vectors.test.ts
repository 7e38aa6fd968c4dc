import { describe, expect, test } from 'vitest';
import { convectionDiffusion2d, helmholtz2d } from '../../src/gallery/grid-problems.js';
import { fom, gmres, solve } from '../../src/index.js';
import { mapEntries, matrixOf, scaled } from '../preconditioners/support.js';

// From 2048 unknowns on, the basis is only nearly orthogonal. Copies of a small system side by side have that many,
// and in exact arithmetic the same relative residuals as the small one, whose basis is orthonormal.
const COPIES = 16;

function sideBySide(A) {
  const entries = [];
  mapEntries(A, (i, j, re, im) => {
    for (let copy = 0; copy < COPIES; copy++) entries.push([i + copy * A.rows, j + copy * A.rows, re, im]);
    return [i, j, re, im];
  });
  return matrixOf(COPIES * A.rows, entries, A.isComplex);
}

const repeating = (length, period, entry) => Float64Array.from({ length }, (_, i) => entry(i % period));
const extrapolating = (method) => (A, b, options) => solve(A, b, { ...options, method, preconditioner: 'jacobi' });

describe.each([
  ['mild convection', convectionDiffusion2d(12)],
  ['strong convection', convectionDiffusion2d(12, 100)],
  ['a complex wave', helmholtz2d(12)],
])('with %s', (_, small) => {
  const large = sideBySide(small);
  const run = (solver, A, { isWeighted, ...options }) => {
    const weight = isWeighted ? repeating(A.rows, small.rows, (i) => 2 + Math.cos(i)) : undefined;
    const b = repeating(A.rows, small.rows, (i) => 1 + Math.sin(i));
    return solver(A, b, { rtol: 0, maxIterations: 2 * options.restart, weight, ...options });
  };

  test.each([
    ['gmres', gmres, { restart: 15 }],
    ['weighted fom', fom, { restart: 15, isWeighted: true }],
    ['flexible gmres', gmres, { restart: 5, flexible: true, preconditioner: 'jacobi' }],
    ['weighted rre', extrapolating('rre'), { restart: 6, isWeighted: true }],
    ['mpe', extrapolating('mpe'), { restart: 6 }],
  ])('%s has the residuals of an orthonormal basis', (_, solver, options) => {
    const [expected, actual] = [small, large].map((A) => run(solver, A, options));
    expect(actual.history).toHaveLength(2 * options.restart + 1);
    for (const [k, norm] of actual.history.entries())
      expect(norm / Math.sqrt(COPIES) / expected.history[k]).toBeCloseTo(1, 8);
    expect(actual.relativeResidual / expected.relativeResidual).toBeCloseTo(1, 8);
  });

  test('scaling A by a power of two changes no rounding', () => {
    const history = (factor) => run(gmres, scaled(large, factor), { restart: 15 }).history;
    for (const factor of [2 ** 600, 2 ** -600]) expect(history(factor)).toEqual(history(1));
  });
});

test('an invariant subspace ends the cycle with the solution', () => {
  const A = matrixOf(
    3000,
    Array.from({ length: 3000 }, (_, i) => [i, i, 1 + (i % 3)]),
  );
  const b = repeating(3000, 7, (i) => 1 + i);
  for (const result of [
    gmres(A, b, { rtol: 1e-14 }),
    solve(A, b, { method: 'rre', preconditioner: 'none', rtol: 1e-13 }),
  ]) {
    expect(result).toMatchObject({ converged: true, iterations: 3 });
  }
});
