import { expect, test } from 'vitest';
import { rowProfileOf } from '../../src/space/simd/row-profile.js';
import { matrixOf, randomSource } from '../preconditioners/support.js';

test.each([1, 2 ** -700, 2 ** 700])('the profile of a complex matrix, in units of %d', (unit) => {
  const entries = [
    [0, 0, 3, 4],
    [0, 3, 0, -5],
    [1, 1, -2, 0],
    [1, 0, 1, 0],
    [3, 3, 1, 0],
    [3, 0, 6, 8],
  ].map(([i, j, re, im]) => [i, j, unit * re, unit * im]);
  expect(rowProfileOf(matrixOf(4, entries, true))).toEqual({
    maxima: Float64Array.of(5, 2, 0, 10).map((size) => unit * size),
    norm: 11 * unit,
    scaledNorm: 2,
    dominance: Infinity,
    diagonalSpread: Infinity,
    diagonal: { zeros: 1, firstZero: 3, positive: 1, negative: 1, dominantRows: 2, strictlyDominantRows: 1 },
  });
});

test('a matrix that passes through the heap in several pieces has each row in its place', () => {
  const [n, random] = [70_000, randomSource(1)];
  const sizes = Float64Array.from({ length: n }, () => 1 + random());
  const entries = [...sizes].flatMap((size, i) => [
    [i, i, i === n - 2 ? size : -size],
    [i, (i + 7) % n, size / 4],
  ]);
  expect(rowProfileOf(matrixOf(n, entries))).toMatchObject({
    maxima: sizes,
    dominance: 0.25,
    diagonal: { zeros: 0, firstZero: null, positive: 1, negative: n - 1, strictlyDominantRows: n },
  });
});
