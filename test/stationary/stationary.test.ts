import { describe, expect, test } from 'vitest';
import { SparseMatrix, stationary } from '../../src/index.js';
import { addScaled, distance, lift, norm, randomSource, residual } from '../support/plain.js';

const n = 7;
const FORWARD = Array.from({ length: n }, (_, i) => i);

describe.each([false, true])('complex: %s', (isComplex) => {
  const random = randomSource(3, isComplex);
  const [A, b, x] = [random.matrix(n, 4), random.vector(n), random.vector(n)];

  /** ω r_i / a_ii in the given rows, and zero in the others. */
  function relaxed(current, rows, omega) {
    const r = residual(A, current, b);
    const part = (pick) =>
      FORWARD.map((i) => {
        const [c, d] = [(A.re ?? A)[i][i], A.im?.[i][i] ?? 0];
        return rows.includes(i) ? pick(r.re[i] * c + r.im[i] * d, r.im[i] * c - r.re[i] * d) / (c * c + d * d) : 0;
      });
    return addScaled(current, { re: omega, im: 0 }, { re: part((re) => re), im: part((_, im) => im) });
  }
  const rowByRow = (rows, omega) => rows.reduce((current, i) => relaxed(current, [i], omega), lift(x));

  test.each([
    ['richardson', addScaled(x, { re: 1, im: 0 }, residual(A, x, b))],
    [{ type: 'richardson', omega: 0.1 }, addScaled(x, { re: 0.1, im: 0 }, residual(A, x, b))],
    [undefined, relaxed(x, FORWARD, 1)],
    [{ type: 'jacobi', omega: 0.7 }, relaxed(x, FORWARD, 0.7)],
    ['gauss-seidel', rowByRow(FORWARD, 1)],
    [{ type: 'sor', omega: 1.3 }, rowByRow(FORWARD, 1.3)],
    [{ type: 'ssor', omega: 1.3 }, rowByRow([...FORWARD, ...FORWARD.toReversed()], 1.3)],
  ])('the scheme %j is the textbook sweep', (scheme, expected) => {
    expect(distance(stationary(A, b, { scheme })(x), expected)).toBeLessThan(4 * n * Number.EPSILON * norm(expected));
  });
});

test.each(['jacobi', 'gauss-seidel', 'sor', 'ssor'])(
  '%s on a zero diagonal names the row and a scheme that works',
  (scheme) => {
    const A = [
      [1, 1],
      [1, 0],
    ];
    expect(() => stationary(A, [3, 1], { scheme })).toThrow(/row 2 .*'ilut'/);
    expect(distance(stationary(A, [3, 1], { scheme: 'ilut' })([0, 0]), [1, 2])).toBeLessThan(1e-15);
  },
);

test('a real system takes a complex iterate, and a function for A', () => {
  const A = SparseMatrix.from([
    [2, 1],
    [0, 4],
  ]);
  expect(stationary(A, [4, 8])({ re: [0, 0], im: [0, 2] })).toEqual({
    re: Float64Array.of(2, 2),
    im: Float64Array.of(-1, 0),
  });
  expect(stationary((x) => A.multiply(x), [4, 8], { scheme: 'none' })([1, 1])).toEqual(Float64Array.of(2, 5));
});

test('the map keeps its own copy of b, and returns a new vector each time', () => {
  const b = Float64Array.of(4);
  const sweep = stationary([[2]], b);
  b[0] = 0;
  const first = sweep([0]);
  expect(sweep(first)).not.toBe(first);
  expect(first).toEqual(Float64Array.of(2));
});
