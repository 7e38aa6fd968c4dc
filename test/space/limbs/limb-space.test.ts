/** The limb space against the BigInt space, which sums exactly, on seeded random numbers. */
import { describe, expect, test } from 'vitest';
import { KrylovError, SparseMatrix } from '../../../src/index.js';
import { MAX_LIMB_BITS } from '../../../src/space/limbs/format.js';
import { withLimbSpace } from '../../../src/space/limbs/limb-space.js';
import { bigSpace } from '../../../src/space/multiprecision/big-space.js';
import { scalarsOf } from '../../../src/space/multiprecision/stages.js';
import { chain, subtract, vectorFrom } from '../../../src/space/space.js';
import { stagesOf } from '../../preconditioners/support.js';
import { randomSource } from '../../support/plain.js';

/** A tenth of the numbers are zero, and the others spread over so many decades. */
function numbers(random, length, field, decades) {
  const entry = () => (random.number() > 0.8 ? 0 : random.number() * 10 ** ((decades / 2) * random.number()));
  const part = () => Float64Array.from({ length }, entry);
  return field === 'complex' ? { re: part(), im: part() } : part();
}

function sparse(random, rows, columns, field, decades) {
  // The first row is full, and the last is empty.
  const places = Array.from({ length: columns }, (_, j) => [0, j]);
  for (let p = 0; p < 3 * (rows - 1); p++)
    places.push([p % (rows - 1), Math.floor(Math.abs(random.number()) * columns)]);
  const [rowIndices, columnIndices] = [0, 1].map((axis) => places.map((place) => place[axis]));
  const values = numbers(random, places.length, field, decades);
  return SparseMatrix.fromTriplets({ rows, columns, rowIndices, columnIndices, values });
}

/** A vector in which every bit is in use. */
function fullVector(space, random, decades) {
  const x = vectorFrom(space, numbers(random, space.dimension, space.field, decades));
  space.divide(x, space.arithmetic.sqrt(space.arithmetic.from(2 + random.number())));
  return x;
}

/** Checks `computed` against Σ a b over the pairs, by the bound of format.ts, in each part on its own. */
function expectRoundedSum({ arithmetic, field }, computed, pairs, guardBits = 3) {
  const { bits, partsOf, fromParts } = arithmetic;
  const exact = bigSpace(1, field, 3 * bits + 200).arithmetic;
  const sum = exact.createSum();
  for (const [a, b] of pairs) sum.addProduct(a, b);
  const total = sum.take();
  const sizesOf = (a) => partsOf(a).map((part) => exact.log2Abs(fromParts(part, partsOf(exact.zero)[0])));
  const errors = sizesOf(exact.subtract(computed, total));
  sizesOf(total).forEach((size, part) => {
    const terms = pairs.flatMap(([a, b]) => sizesOf(a).map((factor, i) => factor + sizesOf(b)[i ^ part]));
    const dropped = Math.max(...terms) + Math.log2(terms.length) - guardBits;
    const bound = Math.max(size, dropped) + Math.log2(1 + 2 ** -Math.abs(size - dropped) || 1) - bits + 1e-6;
    if (!(errors[part] <= bound)) expect.fail(`The error is 2^${errors[part]}, and its bound 2^${bound}.`);
  });
}

describe.each(['real', 'complex'])('over the %s numbers', (field) => {
  const inSpace = (dimension, bits, work, inputs) =>
    withLimbSpace({ dimension, field, bits, inputs }, (space) => work(space, randomSource(dimension + bits)));

  test.each([2, 30, 600])('the length from leading digits is that of the inner product, over %i decades', (decades) => {
    inSpace(200, 138, (space, random) => {
      const x = fullVector(space, random, decades);
      expect(space.log2Length(x)).toBeCloseTo(space.arithmetic.log2Abs(space.dots([x], x)[0]) / 2, 11);
      subtract(space, x, x, x);
      expect(space.log2Length(x)).toBe(-Infinity);
    });
  });

  describe.each([
    [24, 2],
    [53, 500],
    [138, 20],
    [161, 2],
    [162, 600],
    [345, 60],
    [346, 2],
    [1000, 300],
  ])('at %i bits, with entries over %i decades, the rounding bound holds', (bits, decades) => {
    test('in each entry of a combination', () => {
      inSpace(9, bits, (space, random) => {
        for (const count of [0, 1, 2, 7, 70]) {
          const vectors = Array.from({ length: count + 1 }, () => fullVector(space, random, decades));
          const coefficients = vectors.slice(1).map(() => space.entriesOf(fullVector(space, random, decades))[0]);
          const before = vectors.map((x) => space.entriesOf(x));
          space.combine(coefficients, vectors, vectors[0]);
          space.entriesOf(vectors[0]).forEach((entry, i) => {
            expectRoundedSum(
              space,
              entry,
              coefficients.map((c, j) => [c, before[j][i]]),
            );
          });
        }
      });
    });

    test.each([1, 65, 300])('in inner products, plain ones and entrywise products of length %i', (n) => {
      inSpace(n, bits, (space, random) => {
        const [y, z] = [0, 1].map(() => fullVector(space, random, decades));
        const [ys, zs] = [y, z].map((x) => space.entriesOf(x));
        const termsOf = (entries) => entries.map((entry, i) => [space.arithmetic.conjugate(entry), zs[i]]);
        const [product, square] = space.dots([y, z], z);
        expectRoundedSum(space, product, termsOf(ys));
        expectRoundedSum(space, square, termsOf(zs));
        expectRoundedSum(space, space.preparePlainProduct(null)(y, z), termsOf(ys));
        space.multiplyEntries(y, z, z);
        for (const [i, entry] of space.entriesOf(z).entries()) expectRoundedSum(space, entry, [[ys[i], zs[i]]]);
      });
    });

    test.each(['binary', 'decimal'])('in each row of a rectangular product, with %s inputs', (inputs) => {
      const work = (space, random) => {
        const [wide, out] = [space.withDimension(150), space.allocate()];
        const [matrix, x] = [sparse(random, 6, 150, field, decades), fullVector(wide, random, decades)];
        space.prepare({ kind: 'product', matrix })(x, out);
        const [values, xs] = [scalarsOf(space.arithmetic, matrix.values), wide.entriesOf(x)];
        const terms = values.map((value, p) => [value, xs[matrix.columnIndices[p]]]);
        space.entriesOf(out).forEach((entry, i) => {
          expectRoundedSum(space, entry, terms.slice(matrix.rowPointers[i], matrix.rowPointers[i + 1]), 56);
        });
      };
      inSpace(6, bits, work, inputs);
    });
  });

  test('a row whose terms cancel to their last bit is still right', () => {
    inSpace(1, 24, (space) => {
      const matrix = SparseMatrix.from([[1 + 2 ** -52, -1]]);
      const [x, out] = [
        vectorFrom(space.withDimension(2), Float64Array.of(2 ** 24 - 1, 2 ** 24 - 1)),
        space.allocate(),
      ];
      space.prepare({ kind: 'product', matrix })(x, out);
      expect(space.arithmetic.real(space.entriesOf(out)[0])).toBe((2 ** 24 - 1) * 2 ** -52);
    });
  });

  test('sums of the largest digits stay exact at the highest precision', () => {
    inSpace(70, MAX_LIMB_BITS, (space) => {
      const { one, from, divide } = space.arithmetic;
      const x = vectorFrom(space, new Float64Array(70).fill(1));
      // Every digit of this number is β / 2 - 1.
      space.combine([divide(from(2 ** 22 - 1), space.arithmetic.subtract(from(2 ** 23), one))], [x], x);
      const terms = space.entriesOf(x).map((entry) => [entry, entry]);
      expectRoundedSum(space, space.dots([x], x)[0], terms);
    });
  });

  test.each([
    { type: 'richardson', omega: 0.3 },
    { type: 'jacobi', omega: 0.7 },
    { type: 'sor', omega: 1.4 },
    { type: 'ssor', omega: 1.2 },
    { type: 'ilu0' },
    { type: 'ilut', dropTolerance: 0.1 },
  ])('the stages of $type agree with BigInt, for real matrices and decimal inputs too', (settings) => {
    for (const [isComplex, inputs] of [
      [field === 'complex', 'binary'],
      [false, 'decimal'],
    ]) {
      const random = randomSource(5, isComplex);
      const A = SparseMatrix.from(random.matrix(12, 4));
      const stages = [
        { kind: 'product', matrix: A, isAdjoint: true },
        { kind: 'permute', source: Int32Array.from({ length: 12 }, (_, i) => (5 * i) % 12) },
        { kind: 'resident', unpack: () => stagesOf(A, settings) },
      ];
      const values = numbers(random, 12, field, 2);
      const imageIn = (space) => {
        const out = space.allocate();
        chain(space, stages)(vectorFrom(space, values), out);
        return out;
      };
      const reference = bigSpace(12, field, 200, inputs);
      const [expected, actual] = [
        imageIn(reference),
        inSpace(12, 200, (space) => space.entriesOf(imageIn(space)), inputs),
      ];
      subtract(reference, actual, expected, actual);
      const [error, size] = [actual, expected].map((x) => reference.arithmetic.log2Abs(reference.largestPart(x)));
      expect(error - size).toBeLessThan(-196);
    }
  });

  test('the plain product applies a diagonal or a full weight', () => {
    inSpace(140, 150, (space, random) => {
      const [y, z, image] = [0, 1, 2].map(() => fullVector(space, random, 40));
      const [diagonal, matrix] = [numbers(random, 140, 'real', 40), sparse(random, 140, 140, field, 40)];
      for (const [weight, stage] of [
        [diagonal, { kind: 'multiply', diagonal }],
        [matrix, { kind: 'product', matrix }],
      ]) {
        space.prepare(stage)(z, image);
        const images = space.entriesOf(image);
        const terms = space.entriesOf(y).map((entry, i) => [space.arithmetic.conjugate(entry), images[i]]);
        expectRoundedSum(space, space.preparePlainProduct(weight)(y, z), terms);
      }
    });
  });

  test('every double is held exactly at any precision, and the largest is found', () => {
    const edges = [Number.MIN_VALUE, 2 ** 22, -(2 ** 22), 2 ** 22 + 0.5, 2 ** 23 - 2 ** -30, 0.5, -0.5, 1 - 2 ** -53];
    inSpace(200, 24, (space, random) => {
      for (const decades of [0, 14, 600]) {
        const values = numbers(random, 200, field, decades);
        if (decades === 600) (values.re ?? values).set([...edges, -Number.MAX_VALUE]);
        const x = vectorFrom(space, values);
        expect(space.read(x)).toEqual(values);
        const all = field === 'complex' ? [...values.re, ...values.im] : [...values];
        expect(space.arithmetic.real(space.largestPart(x))).toBe(Math.max(...all.map(Math.abs)));
      }
    });
  });

  test('an entry keeps its bits beside one that is 1e600 times as large, and has no more than were asked for', () => {
    inSpace(2, 64, (space) => {
      const { one, from, divide, subtract, multiply, log2Abs } = space.arithmetic;
      const x = vectorFrom(space, Float64Array.of(1e300, 1e-300));
      space.divide(x, from(3));
      const [small] = space.dots([vectorFrom(space, Float64Array.of(0, 1))], x);
      expect(log2Abs(subtract(small, multiply(divide(one, from(3)), from(1e-300))))).toBe(-Infinity);
    });
  });

  test('two threads give the bits of one', () => {
    const run = (threads) =>
      withLimbSpace({ dimension: 3000, field, bits: 100, threads }, (space) => {
        space.kernels.heap.expectWork(1e9);
        const random = randomSource(1);
        const [x, y] = [0, 1].map(() => fullVector(space, random, 30));
        const apply = space.prepare({ kind: 'product', matrix: sparse(random, 3000, 3000, field, 30) });
        for (let step = 0; step < 40; step++) {
          apply(x, y);
          space.combine(space.dots([x, y], x), [x, y], x);
          space.divide(x, space.largestPart(x));
        }
        return space.entriesOf(x);
      });
    expect(run(2)).toEqual(run(1));
  });

  test.each([1e300, 1e-300])('an exponent that leaves the range, by squaring %d, is an error', (value) => {
    inSpace(1, 64, (space) => {
      const x = vectorFrom(space, Float64Array.of(value));
      const square = (times) => Array.from({ length: times }, () => space.multiplyEntries(x, x, x));
      square(20);
      expect(space.arithmetic.log2Abs(space.largestPart(x))).toBeCloseTo(2 ** 20 * Math.log2(value), 3);
      expect(() => square(1)).toThrow(KrylovError);
    });
  });
});
