import { describe, expect, test } from 'vitest';
import { SparseMatrix } from '../../src/index.js';
import { withDoubleSpace } from '../../src/space/simd/lifetime.js';
import { chain, vectorFrom } from '../../src/space/space.js';
import { asVector } from '../../src/sparse/vector.js';
import { abs, addScaled, distance, dot, lift, minus, norm, randomSource, times } from '../support/plain.js';

const EPS = Number.EPSILON;
/** Every length to 70, and two that span several blocks. */
const LENGTHS = [...Array.from({ length: 71 }, (_, n) => n), 8197, 13_003];

describe.each(['real', 'complex'])('%s kernels agree with plain loops at every length', (field) => {
  const isComplex = field === 'complex';

  function atEveryLength(check) {
    for (const n of LENGTHS) {
      withDoubleSpace({ dimension: n, field }, (space) => {
        const random = randomSource(n, isComplex);
        const draw = (length = n) => asVector('v', random.vector(length));
        const apply = (stages, x) => {
          const [input, out] = [vectorFrom(space, x), space.allocate()];
          chain(space, stages)(input, out);
          // The inner product also sees the padding, which must have stayed zero.
          const square = space.arithmetic.real(space.dots([out], out)[0]);
          expect(Math.abs(square - norm(space.read(out)) ** 2)).toBeLessThanOrEqual(2 * n * EPS * square);
          return space.read(out);
        };
        const matrixOf = (columnsOf, entryOf) => {
          const rows = Array.from({ length: n }, (_, i) => columnsOf(i).filter((j) => j >= 0 && j < n));
          const [rowIndices, columnIndices] = [rows.flatMap((row, i) => row.map(() => i)), rows.flat()];
          return SparseMatrix.fromTriplets({
            rows: n,
            columns: n,
            rowIndices,
            columnIndices,
            values: entryOf ? rowIndices.map((i, p) => entryOf(i, columnIndices[p])) : draw(rowIndices.length),
          });
        };
        check({ n, space, random, draw, apply, matrixOf });
      });
    }
  }

  const expectClose = (actual, expected, roundings) =>
    expect(distance(actual, expected)).toBeLessThanOrEqual(roundings * EPS * norm(expected));
  const entrywise = (d, x) => {
    const [u, v] = [lift(d), lift(x)];
    return {
      re: u.re.map((a, i) => a * v.re[i] - u.im[i] * v.im[i]),
      im: u.re.map((a, i) => a * v.im[i] + u.im[i] * v.re[i]),
    };
  };
  const COUNTS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 64, 130];

  test('linear combinations, in place and not', () => {
    atEveryLength(({ n, space, random, draw }) => {
      const values = Array.from({ length: 130 }, () => draw());
      const vectors = values.map((v) => vectorFrom(space, v));
      for (const count of COUNTS) {
        const c = Array.from({ length: count }, () => ({ re: random.number(), im: isComplex ? random.number() : 0 }));
        const expected = c.reduce((sum, factor, i) => addScaled(sum, factor, values[i]), lift(new Float64Array(n)));
        const first = vectorFrom(space, values[0]);
        for (const out of [space.allocate(), first]) {
          space.combine(
            c.map(({ re, im }) => space.arithmetic.from(re, im)),
            [first, ...vectors.slice(1)],
            out,
          );
          expect(distance(space.read(out), expected)).toBeLessThanOrEqual(2 * count * EPS * Math.sqrt(n));
        }
      }
    });
  });

  test('blocks of inner products, which conjugate their first argument', () => {
    atEveryLength(({ n, space, draw }) => {
      const [z, values] = [draw(), Array.from({ length: 130 }, () => draw())];
      const [vectors, expected] = [values.map((v) => vectorFrom(space, v)), values.map((v) => dot(v, z))];
      for (const count of COUNTS) {
        const products = space.dots(vectors.slice(0, count), vectorFrom(space, z));
        const { real, imaginary } = space.arithmetic;
        const errors = products.map((p, i) => abs({ re: real(p) - expected[i].re, im: imaginary(p) - expected[i].im }));
        expect(products).toHaveLength(count);
        expect(Math.max(0, ...errors)).toBeLessThanOrEqual(2 * n * EPS);
      }
    });
  });

  test('sparse products with banded, scattered, wide, ragged and empty rows', () => {
    atEveryLength(({ n, random, draw, apply, matrixOf }) => {
      const scattered = (i) => Array.from({ length: i % 7 }, () => Math.floor(Math.abs(random.number()) * n));
      const band = (i) => [i - 9, i - 1, i, i + 2];
      const wide = (i) => (i < 12 ? Array.from({ length: i < 4 ? 256 : 300 }, (_, j) => i + j) : []);
      const equallyLong = (i) => [i % 3, 3 + ((5 * i) % 11), n - 1];
      const mostlyBand = (i) => (i % 13 === 5 ? scattered(i) : band(i));
      const raggedLength = (i) => [250, 260, 255, 257 + (i >> 2)][i % 4];
      const ragged = (i) => (i < 16 ? Array.from({ length: raggedLength(i) }, (_, j) => i + 3 * j) : band(i));
      for (const columnsOf of [band, scattered, mostlyBand, wide, equallyLong, ragged]) {
        const [matrix, x] = [matrixOf(columnsOf), draw()];
        expectClose(apply([{ kind: 'product', matrix }], x), times(matrix, x), isComplex ? 32 : 0);
      }
    });
  });

  test('sparse products with stencils whose values hold for runs of any length', () => {
    atEveryLength(({ draw, apply, matrixOf }) => {
      const stencil = (i) => (i % 300 === 40 ? [i] : [i - 3, i, i + 1]);
      for (const entryOf of [(i, j) => 0.3 + j - i, (i, j) => 0.3 + (j === i + 1 ? Math.floor(Math.sqrt(i)) : 0)]) {
        const [matrix, x] = [matrixOf(stencil, entryOf), draw()];
        expectClose(apply([{ kind: 'product', matrix }], x), times(matrix, x), isComplex ? 32 : 0);
      }
    });
  });

  test('triangular solves', () => {
    atEveryLength(({ n, draw, apply, matrixOf }) => {
      for (const [kind, sign] of [
        ['lower', -1],
        ['upper', 1],
      ]) {
        const triangle = matrixOf((i) =>
          [1, 2, 9].filter((offset) => (i + offset) % 5 < 2).map((offset) => i + sign * offset),
        );
        const [x, entries] = [draw(), draw()];
        for (const i of (entries.re ?? entries).keys()) (entries.re ?? entries)[i] += 4;
        for (const [diagonal, omega] of [
          [entries, 1],
          [entries, 1.5],
          [null, 1],
          [null, 0.5],
        ]) {
          const y = apply([{ kind, triangle, diagonal, omega }], x);
          const scaled = entrywise(diagonal ?? new Float64Array(n).fill(1), y);
          expectClose(addScaled(times(triangle, y), { re: 1 / omega, im: 0 }, scaled), x, 16);
        }
      }
    });
  });

  test('diagonal scalings and permutations, alone and chained', () => {
    atEveryLength(({ n, space, draw, apply }) => {
      const [x, entries] = [draw(), draw()];
      for (const diagonal of [entries, entries.re ?? entries]) {
        expectClose(apply([{ kind: 'multiply', diagonal }], x), entrywise(diagonal, x), 2);
        expectClose(
          apply(
            [
              { kind: 'multiply', diagonal, factor: 4 },
              { kind: 'divide', diagonal, factor: 0.25 },
            ],
            x,
          ),
          x,
          4,
        );
      }
      const out = vectorFrom(space, x);
      space.multiplyEntries(vectorFrom(space, entries), out, out);
      expectClose(space.read(out), entrywise(entries, x), 2);
      const rotate = { kind: 'permute', source: Int32Array.from({ length: n }, (_, i) => (i + 1) % n) };
      const rotated = (part) => part.map((_, i) => part[(i + 5) % n]);
      expect(norm(minus(apply(Array(5).fill(rotate), x), { re: rotated(lift(x).re), im: rotated(lift(x).im) }))).toBe(
        0,
      );
    });
  });

  test('divisions of any size, and the largest part', () => {
    atEveryLength(({ space, draw }) => {
      const x = draw();
      const v = vectorFrom(space, x);
      for (const divisor of [3, 1e200, 1e-300, 1e100]) space.divide(v, space.arithmetic.from(divisor));
      const third = lift(space.read(v));
      expectClose(addScaled(third, { re: 2, im: 0 }, third), x, 8);
      expect(space.arithmetic.real(space.largestPart(v))).toBe(
        Math.max(0, ...[...third.re, ...third.im].map(Math.abs)),
      );
    });
  });
});

test.each([65_535, 65_536])('a product reads columns that lie %d apart, and no NaN outside its pattern', (gap) => {
  const [rowIndices, columnIndices] = [
    [0, 0, 1, 2, 2, 3],
    [5, 9, 7, 6, 5 + gap, 8],
  ];
  const matrix = SparseMatrix.fromTriplets({
    rows: 4,
    columns: 70_000,
    rowIndices,
    columnIndices,
    values: [1, 2, 3, 4, 5, 6],
  });
  const x = new Float64Array(matrix.columns).fill(NaN);
  for (const j of columnIndices) x[j] = j;
  withDoubleSpace({ dimension: 4, field: 'real' }, (space) => {
    const out = space.allocate();
    space.prepare({ kind: 'product', matrix })(vectorFrom(space.withDimension(x.length), x), out);
    expect([...space.read(out)]).toEqual([23, 21, 24 + 5 * (5 + gap), 48]);
  });
});

test.each([NaN, -Infinity])('the largest part shows a %d wherever it stands', (entry) => {
  withDoubleSpace({ dimension: 11, field: 'real' }, (space) => {
    for (let i = 0; i < 11; i++) {
      expect(space.largestPart(vectorFrom(space, new Float64Array(11).fill(1e308).with(i, entry)))).toBe(
        Math.abs(entry),
      );
    }
  });
});
