import { describe, expect, it } from 'vitest';
import { orderForFactorization } from '../../src/direct/symbolic/order.js';
import { poisson2d } from '../../src/gallery/grid-problems.js';
import { identityPermutation } from '../../src/sparse/permutation.js';
import { arrow, matrixOf, shuffled } from '../preconditioners/support.js';
import { forSeeds, isPermutation, randomPattern, run, symbolicFactor } from './support.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

function isPostordered(parent) {
  const first = identityPermutation(parent.length);
  const sizes = parent.map(() => 1);
  for (const [k, above] of parent.entries()) {
    if (k - first[k] + 1 !== sizes[k]) return false;
    if (above < 0) continue;
    first[above] = Math.min(first[above], first[k]);
    sizes[above] += sizes[k];
  }
  return true;
}

describe.each(['minimum-degree'])('the %s ordering', (method) => {
  const order = (A, options) => run(orderForFactorization, A, { method, ...options });

  it('is a postordered permutation, with the tree and the counts of its factor', () => {
    forSeeds((random) => {
      const A = randomPattern(random, 400);
      const columnOfRow = random() < 0.3 ? Int32Array.from(shuffled(A.rows, random)) : undefined;
      const { permutation, parent, columnCounts, entries, flops } = order(A, { columnOfRow });
      expect(isPermutation(permutation)).toBe(true);
      expect({ parent, columnCounts }).toEqual(symbolicFactor(A, permutation, columnOfRow));
      expect(isPostordered(parent)).toBe(true);
      expect([entries, flops]).toEqual([sum(columnCounts), sum(columnCounts.map((count) => count * count))]);
    });
  });

  it('keeps the rows of a 2 by 2 pivot together, and counts no less than their factor', () => {
    forSeeds((random) => {
      const A = randomPattern(random);
      const [rows, partners] = [shuffled(A.rows, random), new Int32Array(A.rows).fill(-1)];
      for (let k = 0; k + 1 < A.rows; k += 3) [partners[rows[k]], partners[rows[k + 1]]] = [rows[k + 1], rows[k]];
      const { permutation, columnCounts } = order(A, { partners });
      const exact = symbolicFactor(A, permutation).columnCounts;
      expect(isPermutation(permutation)).toBe(true);
      expect(columnCounts.every((count, k) => count >= exact[k])).toBe(true);
      for (let k = 0; k < A.rows; k++) {
        if (partners[permutation[k]] >= 0) expect(partners[permutation[k]]).toBe(permutation[++k]);
      }
    }, 20);
  });

  it('orders matrices of order 0 and 1', () => {
    expect(order(matrixOf(0, []))).toMatchObject({ permutation: Int32Array.of(), entries: 0 });
    expect(order(matrixOf(1, []))).toMatchObject({ permutation: Int32Array.of(0), parent: Int32Array.of(-1) });
  });

  it('puts a dense row last', () => {
    const { permutation, entries } = order(arrow(2000));
    expect([permutation.at(-1), entries]).toEqual([0, 3999]);
  });

  it('has under a third of the fill of the band ordering on a 50 by 50 grid', () => {
    expect(order(poisson2d(50)).entries).toBeLessThan(50 ** 3 / 3);
  });
});

it('minimum degree causes no fill in a tree', () => {
  forSeeds((random) => {
    const label = shuffled(100, random);
    const links = label.slice(1).map((node, k) => [node, label[Math.floor(random() * (k + 1))], 1]);
    expect(run(orderForFactorization, matrixOf(100, links), { method: 'minimum-degree' }).entries).toBe(199);
  }, 20);
});
