import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { fom, gmres, KrylovError, SparseMatrix, stationary, verifyEquivalence } from '../../src/index.js';
import { randomSource } from '../support/plain.js';
import { identityOf, loadProblem } from './suite.js';

const T = [
  [2, 1],
  [0, 3],
];
const t = [4, 6];
const random = randomSource(7);
const [A, b, x0] = [random.matrix(10, 3), random.vector(10), random.vector(10)];

test('one step on diag(1, 2) has the known residuals, in the weighted norm', () => {
  const report = verifyEquivalence(
    [
      [1, 0],
      [0, 2],
    ],
    [1, 1],
    { scheme: 'richardson', steps: 1, weight: [1, 4] },
  );
  const [galerkin, minimal] = [5 / 9, 9 / 17].map((x) => expect.closeTo(Math.hypot(1 - x, 2 * (1 - 2 * x)), 14));
  expect(report).toMatchObject({
    verdict: 'verified',
    verifiedThrough: 1,
    k0: null,
    requiredBits: null,
    tolerance: 1e-12,
    initial: { residualNorm: Math.sqrt(5) },
    steps: [{ k: 1, residualNorms: { fom: galerkin, mpe: galerkin, gmres: minimal, rre: minimal } }],
  });
});

test("the residuals are the solvers' own, with the scheme on the left", () => {
  const weight = b.map((entry) => 2 + entry);
  const { steps } = verifyEquivalence(A, b, { scheme: 'ssor', steps: 6, x0, weight });
  for (const solver of [fom, gmres]) {
    const { history } = solver(A, b, { preconditioner: 'ssor', side: 'left', x0, weight, rtol: 0, maxIterations: 6 });
    for (const { k, residualNorms } of steps) expect(residualNorms[solver.name] / history[k]).toBeCloseTo(1, 8);
  }
});

test('the condition is that of U_k in the Frobenius norm', () => {
  const sweep = stationary(A, b);
  const iterates = [x0];
  for (let m = 0; m < 6; m++) iterates.push(sweep(iterates[m]));
  const U = new Matrix(iterates.slice(1).map((x, m) => Array.from(x, (entry, i) => entry - iterates[m][i])));
  const sigma = new SingularValueDecomposition(U.transpose()).diagonal;
  const expected = Math.hypot(...sigma) * Math.hypot(...sigma.map((value) => 1 / value));
  expect(verifyEquivalence(A, b, { x0, steps: 5 }).steps[4].log10Condition).toBeCloseTo(Math.log10(expected), 8);
});

test('each identity applies before k0, at k0 or both, and rounding shows in every equality', () => {
  const { identities, k0 } = verifyEquivalence(A, b);
  const namesWhere = (before, at) =>
    identities
      .filter(({ defects }) => (defects[0] !== null) === before && (defects[k0 - 1] !== null) === at)
      .map(({ name }) => name);
  const relations = [
    'stagnation',
    'norm-recurrence',
    'residual-recurrence',
    'iterate-recurrence',
    'decrease',
    'peak-plateau',
    'sum',
  ];
  expect(namesWhere(true, false)).toEqual(
    ['rre', 'gmres'].flatMap((method) => relations.map((name) => `${method}-${name}`)),
  );
  expect(namesWhere(false, true)).toEqual(['termination', 'solution']);
  expect(namesWhere(true, true)).toEqual([
    'fom-mpe',
    'gmres-rre',
    'mpe-galerkin',
    'rre-minimality',
    'mpe-residual-norm',
    'rre-residual-norm',
    'mpe-residual-vector',
    'rre-residual-vector',
    'fom-galerkin',
    'gmres-minimality',
  ]);
  const exact = identities.filter(({ maxDefect }) => maxDefect === 0).map(({ name }) => name);
  expect(exact).toEqual(['rre-stagnation', 'rre-decrease', 'gmres-stagnation', 'gmres-decrease']);
});

test.each(['auto', 'double', 100])('the smallest problems are verified at precision %s', (precision) => {
  const verify = (matrix, right, options) => verifyEquivalence(matrix, right, { precision, ...options });
  expect(verify([[3]], [1])).toMatchObject({ verdict: 'verified', k0: 1 });
  expect(verify(T, t, { steps: 1e9 })).toMatchObject({ verdict: 'verified', k0: 2 });
  expect(verify(T, [0, 0], { x0: [1, 1] })).toMatchObject({ verdict: 'verified', k0: 2 });
  expect(
    verify(
      {
        re: [
          [1, 2],
          [0, 3],
        ],
        im: [
          [1, 0],
          [1, -1],
        ],
      },
      [1, 1],
    ),
  ).toMatchObject({ verdict: 'verified', k0: 2 });
  for (const solved of [verify(T, t, { x0: [1, 2] }), verify(T, [0, 0])]) {
    expect(solved).toMatchObject({
      verdict: 'verified',
      k0: 0,
      steps: [],
      reason: expect.stringContaining('already solves'),
    });
  }
});

test('a singular system gets a true statement', () => {
  const singular = [
    [1, 0],
    [0, 0],
  ];
  const inconsistent = verifyEquivalence(singular, [1, 1]);
  expect(inconsistent).toMatchObject({ verdict: 'verified', k0: 2, reason: expect.stringContaining('A is singular') });
  expect(inconsistent.steps[1].residualNorms).toEqual({ fom: null, gmres: 1, mpe: null, rre: 1 });
  expect(identityOf(inconsistent, 'solution').maxDefect).toBeNull();
  expect(verifyEquivalence(singular, [1, 0]).reason).toContain('all four methods solve the system');
  expect(verifyEquivalence([[0]], [1])).toMatchObject({ verdict: 'verified', k0: 1 });
});

test('the default scheme is Jacobi where the diagonal allows, else Richardson scaled to the matrix', () => {
  expect(verifyEquivalence(T, t).scheme).toEqual({ type: 'jacobi' });
  const hollow = [
    [0, 1024],
    [1000, 1],
  ];
  const report = verifyEquivalence(hollow, t);
  expect(report.scheme).toEqual({ type: 'richardson', omega: 2 ** -10 });
  expect(verifyEquivalence(hollow, t, { scheme: report.scheme })).toEqual(report);
});

test.each([2 ** 500, 2 ** -500])('scaling the system by %d changes no defect', (factor) => {
  const scaled = [A.map((row) => row.map((entry) => factor * entry)), b.map((entry) => factor * entry)];
  expect(verifyEquivalence(...scaled, { steps: 5 })).toEqual(verifyEquivalence(A, b, { steps: 5 }));
});

test('a function means double precision, and says so', () => {
  const matrix = SparseMatrix.from(A);
  const apply = (x) => matrix.multiply(x);
  const report = verifyEquivalence(apply, b, { steps: 3, tolerance: 1e-9 });
  expect(report).toMatchObject({
    verdict: 'verified',
    precisionBits: 53,
    reason: expect.stringContaining('A is a function'),
  });
  expect(verifyEquivalence(A, b, { weight: (x) => x }).reason).toContain('weight is a function');
  expect(() => verifyEquivalence(apply, b, { precision: 128 })).toThrow(/128 bits, but A is a function/);
});

test('a function that is not linear is not verified, and is suspected', () => {
  const report = verifyEquivalence((x) => x.map((entry) => entry ** 2 + 1), [3, 4, 1]);
  expect(report).toMatchObject({ verifiedThrough: 0, reason: expect.stringContaining('Check that A is linear') });
});

test('a function is never handed the vectors of a sequence that has overflowed', () => {
  const matrix = SparseMatrix.from(A.map((row) => row.map((entry) => 1e100 * entry)));
  expect(verifyEquivalence((x) => matrix.multiply(x), b).verdict).not.toBe('violated');
});

test('progress is told for every step of every pass, and changes nothing', () => {
  const calls = [];
  const system = [
    [
      [1, 0, 0],
      [0, 2, 0],
      [0, 0, 2],
    ],
    [1, 1, 1],
  ];
  const report = verifyEquivalence(...system, { scheme: 'none', onProgress: (progress) => calls.push(progress) });
  expect(report).toEqual(verifyEquivalence(...system, { scheme: 'none' }));
  expect(calls.map(({ pass, k }) => [pass, k])).toEqual([
    [1, 1],
    [1, 2],
    [2, 1],
    [2, 2],
  ]);
  expect(calls[0].precisionBits).toBe(report.precisionBits);
  expect(calls[2].precisionBits).toBeGreaterThanOrEqual(2 * report.precisionBits);
});

test('the estimated time of a pass grows with its steps and its bits', () => {
  const { A, b } = loadProblem('grcar');
  const estimateFor = (options) => {
    const calls = [];
    verifyEquivalence(A, b, { ...options, onProgress: (progress) => calls.push(progress) });
    return calls[0].estimatedSeconds;
  };
  const least = estimateFor({ steps: 2, precision: 128 });
  expect(least).toBeGreaterThan(0);
  expect(estimateFor({ steps: 4, precision: 128 })).toBeGreaterThan(least);
  expect(estimateFor({ steps: 2, precision: 512 })).toBeGreaterThan(least);
});

test('a request too large to finish is refused, with its cost, before any step', () => {
  const onProgress = () => expect.unreachable();
  const n = 100_000;
  const indices = Array.from({ length: n }, (_, i) => i);
  const large = SparseMatrix.fromTriplets({
    rows: n,
    columns: n,
    rowIndices: indices,
    columnIndices: indices,
    values: indices.map((i) => i + 1),
  });
  const refusal = /too large: .* an estimated [\d.e+]+ \w+ and [\d.e+]+ GB.* at most \d+ steps/;
  for (const precision of ['auto', 'double', 256]) {
    expect(() => verifyEquivalence(large, indices, { steps: 20_000, precision, onProgress })).toThrow(refusal);
  }
  const grcar = loadProblem('grcar');
  expect(() => verifyEquivalence(grcar.A, grcar.b, { precision: 1e9, onProgress })).toThrow(/too large.*fewer bits/);
});

test.each([
  [{ steps: 0 }, /steps must be a whole number/],
  [{ tolerance: 0 }, /tolerance must be a number above 0 and below 1/],
  [{ tolerance: Number.NaN }, /tolerance/],
  [{ precision: 'quad' }, /precision must be 'auto', 'double' or a whole number/],
  [{ precision: 100.5 }, /precision/],
  [{ precision: 8 }, /24 or more/],
  [{ control: 'yes' }, /control must be true or false/],
  [{ scheme: 'newton' }, /scheme must be one of/],
  [{ x0: [1] }, /x0 has 1 entries/],
  [{ weight: [1, -1] }, /weight\[1\] must be positive/],
  [{ threads: 0 }, /threads must be 'auto' or a whole number/],
  [{ onProgress: true }, /onProgress must be a function/],
  [{ bits: 256 }, /no option "bits"/],
])('the options %o are refused', (options, message) => {
  expect(() => verifyEquivalence(T, t, options)).toThrow(message);
  expect(() => verifyEquivalence(T, t, options)).toThrow(KrylovError);
});
