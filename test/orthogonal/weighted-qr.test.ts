import fc from 'fast-check';
import { expect, test } from 'vitest';
import { innerProduct } from '../../src/orthogonal/inner-product.js';
import { checkWeight } from '../../src/orthogonal/weight.js';
import { WeightedQr } from '../../src/orthogonal/weighted-qr.js';
import { withDoubleSpace } from '../../src/space/simd/lifetime.js';
import { vectorFrom } from '../../src/space/space.js';
import { asVector } from '../../src/sparse/vector.js';
import { abs, addScaled, diagonal, distance, dot, lift, norm, randomSource, times } from '../support/plain.js';

const EPS = Number.EPSILON;
/** The four roundings allowed, with a factor for the probe's luck. */
const LOSS = 2 ** 8 * EPS;

test('Q* M Q = I and Q R = A, for every kind of weight, even on nearly dependent columns', () => {
  const kinds = fc.constantFrom('identity', 'diagonal', 'matrix', 'function');
  const property = fc.property(
    fc.integer(),
    fc.integer({ min: 1, max: 16 }),
    fc.boolean(),
    kinds,
    fc.constantFrom(1, 1e-5, 1e-10),
    (seed, n, isComplex, kind, spread) => {
      const random = randomSource(seed, isComplex);
      const entries = Array.from({ length: n }, () => 10 ** random.number());
      const full = random.definite(n);
      const M = { diagonal: diagonal(entries), matrix: full, function: full }[kind];
      const ofField = (v) => (isComplex ? v : v.re);
      const weight = { diagonal: entries, function: (z) => ofField(times(M, z)) }[kind] ?? M;
      const common = random.vector(n);
      const columns = Array.from({ length: n }, () =>
        ofField(addScaled(common, { re: spread, im: 0 }, random.vector(n))),
      );

      withDoubleSpace({ dimension: n, field: isComplex ? 'complex' : 'real' }, (space) => {
        const qr = new WeightedQr(innerProduct(space, checkWeight(weight, n)), 4);
        const R = columns.map((column) => {
          space.write(asVector('column', column), qr.next);
          return qr
            .append()
            .entries.map((r) => ({ re: -space.arithmetic.real(r), im: -space.arithmetic.imaginary(r) }));
        });
        const Q = qr.q.map((q) => space.read(q));
        expect(Q).toHaveLength(n);
        for (const [j, column] of columns.entries()) {
          expect(-R[j][j].re).toBeGreaterThan(0);
          expect(norm(R[j].reduce((rest, r, i) => addScaled(rest, r, Q[i]), lift(column)))).toBeLessThan(
            4 * n * EPS * norm(column),
          );
          expect(Math.abs(norm(Q[j], M) - 1)).toBeLessThan(4 * n * EPS);
          for (let i = 0; i < j; i++) expect(abs(dot(Q[i], Q[j], M))).toBeLessThan(LOSS);
        }
      });
    },
  );
  fc.assert(property, { seed: 2017, numRuns: 150 });
});

test.each([1e308, 1e170, 1, 1e-170, 1e-320])(
  'the norm of a vector of size %d neither overflows nor underflows',
  (size) => {
    withDoubleSpace({ dimension: 2, field: 'real' }, (space) => {
      const z = vectorFrom(space, Float64Array.of(0.375 * size, 0.5 * size));
      const normIn = (weight) => space.arithmetic.real(innerProduct(space, weight).norm(z));
      expect(normIn(null) / (0.625 * size)).toBeCloseTo(1, 15);
      expect(normIn(Float64Array.of(4, 4)) / (1.25 * size)).toBeCloseTo(1, 15);
    });
  },
);

test.each(['real', 'complex'])('a guess, good or bad, leaves R and Q as they are without one (%s)', (field) => {
  const [n, count] = [2100, 12];
  const random = randomSource(5, field === 'complex');
  const weight = Float64Array.from({ length: n }, () => 10 ** random.number());
  // Each column leans on the one before; every fourth lies mostly along the first, which the latest columns miss.
  const columns = [lift(random.vector(n))];
  for (let j = 1; j < count; j++) {
    columns.push(addScaled(random.vector(n), { re: j % 4 ? 0.5 : 300, im: 0 }, columns[j % 4 ? j - 1 : 0]));
  }
  withDoubleSpace({ dimension: n, field }, (space) => {
    const { arithmetic } = space;
    const factor = (guessAt) => {
      const qr = new WeightedQr(innerProduct(space, weight), 4);
      const inputs = columns.map((column) =>
        vectorFrom(space, field === 'real' ? Float64Array.from(column.re) : asVector('column', column)),
      );
      const R = inputs.map((input, j) => qr.append(input, guessAt(j)).entries);
      const out = space.allocate();
      const Q = R.map((_, j) => {
        qr.combine([...Array(j).fill(arithmetic.zero), arithmetic.one], out);
        return space.read(out);
      });
      return { R, Q, skew: Math.max(...qr.q.map((w, j) => distance(space.read(w), Q[j]))) };
    };
    const plain = factor(() => undefined);
    expect(plain.skew).toBe(0);
    const nearlyRight = (j) => plain.R[j].slice(0, j).map((r) => arithmetic.multiply(r, arithmetic.from(0.9)));
    for (const projectionAt of [() => 1, nearlyRight]) {
      const { R, Q, skew } = factor((j) => ({ projection: projectionAt(j), maxGrowth: 4 }));
      expect(skew).toBeGreaterThan(0.01);
      for (const [j, column] of R.entries()) {
        const gaps = column.map((r, i) => arithmetic.real(arithmetic.abs(arithmetic.subtract(r, plain.R[j][i]))));
        expect(Math.max(...gaps)).toBeLessThan(1e-12 * norm(columns[j]));
        expect(distance(Q[j], plain.Q[j])).toBeLessThan(1e-11);
      }
    }
  });
});
