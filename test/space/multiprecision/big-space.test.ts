import { describe, expect, test } from 'vitest';
import { SparseMatrix } from '../../../src/index.js';
import { bigSpace } from '../../../src/space/multiprecision/big-space.js';
import { withDoubleSpace } from '../../../src/space/simd/lifetime.js';
import { chain, subtract, vectorFrom } from '../../../src/space/space.js';
import { stagesOf } from '../../preconditioners/support.js';
import { distance, norm, randomSource } from '../../support/plain.js';

const asVector = (v) =>
  're' in v ? { re: Float64Array.from(v.re), im: Float64Array.from(v.im) } : Float64Array.from(v);

describe.each(['real', 'complex'])('over the %s numbers', (field) => {
  /** Runs `work` at 200 bits and in doubles, and compares the vectors that it returns. */
  function expectToMatchDoubles(dimension, work) {
    const run = (space) => space.read(work(space, randomSource(dimension, field === 'complex')));
    const expected = withDoubleSpace({ dimension, field }, run);
    expect(distance(run(bigSpace(dimension, field, 200)), expected)).toBeLessThanOrEqual(1e-12 * norm(expected));
  }

  test.each([1, 2, 63, 64, 65, 130])('the vector operations agree with doubles at length %i', (n) => {
    expectToMatchDoubles(n, (space, random) => {
      const [x, y, z] = [0, 1, 2].map(() => vectorFrom(space, asVector(random.vector(n))));
      space.combine(space.dots([x, y, z], z), [x, y, z], x);
      space.multiplyEntries(y, x, x);
      space.divide(x, space.largestPart(z));
      return x;
    });
  });

  test.each([
    { type: 'richardson', omega: 0.3 },
    { type: 'jacobi', omega: 0.7 },
    { type: 'sor', omega: 1.4 },
    { type: 'ssor', omega: 1.2 },
    { type: 'ilu0' },
    { type: 'ilut', dropTolerance: 0.1 },
  ])('the stages of $type agree with doubles', (settings) => {
    expectToMatchDoubles(12, (space, random) => {
      const A = SparseMatrix.from(random.matrix(12, 4));
      const out = space.allocate();
      const stages = [{ kind: 'product', matrix: A }, ...stagesOf(A, settings)];
      chain(space, stages)(vectorFrom(space, asVector(random.vector(12))), out);
      return out;
    });
  });

  test('a triangular solve is as accurate as the working precision, not as its double entries', () => {
    const space = bigSpace(3, field, 400);
    const A = SparseMatrix.from([
      [3, 0, 0],
      [0.1, 7, 0],
      [1e5, 0.3, 11],
    ]);
    const [x, y] = [vectorFrom(space, Float64Array.of(1, 0.2, 0.3)), space.allocate()];
    chain(space, [...stagesOf(A, { type: 'gauss-seidel' }), { kind: 'product', matrix: A }])(x, y);
    subtract(space, y, x, y);
    expect(space.arithmetic.log2Abs(space.largestPart(y))).toBeLessThan(-380);
  });

  test('an entry keeps its bits beside one that is 1e600 times as large', () => {
    const space = bigSpace(2, field, 64);
    const x = vectorFrom(space, Float64Array.of(3e300, 3e-300));
    space.divide(x, space.arithmetic.from(3));
    const [product] = space.dots([vectorFrom(space, Float64Array.of(0, 1e300))], x);
    expect(space.arithmetic.real(product)).toBeCloseTo(1, 14);
  });
});
