import { expect, test } from 'vitest';
import { fom, gmres, mpe, rre, SparseMatrix, stationary, verifyEquivalence } from '../../src/index.js';
import { randomSource } from '../support/plain.js';
import { expectFractions } from './digits.js';
import { loadProblem, violatedIn, WEIGHTS } from './suite.js';

const random = randomSource(8);
const [A, b, x0] = [SparseMatrix.from(random.matrix(14, 5)), random.vector(14), random.vector(14)];
const near = (x) => Array.from(x, (entry) => expect.closeTo(entry, 11));
const normsOf = (report, method) => report.steps.map(({ residualNorms }) => residualNorms[method]);

test('each method restarts from its own iterate, as the solvers and the extrapolators do', () => {
  const weight = WEIGHTS.diagonal(A);
  const report = verifyEquivalence(A, b, { steps: 2, cycles: 3, scheme: 'jacobi', x0, weight, values: true });
  expect(report).toMatchObject({ verdict: 'verified', verifiedThrough: 6, k0: null });
  expect(report.steps.map(({ cycle, k }) => `${cycle}.${k}`)).toEqual(['1.1', '1.2', '2.1', '2.2', '3.1', '3.2']);
  const { values } = report.steps[5];
  const options = { restart: 2, maxIterations: 6, rtol: 0, preconditioner: 'jacobi', side: 'left', x0, weight };
  for (const [name, solver] of Object.entries({ fom, gmres })) {
    expect(values[name].map(Number)).toEqual(near(solver(A, b, options).x));
  }
  const sweep = stationary(A, b, { scheme: 'jacobi' });
  for (const [name, extrapolate] of Object.entries({ mpe, rre })) {
    const cycle = (x) => extrapolate([x, sweep(x), sweep(sweep(x)), sweep(sweep(sweep(x)))], { weight }).x;
    expect(values[name].map(Number)).toEqual(near(cycle(cycle(cycle(x0)))));
  }
});

test('one cycle is the plain run, with its steps numbered', () => {
  const [plain, cycled] = [undefined, 1].map((cycles) => verifyEquivalence(A, b, { steps: 3, cycles }));
  expect(cycled).toEqual({ ...plain, steps: plain.steps.map((step) => ({ ...step, cycle: 1 })) });
});

test('the bits grow with the convergence, so that the last cycle is checked as closely as the first', () => {
  const report = verifyEquivalence(A, b, { steps: 4, cycles: 30, scheme: 'gauss-seidel', tolerance: 1e-20 });
  expect(report).toMatchObject({ verdict: 'verified', verifiedThrough: 120 });
  expect(report.steps[119].log10ResidualNorms.rre).toBeLessThan(-60);
  const doubles = verifyEquivalence(A, b, { steps: 4, cycles: 30, scheme: 'gauss-seidel', precision: 'double' });
  expect(doubles.verdict).toBe('inconclusive');
});

test('GMRES(1) solves in three cycles the system on which GMRES(2) stalls (Embree, 2003)', () => {
  const system = [
    [
      [1, 1, 1],
      [0, 1, 3],
      [0, 0, 1],
    ],
    [2, -4, 1],
  ];
  const verify = (steps, cycles) =>
    verifyEquivalence(...system, { steps, cycles, scheme: 'none', values: true, precision: 256 });
  const report = verify(1, 5);
  expect(report).toMatchObject({ verdict: 'verified', k0: 1, verifiedThrough: 5 });
  expect(report.reason).toContain('after the restart of GMRES and RRE become dependent at step k0 = 1 of cycle 3');
  expect(normsOf(report, 'rre')).toEqual([...near([Math.sqrt(18), 3]), 0, 0, 0]);
  expectFractions(report.steps[4].values.gmres, [8, -7, 1], 1);
  expect(normsOf(report, 'fom')[4]).toBeGreaterThan(0);
  expect(normsOf(verify(2, 12), 'gmres')[23] / Math.sqrt(21)).toBeCloseTo(0.3765, 3);
});

test('where FOM and MPE have no iterate, they restart from the last that they had', () => {
  const { A, b } = loadProblem('cyclic-shift');
  const report = verifyEquivalence(A, b, { steps: 3, cycles: 2, scheme: 'richardson' });
  expect(report.verdict).toBe('verified');
  expect([normsOf(report, 'mpe'), normsOf(report, 'gmres')]).toEqual([Array(6).fill(null), near(Array(6).fill(1))]);
});

test('a run that reaches k0 in its first cycle ends there', () => {
  const report = verifyEquivalence(
    [
      [2, 1],
      [0, 3],
    ],
    [4, 6],
    { cycles: 4 },
  );
  expect([report.verdict, report.k0, report.steps.length]).toEqual(['verified', 2, 2]);
});

test.each(['auto', 'double'])('the control fails in every cycle, at precision %s', (precision) => {
  const report = verifyEquivalence(A, b, { steps: 2, cycles: 3, control: true, precision });
  expect(violatedIn(report)).toEqual(['fom-mpe', 'gmres-rre']);
  expect(Math.min(...report.steps.flatMap(({ gaps }) => Object.values(gaps)))).toBeGreaterThan(1e-3);
});

test('complex systems are cycled too', () => {
  const complex = randomSource(4, true);
  const report = verifyEquivalence(complex.matrix(8, 3), complex.vector(8), { steps: 2, cycles: 4, related: true });
  expect(report).toMatchObject({ verdict: 'verified', verifiedThrough: 8 });
});

test.each([
  [0, /cycles must be a whole number/],
  [1e9, /too large.*fewer cycles/],
])('%d cycles are refused', (cycles, message) => {
  expect(() => verifyEquivalence(A, b, { steps: 2, cycles })).toThrow(message);
});
