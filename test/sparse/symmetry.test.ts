import { expect, test } from 'vitest';
import { findNonHermitianEntry } from '../../src/sparse/symmetry.js';
import { dense, matrixOf, randomSource } from '../preconditioners/support.js';

test.each([false, true])(
  'the first entry unlike its mirror image is found on any pattern (complex: %s)',
  (isComplex) => {
    const random = randomSource(3);
    const index = () => Math.floor(9 * random());
    let hermitianCount = 0;
    for (let trial = 0; trial < 400; trial++) {
      const pairs = Array.from({ length: 12 }, () => [index(), index(), 1 + index(), index()]);
      const entries = [
        ...Array.from({ length: 9 }, (_, i) => [i, i, 1, 0]),
        ...pairs.flatMap(([i, j, re, im]) => [
          [i, j, re, im],
          [j, i, re, -im],
        ]),
        // Rounding noise needs no mirror image.
        ...Array.from({ length: 9 }, () => [index(), index(), 1e-17, 0]),
        ...Array.from({ length: trial % 3 }, () => [index(), index(), 0.5, 0.5]),
      ];
      const A = matrixOf(9, entries, isComplex);
      const M = dense(A);
      const differs = (i, j) => Math.abs(M[i][j][0] - M[j][i][0]) + Math.abs(M[i][j][1] + M[j][i][1]) > 0.1;
      const stored = entries.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
      const first = stored.find(([i, j]) => differs(i, j));
      expect(findNonHermitianEntry(A)).toEqual(first ? { row: first[0], column: first[1] } : null);
      if (!first) hermitianCount++;
    }
    expect(hermitianCount).toBeGreaterThan(100);
  },
);
