import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { convectionDiffusion2d } from '../../src/gallery.js';
import { lsmr, SparseMatrix, solve } from '../../src/index.js';
import { realForm, stacked } from '../support/dense.js';
import { distance, minus, norm, randomSource, residual, times } from '../support/plain.js';
import { withWorkers } from '../support/workers.js';

const upTo = (n) => [...Array(n).keys()];
const randomMatrix = (random, rows, columns) =>
  SparseMatrix.from(random.matrix(Math.max(rows, columns))).submatrix(upTo(rows), upTo(columns));

/** Tall, wide or square; real or complex; every third of low rank; every other damped. */
const problems = upTo(120).map((seed) => {
  const random = randomSource(seed + 1, seed % 5 < 2);
  const size = (most) => 1 + Math.floor((most * (random.number() + 1)) / 2);
  const [rows, columns] = [size(16), size(16)];
  const rank = size(Math.min(rows, columns));
  const A =
    seed % 3
      ? randomMatrix(random, rows, columns)
      : randomMatrix(random, rows, rank).matmul(randomMatrix(random, rank, columns));
  return { A, b: random.vector(rows), x0: random.vector(columns), damp: seed % 2 ? 0 : 0.3 };
});

/** V diag(σ / (σ² + damp²)) Uᵀ b */
function bySvd(A, b, damp) {
  const {
    leftSingularVectors: U,
    rightSingularVectors: V,
    diagonal,
  } = new SingularValueDecomposition(realForm(A), { autoTranspose: true });
  const filter = diagonal.map((sigma) => (sigma > 1e-12 * diagonal[0] ? sigma / (sigma * sigma + damp * damp) : 0));
  return V.mmul(Matrix.diag(filter)).mmul(U.transpose().mmul(stacked(b)));
}
const errorOf = (x, exact) => stacked(x).sub(exact).norm() / exact.norm();
const asFunctions = (A, adjoint = A.adjoint()) => ({
  rows: A.rows,
  columns: A.columns,
  apply: (x) => A.multiply(x),
  applyAdjoint: (y) => adjoint.multiply(y),
});

describe('on seeded problems of any shape, rank and field', () => {
  test('x is the solution of least norm that the SVD gives, for a matrix and for functions', () => {
    for (const { A, b, damp } of problems) {
      for (const operator of [A, asFunctions(A)]) {
        const { x, status, warnings } = lsmr(operator, b, { damp, rtol: 1e-12 });
        expect([status, warnings]).toEqual(['converged', []]);
        expect(errorOf(x, bySvd(A, b, damp))).toBeLessThan(1e-8);
      }
    }
  });

  test('from x0 it is the nearest solution, and damping still pulls towards zero', () => {
    for (const { A, b, x0, damp } of problems) {
      const exact = damp ? bySvd(A, b, damp) : bySvd(A, residual(A, x0, b), 0).add(stacked(x0));
      expect(errorOf(lsmr(A, b, { damp, x0, rtol: 1e-12 }).x, exact)).toBeLessThan(1e-8);
    }
  });

  test('a tolerance of zero ends by itself, and adds no null vector to x', () => {
    for (const { A, b, damp } of problems) {
      const { x, iterations } = lsmr(A, b, { damp, rtol: 0 });
      expect(iterations).toBeLessThan(200);
      expect(errorOf(x, bySvd(A, b, damp))).toBeLessThan(1e-10);
    }
  });

  test('the history and the reported norms are those of the iterates', () => {
    for (const { A, b, damp } of problems) {
      const gaps = [];
      const onIteration = ({ residualNorm, iterate }) =>
        gaps.push(Math.abs(residualNorm - Math.hypot(norm(residual(A, iterate(), b)), damp * norm(iterate()))));
      const result = lsmr(A, b, { damp, maxIterations: 3, onIteration });
      expect(result).toEqual(lsmr(A, b, { damp, maxIterations: 3 }));
      expect(result.history).toHaveLength(gaps.length + 1);
      expect(Math.max(...gaps)).toBeLessThan(1e-11);
      const r = residual(A, result.x, b);
      const pull = times(SparseMatrix.identity(A.columns).scale(damp * damp), result.x);
      expect(result.residualNorm).toBeCloseTo(norm(r), 11);
      expect(result.normalResidualNorm).toBeCloseTo(norm(minus(times(A.adjoint(), r), pull)), 10);
    }
  });

  test('scaling A and b by powers of two changes no rounding', () => {
    for (const { A, b, damp } of problems.filter((problem) => !problem.A.isComplex)) {
      const { x } = lsmr(A, b, { damp });
      for (const factor of [2 ** 700, 2 ** -700]) {
        expect(
          lsmr(
            A.scale(factor),
            b.map((entry) => entry * factor),
            { damp: damp * factor },
          ).x,
        ).toEqual(x);
      }
    }
  });
});

const random = randomSource(7);
const A = randomMatrix(random, 40, 10);
const b = random.vector(40);

test('data that a model fits to any number of digits converge', () => {
  const x = random.vector(10);
  for (let digits = 2; digits <= 16; digits++) {
    const result = lsmr(
      A,
      A.multiply(x).map((entry, i) => entry + b[i] * 10 ** -digits),
      { rtol: 1e-12 },
    );
    expect(result.status).toBe('converged');
    expect(distance(result.x, x)).toBeLessThan(10 ** -digits + 1e-10);
  }
});

test('the unknown of a small column is found, or a warning says that it may not be', () => {
  const exact = lsmr(A, b, { rtol: 1e-13 }).x;
  const withSmallColumn = (size) => lsmr(A.matmul(SparseMatrix.fromDiagonal(upTo(10).map((j) => (j ? 1 : size)))), b);
  expect(withSmallColumn(1e-9).x[0] * 1e-9).toBeCloseTo(exact[0], 6);
  expect(withSmallColumn(1e-9).warnings).toEqual([]);
  expect(withSmallColumn(5e-15).warnings).toMatchObject([
    { code: 'badly-scaled', message: expect.stringContaining('columns') },
  ]);
  expect(Math.abs(withSmallColumn(1e-17).x[0])).toBeLessThan(1e-10);
});

test('long vectors give the same bits on two threads', () => {
  const C = convectionDiffusion2d(150);
  const tall = SparseMatrix.fromBlocks([[C], [SparseMatrix.identity(C.rows).scale(C.get(0, 0) / 4)]]);
  const data = random.vector(tall.rows);
  const result = lsmr(tall, data, { threads: 1, damp: 0.1 });
  expect(result.converged).toBe(true);
  withWorkers(2);
  expect(distance(lsmr(tall, data, { threads: 2, damp: 0.1 }).x, result.x)).toBe(0);
});

test('each way to end has its status', () => {
  expect(lsmr(A, b).reason).toMatch(/^Converged .* least-squares solution/);
  expect(lsmr(A, b, { maxIterations: 2 })).toMatchObject({
    status: 'max-iterations',
    iterations: 2,
    reason: expect.stringContaining('damp'),
  });
  expect(lsmr(A, b, { timeLimit: 0 }).status).toBe('time-limit');
  expect(lsmr(A, b, { onIteration: () => false })).toMatchObject({ status: 'stopped', iterations: 1 });
  expect(lsmr(A, b, { rtol: 1e-30 }).status).toBe('stagnated');
  expect(lsmr(A, b, { atol: 100 })).toMatchObject({ converged: true, iterations: 0 });
  expect(lsmr({ ...asFunctions(A), apply: (_, out) => out.fill(NaN) }, b)).toMatchObject({
    status: 'non-finite',
    x: new Float64Array(10),
  });
  expect(lsmr([[1e-200]], [1e200]).status).toBe('non-finite');
  expect(lsmr(A.scale(0), b)).toMatchObject({ converged: true, x: new Float64Array(10) });
  expect(lsmr(A.submatrix(upTo(40), []), b)).toMatchObject({ converged: true, x: new Float64Array(0) });
  expect(lsmr(A, new Float64Array(40), { x0: upTo(10) })).toMatchObject({
    converged: true,
    x: new Float64Array(10),
    warnings: [{ code: 'x0-ignored' }],
  });
  expect(lsmr(new Matrix(A.toArray()), b)).toEqual(lsmr(A, b));
});

test('damping far above the size of A gives the small solution, and not zero', () => {
  const tiny = A.scale(1e-12);
  const expected = tiny.transpose().multiply(b);
  for (const operator of [tiny, asFunctions(tiny)]) {
    const { x, converged } = lsmr(operator, b, { damp: 1 });
    expect(converged).toBe(true);
    expect(distance(x, expected)).toBeLessThan(1e-12 * norm(expected));
  }
  expect(lsmr(A, b, { damp: 1e200 })).toMatchObject({ converged: true, x: new Float64Array(10) });
});

const complex = problems[1].A;
test.each([
  ['A must be square, but is 40 by 10. For a least-squares solution, use lsmr.', () => solve(A, b)],
  ['b has 10 entries, but A is 40 by 10', () => lsmr(A, upTo(10))],
  ['x0 has 40 entries, but A is 40 by 10', () => lsmr(A, b, { x0: b })],
  ['damp must be a finite number, 0 or more', () => lsmr(A, b, { damp: -1 })],
  ['lsmr has no option "preconditioner"', () => lsmr(A, b, { preconditioner: 'ilu0' })],
  ['lsmr needs the adjoint of A too', () => lsmr((x) => x, b)],
  ['A.applyAdjoint must be a function', () => lsmr({ rows: 1, columns: 1, apply: (x) => x }, [1])],
  ['The result of A.apply has 10 entries, but 40 are needed', () => lsmr({ ...asFunctions(A), apply: (x) => x }, b)],
  ['A.applyAdjoint is not the transpose of A.apply', () => lsmr(asFunctions(A, A.transpose().scale(1.001)), b)],
  [
    'A.applyAdjoint is not the conjugate transpose',
    () => lsmr(asFunctions(complex, complex.transpose()), problems[1].b),
  ],
])('an error says: %s', (message, call) => {
  expect(call).toThrow(expect.objectContaining({ name: 'KrylovError', message: expect.stringContaining(message) }));
});
