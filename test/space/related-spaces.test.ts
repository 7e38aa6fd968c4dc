import { expect, test } from 'vitest';
import { SparseMatrix } from '../../src/index.js';
import { bigSpace } from '../../src/space/multiprecision/big-space.js';
import { withDoubleSpace } from '../../src/space/simd/lifetime.js';
import { add, vectorFrom } from '../../src/space/space.js';
import { asVector } from '../../src/sparse/vector.js';
import { addScaled, distance, dot, norm, randomSource } from '../support/plain.js';

const SPACES = {
  doubles: (dimension, field, work) => withDoubleSpace({ dimension, field }, work),
  multiprecision: (dimension, field, work) => work(bigSpace(dimension, field, 100)),
};
const SHAPES = [
  [7, 3],
  [3, 70],
  [9001, 20_000],
];
const cases = Object.keys(SPACES).flatMap((kind) =>
  ['real', 'complex'].flatMap((field) => SHAPES.map((shape) => [kind, field, ...shape])),
);

test.each(cases)(
  '%s, %s: a %d by %d product and its adjoint lead between two lengths',
  (kind, field, rows, columns) => {
    const random = randomSource(rows, field === 'complex');
    const rowIndices = Array.from({ length: 3 * rows }, (_, p) => p % rows);
    const columnIndices = rowIndices.map((i, p) => (i + 5 * p) % columns);
    const matrix = SparseMatrix.fromTriplets({
      rows,
      columns,
      rowIndices,
      columnIndices,
      values: random.vector(3 * rows),
    });
    const [u, v] = [asVector('u', random.vector(columns)), asVector('v', random.vector(rows))];

    SPACES[kind](rows, field, (range) => {
      const domain = range.withDimension(columns);
      const apply = range.prepare({ kind: 'product', matrix });
      const applyAdjoint = domain.prepare({ kind: 'product', matrix, isAdjoint: true });
      const [x, y, Ax, adjointY] = [vectorFrom(domain, u), vectorFrom(range, v), range.allocate(), domain.allocate()];
      // Work in one space is still deferred when the other needs its result.
      add(domain, x, x, x);
      apply(x, Ax);
      applyAdjoint(y, adjointY);
      const expected = matrix.multiply(u);
      const twice = addScaled(expected, { re: 1, im: 0 }, expected);
      expect(distance(range.read(Ax), twice)).toBeLessThan(1e-14 * norm(twice));
      // <y, A x> = <A* y, x>
      const [left, right] = [dot(v, range.read(Ax)), dot(domain.read(adjointY), domain.read(x))];
      expect(Math.hypot(left.re - right.re, left.im - right.im)).toBeLessThan(1e-13 * norm(v) * norm(twice));
    });
  },
);
