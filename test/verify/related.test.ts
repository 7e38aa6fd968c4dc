import { afterEach, expect, test, vi } from 'vitest';
import { Anderson } from '../../src/extrapolation/fixed-point/anderson.js';
import { SparseMatrix, verifyEquivalence } from '../../src/index.js';
import { cgMethod } from '../../src/krylov/methods/cg.js';
import { minresMethod } from '../../src/krylov/methods/minres.js';
import { randomSource } from '../support/plain.js';
import { identityOf, loadProblem, violatedIn } from './suite.js';

const RELATED = ['anderson-gmres', 'cg-mpe', 'minres-rre'];
const random = randomSource(5);
const [definite, b] = [random.definite(10), random.vector(10)];
const diagonal = definite.map((row, i) => row[i]);
const verify = (A, options) => verifyEquivalence(A, b, { steps: 5, related: true, ...options });
/** The number of steps at which each applied. */
const reachOf = (report) => RELATED.map((name) => identityOf(report, name).defects.filter((d) => d !== null).length);

/** (D / ω + L) D⁻¹ (D / ω + U), rounded. */
function ssorMatrix(A, omega) {
  const lower = (i, j) => (i === j ? A[i][i] / omega : j < i ? A[i][j] : 0);
  return A.map((row, i) => row.map((_, j) => A.reduce((sum, _, m) => sum + (lower(i, m) * lower(j, m)) / A[m][m], 0)));
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ['Richardson and no weight', { scheme: { type: 'richardson', omega: 0.3 } }],
  ['Jacobi and the diagonal', { scheme: 'jacobi', weight: diagonal, x0: diagonal }],
  ['decimal inputs', { scheme: { type: 'jacobi', omega: 0.7 }, weight: diagonal, inputs: 'decimal' }],
  ['SSOR and its P, formed in doubles', { scheme: { type: 'ssor', omega: 1.3 }, weight: ssorMatrix(definite, 1.3) }],
])('all three hold to 40 digits with %s, in every cycle, and the control fails each', (_, options) => {
  const report = verify(definite, { ...options, tolerance: 1e-40, cycles: 2 });
  expect([report.verdict, ...reachOf(report)]).toEqual(['verified', 10, 10, 10]);
  expect(violatedIn(verify(definite, { ...options, control: true }))).toEqual(['fom-mpe', 'gmres-rre', ...RELATED]);
});

test('they hold through k0 of a complex Hermitian system', () => {
  const complex = randomSource(6, true);
  const report = verifyEquivalence(complex.definite(6), complex.vector(6), { scheme: 'none', related: true });
  expect([report.verdict, report.k0, ...reachOf(report)]).toEqual(['verified', 6, 6, 6, 6]);
});

test('a function is tested for symmetry, and takes part in doubles', () => {
  const verifyFunction = (rows) => verify((x) => SparseMatrix.from(rows).multiply(x), { steps: 3, tolerance: 1e-8 });
  expect([verifyFunction(definite).verdict, ...reachOf(verifyFunction(definite))]).toEqual(['verified', 3, 3, 3]);
  expect(reachOf(verifyFunction(random.matrix(10, 3)))).toEqual([3, 0, 0]);
});

const nudged = definite.map((row, i) => row.map((entry, j) => (i < j ? entry * (1 + 2 ** -52) : entry)));

test.each([
  [random.matrix(10, 3), { scheme: 'none' }, 'A is not Hermitian'],
  [nudged, { scheme: 'none' }, 'A is Hermitian only to rounding'],
  [definite, { scheme: 'jacobi' }, "the weight is not a positive multiple of the scheme's matrix P"],
  [definite, { scheme: 'gauss-seidel' }, "the scheme's matrix P is not exactly Hermitian"],
])('CG and MINRES are left out where their hypothesis fails (%#), and the reason says which', (A, options, cause) => {
  const report = verify(A, { ...options, tolerance: 1e-30 });
  expect([report.verdict, ...reachOf(report)]).toEqual(['verified', 5, 0, 0]);
  expect(report.reason).toContain(`do not apply, as ${cause}`);
});

test('on an indefinite system MINRES goes on where CG stops', () => {
  const A = [
    [2, 1, 0],
    [1, -1, 1],
    [0, 1, 3],
  ];
  const report = verifyEquivalence(A, [1, 0, 0], { scheme: 'none', related: true });
  expect([report.verdict, ...reachOf(report)]).toEqual(['verified', 3, 1, 3]);
  expect(report.reason).toContain('cg-mpe does not apply from k = 2');
});

test('CG may stop in a later cycle, at a curvature whose sign differs from that in an earlier one', () => {
  const A = [
    [-3, 3, 0],
    [3, 1, 3],
    [0, 3, -3],
  ];
  const report = verifyEquivalence(A, [0, 3, 2], { scheme: 'none', related: true, steps: 1, cycles: 5 });
  expect(report.verdict, report.reason).toBe('verified');
  expect(report.reason).toContain('cg-mpe does not apply from k = 1 of cycle 3');
});

test('Anderson is compared through the first stagnation, and no further', () => {
  const { A, b } = loadProblem('cyclic-shift');
  const report = verifyEquivalence(A, b, { steps: 4, related: true });
  expect([report.verdict, ...reachOf(report)]).toEqual(['verified', 1, 0, 0]);
  expect(report.reason).toContain('anderson-gmres does not apply from k = 2');
});

test("cancellation in Anderson's sum is rounding, even where no second pass can show it", () => {
  const A = SparseMatrix.from([
    [-40441480.18583655, -6.46998351905495e-21, 0.5112948035821319, -0.7636144170537591],
    [-6.46998351905495e-21, -5.493070017546416e-21, 8.737633703276515e-10, -6.0548063833266505e-22],
    [0.5112948035821319, 8.737633703276515e-10, -79610951.05856657, 0.2631598194129765],
    [-0.7636144170537591, -6.0548063833266505e-22, 0.2631598194129765, -0.3686148072592914],
  ]);
  const b = [-7.252325103618205e-9, 0.8759281481616199, 30568265.775218606, -0.7594209052622318];
  expect(verifyEquivalence((x) => A.multiply(x), b, { related: true }).verdict).toBe('inconclusive');
});

test('without the option the identities are the released ones', () => {
  expect(identityOf(verify(definite, { related: false }), 'anderson-gmres')).toBeUndefined();
});

/** Changes what the third step of each cycle of a solver does. */
function spoilThirdStep(method, spoil) {
  const create = method.createCycle;
  vi.spyOn(method, 'createCycle').mockImplementation((system) => {
    const cycle = create(system);
    const [step, counter] = [cycle.step.bind(cycle), { steps: 0 }];
    return Object.assign(cycle, { step: () => (++counter.steps === 3 ? spoil : step()) });
  });
}

test.each([
  ['cg-mpe', 'a skipped step', () => spoilThirdStep(cgMethod, { estimate: 1 })],
  ['cg-mpe', 'a breakdown without cause', () => spoilThirdStep(cgMethod, { estimate: NaN, failure: {} })],
  ['minres-rre', 'a skipped step', () => spoilThirdStep(minresMethod, { estimate: 1 })],
  ['anderson-gmres', 'a forgotten history', () => vi.spyOn(Anderson.prototype, 'propose').mockReturnValue('plain')],
])("%s alone is violated by %s in the users' solver", (name, _, inject) => {
  inject();
  expect(violatedIn(verify(definite, { scheme: 'none' }))).toEqual([name]);
});
