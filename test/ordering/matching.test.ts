import { describe, expect, it } from 'vitest';
import { poisson2d } from '../../src/gallery/grid-problems.js';
import { maximumProductMatching } from '../../src/ordering/matching.js';
import { symmetricMatching } from '../../src/ordering/symmetric-matching.js';
import { identityPermutation } from '../../src/sparse/permutation.js';
import { dense, matrixOf, modulus, randomMatrix, randomSource, scrambled } from '../preconditioners/support.js';
import { forSeeds, isPermutation, run, runIn } from './support.js';

const sizesOf = (A) => dense(A).map((row) => row.map(modulus));

describe('the maximum product matching', () => {
  /** The best sum of score(entry) over all permutations. */
  const best = (M, score, columns = [...M.keys()]) =>
    columns.length === 0
      ? 0
      : Math.max(...columns.map((j, k) => score(M[columns.length - 1][j]) + best(M, score, columns.toSpliced(k, 1))));

  it('has the largest product of all permutations, and scales under which it dominates', () => {
    forSeeds((random) => {
      const A = scrambled(randomMatrix(6, random, 1e-3), random, 6);
      const M = sizesOf(A);
      const { columnOfRow, rowScales, columnScales } = run(maximumProductMatching, A);
      const logProduct = M.reduce((sum, row, i) => sum + Math.log2(row[columnOfRow[i]]), 0);
      // A level is within 0.09 + 1/32 of the logarithm.
      expect(best(M, Math.log2) - logProduct).toBeLessThan(6 * 0.12);
      for (const [i, row] of M.entries()) {
        const weighted = row.map((size, j) => rowScales[i] * size * columnScales[j]);
        // Each of the two scales is rounded by up to half a power of two.
        expect(Math.max(...weighted)).toBeLessThan(2 ** 1.12);
        expect(weighted[columnOfRow[i]]).toBeGreaterThan(2 ** -1.12);
      }
    });
  });

  it('finds the structural rank, counting stored zeros as absent', () => {
    forSeeds((random) => {
      const index = () => Math.floor(6 * random());
      const A = matrixOf(
        6,
        Array.from({ length: 14 }, () => [index(), index(), random() < 0.2 ? 0 : random()]),
      );
      const { columnOfRow, deficiency } = run(maximumProductMatching, A);
      expect(6 - deficiency).toBe(best(dense(A), ([re]) => Math.sign(re)));
      expect(isPermutation(columnOfRow)).toBe(true);
    });
  });

  it('scales no entry of a structurally singular matrix far above 1', () => {
    forSeeds((random) => {
      const index = () => Math.floor(40 * random());
      const A = matrixOf(
        40,
        Array.from({ length: 100 }, () => [index(), index(), 10 ** (8 * random())]),
      );
      const { rowScales, columnScales } = run(maximumProductMatching, A);
      const sizes = sizesOf(A).flatMap((row, i) => row.map((size, j) => rowScales[i] * size * columnScales[j]));
      expect(Math.max(...sizes)).toBeLessThan(2 ** 1.12);
    }, 20);
  });

  it('ends where its checkpoint throws', () => {
    const checkpoint = (phase, fraction) => {
      if (fraction > 0) throw new RangeError(phase);
    };
    const A = randomMatrix(20000, randomSource(1), 1e-3);
    expect(() => runIn({ checkpoint }, maximumProductMatching, A)).toThrow('matching');
  });

  it('keeps a diagonal that is as good as any', () => {
    expect(run(maximumProductMatching, poisson2d(5)).columnOfRow).toEqual(identityPermutation(25));
  });
});

describe('the symmetric matching', () => {
  /** [H Bᵀ; B 0] with rows and columns scaled alike. */
  function saddlePoint(random, n = 12, m = 5) {
    const scales = Array.from({ length: n + m }, () => 10 ** (8 * random() - 4));
    const links = Array.from({ length: n }, (_, i) => [i, i, 1]);
    for (let k = 0; k < m; k++) links.push([n + k, k, 1 + random()], [n + k, Math.floor(n * random()), random()]);
    const mirrored = [...links, ...links.map(([i, j, value]) => [j, i, value])];
    return matrixOf(
      n + m,
      mirrored.map(([i, j, value]) => [i, j, value * (scales[i] * scales[j])]),
    );
  }

  it('scales the largest entry of each row to near 1, and pairs rows with a zero diagonal along entries', () => {
    forSeeds((random) => {
      const A = saddlePoint(random);
      const { scales, partners, deficiency } = run(symmetricMatching, A);
      expect(deficiency).toBe(0);
      for (const [i, row] of sizesOf(A).entries()) {
        const largest = Math.max(...row.map((size, j) => scales[i] * size * scales[j]));
        expect(largest).toBeLessThan(2 ** 1.12);
        // An odd power of two in the scale of the matrix has no square root, and halves all entries.
        expect(largest).toBeGreaterThan(2 ** -2.12);
        if (row[i] === 0) expect(row[partners[i]]).toBeGreaterThan(0);
        if (partners[i] >= 0) expect(partners[partners[i]]).toBe(i);
      }
    });
  });

  it('pairs no rows of a definite matrix', () => {
    expect(run(symmetricMatching, poisson2d(5)).partners).toEqual(new Int32Array(25).fill(-1));
  });
});
