import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { poisson2d } from '../../src/gallery/grid-problems.js';
import { graphOf } from '../../src/ordering/graph.js';
import { maximumProductMatching } from '../../src/ordering/matching.js';
import { minimumDegreeOrder } from '../../src/ordering/minimum-degree.js';
import { identityPermutation, invertPermutation } from '../../src/sparse/permutation.js';
import {
  dense,
  matrixOf,
  modulus,
  randomMatrix,
  randomSource,
  scrambled,
  shuffled,
} from '../preconditioners/support.js';

const isPermutation = (order) => order.toSorted().every((value, i) => value === i);
const forSeeds = (property, numRuns = 60) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => property(randomSource(seed))),
    { seed: 4, numRuns },
  );

describe('the maximum product matching', () => {
  /** The best sum of score(entry) over all permutations. */
  const best = (M, score, columns = [...M.keys()]) =>
    columns.length === 0
      ? 0
      : Math.max(...columns.map((j, k) => score(M[columns.length - 1][j]) + best(M, score, columns.toSpliced(k, 1))));

  it('has the largest product of all permutations, and weights under which it dominates each row', () => {
    forSeeds((random) => {
      const A = scrambled(randomMatrix(6, random, 1e-3), random, 6);
      const M = dense(A).map((row) => row.map(modulus));
      const { columnOfRow, columnWeights } = maximumProductMatching(A);
      const logProduct = M.reduce((sum, row, i) => sum + Math.log2(row[columnOfRow[i]]), 0);
      // A level is within 0.09 + 1/32 of the logarithm.
      expect(best(M, Math.log2) - logProduct).toBeLessThan(6 * 0.12);
      for (const [i, row] of M.entries()) {
        const weighted = row.map((size, j) => size * columnWeights[j]);
        expect(Math.max(...weighted) / weighted[columnOfRow[i]]).toBeLessThan(2 ** (0.12 + 0.09));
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
      const { columnOfRow, deficiency } = maximumProductMatching(A);
      expect(6 - deficiency).toBe(best(dense(A), ([re]) => Math.sign(re)));
      expect(isPermutation(columnOfRow)).toBe(true);
    });
  });

  it('keeps a diagonal that is as good as any', () => {
    expect(maximumProductMatching(poisson2d(5)).columnOfRow).toEqual(identityPermutation(25));
  });
});

describe('the minimum degree ordering', () => {
  const orderOf = (A) => minimumDegreeOrder(graphOf(A, identityPermutation(A.rows)));

  /** The entries below the diagonal of the Cholesky factor of A + Aᵀ. */
  function factorEntries(A, order) {
    const step = invertPermutation(order);
    const later = Array.from(order, () => new Set());
    for (let i = 0; i < A.rows; i++) {
      for (const j of A.columnIndices.subarray(A.rowPointers[i], A.rowPointers[i + 1])) {
        if (i !== j) later[Math.min(step[i], step[j])].add(Math.max(step[i], step[j]));
      }
    }
    for (const column of later) {
      const parent = Math.min(...column);
      for (const row of column) if (row !== parent) later[parent].add(row);
    }
    return later.reduce((sum, column) => sum + column.size, 0);
  }

  it('is a permutation for any pattern', () => {
    forSeeds((random) => {
      const n = Math.floor(200 * random());
      const index = () => Math.floor(n * random() ** 3);
      const entries = Array.from({ length: Math.floor(n * 20 * random() ** 2) }, () => [index(), index(), 1]);
      expect(isPermutation(orderOf(matrixOf(n, entries)))).toBe(true);
    });
  });

  it('causes no fill in a tree', () => {
    forSeeds((random) => {
      const label = shuffled(100, random);
      const A = matrixOf(
        100,
        label.slice(1).map((node, k) => [node, label[Math.floor(random() * (k + 1))], 1]),
      );
      expect(factorEntries(A, orderOf(A))).toBe(99);
    }, 20);
  });

  it('has under a third of the fill of the band ordering on a 50 by 50 grid', () => {
    const A = poisson2d(50);
    expect(factorEntries(A, orderOf(A))).toBeLessThan(factorEntries(A, identityPermutation(A.rows)) / 3);
  });

  it('still orders every node when a graph with no small separators uses up its work', () => {
    expect(isPermutation(orderOf(randomMatrix(20000, randomSource(1), 1)))).toBe(true);
  });
});
