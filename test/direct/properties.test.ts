import fc from 'fast-check';
import { EigenvalueDecomposition, inverse, LuDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { factorize } from '../../src/index.js';
import { distance, lift, norm } from '../support/plain.js';
import { PATTERNS, randomMatrix, randomVector } from './matrices.js';

/** A itself, or the real matrix [Re A, -Im A; Im A, Re A]: it has each eigenvalue of a Hermitian A twice. */
function denseOf(A, isComplex) {
  const [n, { re, im }] = [A.rows, lift(A.values)];
  const dense = Matrix.zeros(isComplex ? 2 * n : n, isComplex ? 2 * n : n);
  for (let i = 0; i < n; i++) {
    for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) {
      const j = A.columnIndices[p];
      dense.set(i, j, re[p]);
      if (isComplex)
        dense
          .set(n + i, n + j, re[p])
          .set(n + i, j, im[p])
          .set(i, n + j, -im[p]);
    }
  }
  return dense;
}

function denseSolution(dense, b) {
  const stacked = b.re ? [...b.re, ...b.im] : [...b];
  const x = new LuDecomposition(dense).solve(Matrix.columnVector(stacked)).to1DArray();
  return b.re ? { re: x.slice(0, b.re.length), im: x.slice(b.re.length) } : x;
}

const oneNorm = (dense) => Math.max(...Matrix.abs(dense).sum('column'));

function forAll(kind, type, check) {
  const cases = fc.record({
    pattern: fc.constantFrom(...Object.keys(PATTERNS)),
    n: fc.integer({ min: 1, max: 28 }),
    seed: fc.nat(),
    isComplex: fc.boolean(),
    zeroShare: fc.constantFrom(0, 0.3, 1),
  });
  const property = fc.property(cases, (shape) => {
    const A = randomMatrix({ kind, ...shape });
    const dense = denseOf(A, shape.isComplex);
    const { condition } = new SingularValueDecomposition(dense, {
      computeLeftSingularVectors: false,
      computeRightSingularVectors: false,
    });
    fc.pre(condition < 1e8);
    check({ ...shape, F: factorize(A, { type }), dense, tolerance: 64 * Number.EPSILON * condition });
  });
  fc.assert(property, { seed: 11, numRuns: 50 });
}

describe.each([
  ['definite', 'cholesky'],
  ['definite', 'auto'],
  ['indefinite', 'ldlt'],
  ['symmetric', 'auto'],
  ['indefinite', 'lu'],
  ['general', 'lu'],
])('a %s matrix, factored as %s, agrees with ml-matrix', (kind, type) => {
  test('in its solutions, determinant, inertia and condition number', () => {
    forAll(kind, type, ({ F, dense, n, seed, isComplex, tolerance }) => {
      const b = randomVector(n, seed, isComplex);
      for (const adjoint of [false, true]) {
        const x = denseSolution(adjoint ? dense.transpose() : dense, b);
        expect(distance(F.solve(b, { adjoint }), x)).toBeLessThanOrEqual(tolerance * norm(x));
      }

      const { determinant } = new LuDecomposition(dense);
      const log = Math.log(Math.abs(determinant)) / (isComplex ? 2 : 1);
      expect(Math.abs(F.determinant.log - log)).toBeLessThan(n * tolerance);
      if (!isComplex) expect(F.determinant.sign).toBe(Math.sign(determinant));

      if (type === 'lu' || (kind === 'symmetric' && isComplex)) {
        expect(F.inertia).toBeNull();
      } else {
        const { realEigenvalues } = new EigenvalueDecomposition(dense, { assumeSymmetric: true });
        const negative = realEigenvalues.filter((value) => value < 0).length / (isComplex ? 2 : 1);
        expect(F.inertia).toEqual({ positive: n - negative, negative, zero: 0 });
        if (type === 'auto') expect(F.type).toBe(negative === 0 ? 'cholesky' : 'ldlt');
      }

      // The real form of a complex matrix has a 1-norm up to √2 times as large, and so has its inverse.
      const ratio = F.conditionEstimate() / (oneNorm(dense) * oneNorm(inverse(dense)));
      expect(ratio).toBeLessThanOrEqual(1 + tolerance);
      expect(ratio).toBeGreaterThan(isComplex ? 1 / 6 : 1 / 3);
    });
  });
});
