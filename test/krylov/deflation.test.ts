import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { dominantSchurVectors } from '../../src/dense/schur.js';
import { convectionDiffusion2d, helmholtz2d, mass2d, poisson2d } from '../../src/gallery.js';
import { cg, createSolver, gmres, SparseMatrix, solve } from '../../src/index.js';
import { realForm } from '../support/dense.js';
import { distance, norm, randomSource, relativeResidual } from '../support/plain.js';
import { slowlyChanging, withSmallEigenvalues } from './deflation-problems.js';

const rightSide = (A, seed = 1) => randomSource(seed, A.isComplex).vector(A.rows);

test('the Schur vectors are orthonormal, and span the invariant subspace of the largest eigenvalues', () => {
  const cyclic = [
    [0, 0, 1],
    [1, 0, 0],
    [0, 1, 0],
  ];
  const random = Array.from({ length: 30 }, (_, k) => randomSource(k + 1, k % 2).matrix(2 + (k % 11)));
  for (const A of [cyclic, ...random]) {
    const rows = A.re ?? A;
    const count = Math.ceil(rows.length / 3);
    const vectors = dominantSchurVectors(
      rows.map((_, j) => rows.map((row, i) => ({ re: row[j], im: A.im?.[i][j] ?? 0 }))),
      count,
    );
    const partOf = (part) => rows.map((_, i) => vectors.map((z) => z[i][part]));
    const [Q, M] = [realForm({ re: partOf('re'), im: partOf('im') }), realForm(A)];
    const T = Q.transpose().mmul(M).mmul(Q);
    expect(
      Q.transpose()
        .mmul(Q)
        .sub(Matrix.eye(2 * count))
        .norm(),
    ).toBeLessThan(1e-13);
    expect(M.mmul(Q).sub(Q.mmul(T)).norm()).toBeLessThan(1e-13);
    const moduliOf = (matrix) => {
      const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
      return realEigenvalues.map((re, i) => Math.hypot(re, imaginaryEigenvalues[i])).sort((a, b) => b - a);
    };
    expect(moduliOf(T)).toEqual(
      moduliOf(M)
        .slice(0, 2 * count)
        .map((modulus) => expect.closeTo(modulus, 9)),
    );
  }
});

describe.each(['real', 'conjugate', 'complex'])('with ten small %s eigenvalues', (kind) => {
  const A = withSmallEigenvalues(400, kind);
  const b = rightSide(A);
  const weight = Array.from({ length: A.rows }, (_, i) => 1 + (i % 7));
  const scaling = SparseMatrix.fromDiagonal(weight.map((entry) => 1 + entry / 10));
  const preconditioner = (x) => scaling.multiply(x);

  test.each([
    ['alone', {}],
    ['with a weight', { weight }],
    ['with P on the left', { preconditioner, side: 'left' }],
    ['with P on the right, and a weight', { preconditioner, weight }],
    ['when flexible', { preconditioner, flexible: true }],
  ])('deflation at least halves the steps %s, and costs no product', (_, options) => {
    const { x, converged, iterations, operatorCalls } = gmres(A, b, { ...options, deflate: 10 });
    expect(converged).toBe(true);
    expect(relativeResidual(A, x, b)).toBeLessThan(3e-8);
    expect(gmres(A, b, { ...options, maxIterations: 2 * iterations }).converged).toBe(false);
    expect(operatorCalls).toBeLessThan(iterations + iterations / 30 + 5);
  });
});

describe('deflation', () => {
  const A = convectionDiffusion2d(20, 2);
  const b = rightSide(A);

  test('estimates the residual of each iterate in the weighted norm, and never raises it', () => {
    const [weight, gaps] = [mass2d(20), []];
    const onIteration = ({ residualNorm, iterate }) =>
      gaps.push(Math.abs(relativeResidual(A, iterate(), b, weight) - residualNorm / norm(b, weight)));
    const options = { deflate: 3, restart: 8, weight, preconditioner: 'ssor' };
    const result = gmres(A, b, { ...options, onIteration });
    expect(result.iterations).toBeGreaterThan(16);
    expect(Math.max(...gaps)).toBeLessThan(1e-13);
    expect(result.history).toEqual([...result.history].sort((first, second) => second - first));
    expect(result).toEqual(gmres(A, b, options));
  });

  test('allows a weight and a preconditioner that change', () => {
    const inner = (r) => gmres(A, r, { maxIterations: 2 }).x;
    for (const options of [{ weight: 'residual' }, { preconditioner: inner, flexible: true }]) {
      const { x, iterations } = gmres(A, b, { ...options, restart: 8, deflate: 4 });
      expect(relativeResidual(A, x, b)).toBeLessThan(1e-8);
      expect(iterations).toBeLessThan(gmres(A, b, { ...options, restart: 8 }).iterations);
    }
  });

  test('is the same in solve, and under a scaling by a power of two', () => {
    const options = { deflate: 4, restart: 10 };
    const { x, history } = gmres(A, b, options);
    expect(solve(A, b, { ...options, preconditioner: 'none' }).history.slice(0, 40)).toEqual(history.slice(0, 40));
    expect(
      gmres(
        A.scale(2 ** -600),
        b.map((entry) => entry * 2 ** -600),
        options,
      ).x,
    ).toEqual(x);
  });

  test('of no vectors changes nothing', () => {
    const [P, options] = [poisson2d(20), { preconditioner: 'ic0' }];
    expect(gmres(A, b, { deflate: 0 })).toEqual(gmres(A, b));
    expect(createSolver(P, { ...options, deflate: 0, recycle: 0 }).solve(b)).toEqual(createSolver(P, options).solve(b));
  });
});

describe('recycling', () => {
  test.each([
    ['real', convectionDiffusion2d(30, 5), 'none'],
    ['real', convectionDiffusion2d(60, 5), 'ilu0'],
    ['complex', helmholtz2d(30), 'ssor'],
  ])('saves a third of the products over ten slowly changing %s systems (%#)', (_, first, preconditioner) => {
    const productsWith = (recycle) => {
      const solver = createSolver(first, { method: 'gmres', preconditioner, recycle });
      return slowlyChanging(first).reduce((total, A, k) => {
        solver.update(A);
        const { x, operatorCalls } = solver.solve(rightSide(A, k + 1));
        expect(relativeResidual(A, x, rightSide(A, k + 1))).toBeLessThan(1e-8);
        return total + operatorCalls;
      }, 0);
    };
    expect(productsWith(10)).toBeLessThan((2 / 3) * productsWith(0));
  });

  test('is sound on tiny systems, with more vectors than unknowns, and after an update to any matrix or field', () => {
    for (let seed = 1; seed <= 40; seed++) {
      const n = 1 + (seed % 9);
      const matrixFor = (k) => randomSource(100 * seed + k, k === 2).matrix(n, 4);
      const solver = createSolver(matrixFor(0), {
        recycle: 1 + (seed % 12),
        restart: 1 + (seed % 5),
        preconditioner: seed % 2 ? 'none' : 'jacobi',
      });
      for (let k = 0; k < 5; k++) {
        const b = randomSource(k + 7, k === 3).vector(n);
        solver.update(matrixFor(k));
        expect(relativeResidual(matrixFor(k), solver.solve(b).x, b)).toBeLessThan(1e-8);
      }
    }
  });

  test('does not move x along a kept vector that an update has made a null vector', () => {
    const withFirst = (first) =>
      SparseMatrix.fromDiagonal(Array.from({ length: 100 }, (_, i) => (i ? 1 + i / 100 : first)));
    const solver = createSolver(withFirst(1e-3), { recycle: 1, preconditioner: 'none', rtol: 1e-13 });
    const b = new Float64Array(100).fill(1);
    for (let k = 0; k < 3; k++) solver.solve(b);
    solver.update(withFirst(0));
    b[0] = 0;
    expect(distance(solver.solve(b).x, gmres(withFirst(0), b, { rtol: 1e-13 }).x)).toBeLessThan(1e-6);
  });

  test('leaves a solver to factor where that is cheap, and works for a function', () => {
    const A = convectionDiffusion2d(30, 5);
    expect(createSolver(A, { recycle: 10 }).solve(rightSide(A))).toEqual(createSolver(A).solve(rightSide(A)));
    const solver = createSolver((x) => A.multiply(x), { recycle: 10 });
    const [first, , third] = [1, 2, 3].map((seed) => solver.solve(rightSide(A, seed)));
    expect(third.converged).toBe(true);
    expect(third.iterations).toBeLessThan(0.8 * first.iterations);
  });
});

test.each([
  ['deflate must be a whole number, 0 or more', () => gmres([[1]], [1], { deflate: 1.5 })],
  ['recycle must be a whole number, 0 or more', () => createSolver([[1]], { recycle: true })],
  ['cg has no option "deflate"', () => cg([[1]], [1], { deflate: 1 })],
  ['solve has no option "recycle"', () => solve([[1]], [1], { recycle: 1 })],
  [`The method 'cg' has no option "recycle"`, () => createSolver([[1]], { method: 'cg', recycle: 1 })],
])('an error says: %s', (message, call) => {
  expect(call).toThrow(message);
});
