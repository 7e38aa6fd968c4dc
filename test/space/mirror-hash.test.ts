import { expect, test } from 'vitest';
import { convectionDiffusion2d, poisson2d } from '../../src/gallery/grid-problems.js';
import { hasMirroredHash } from '../../src/space/simd/mirror-hash.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';
import { mapEntries } from '../preconditioners/support.js';

const small = poisson2d(5);
const changed = (row, column, change) => (i, j, re) => (i === row && j === column ? change(i, j, re) : [i, j, re, 0]);

test.each([
  ['a symmetric matrix in several pieces', () => poisson2d(200), true],
  ['a Hermitian matrix', () => mapEntries(small, (i, j, re) => [i, j, re, (i - j) * (i % 2) * (j % 2)], true), true],
  ['convection', () => convectionDiffusion2d(20, 5), false],
  ['a skew-symmetric part', () => mapEntries(small, (i, j, re) => [i, j, i > j ? -re : re]), false],
  ['a complex symmetric matrix', () => mapEntries(small, (i, j, re) => [i, j, re, i === j ? 0 : 1], true), false],
  [
    'a complex diagonal entry',
    () =>
      mapEntries(
        small,
        changed(3, 3, (i, j, re) => [i, j, re, 1]),
        true,
      ),
    false,
  ],
  [
    'one changed bit',
    () =>
      mapEntries(
        small,
        changed(3, 4, (i, j, re) => [i, j, re * (1 + 2 ** -52)]),
      ),
    false,
  ],
  [
    'one moved entry',
    () =>
      mapEntries(
        small,
        changed(3, 4, (i, _, re) => [i, 5, re]),
      ),
    false,
  ],
])('the hashes of the triangles judge %s', (_, build, isMirrored) => {
  expect(withHeap({ isLarge: false }, (heap) => hasMirroredHash(build(), heap))).toBe(isMirrored);
});
