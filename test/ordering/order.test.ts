import { describe, expect, it } from 'vitest';
import { orderForFactorization } from '../../src/direct/symbolic/order.js';
import { poisson2d, poisson3d } from '../../src/gallery/grid-problems.js';
import { identityPermutation } from '../../src/sparse/permutation.js';
import {
  arrow,
  entriesOf,
  mapEntries,
  matrixOf,
  randomMatrix,
  randomSource,
  shuffled,
} from '../preconditioners/support.js';
import {
  blockDiagonal,
  circuit,
  forSeeds,
  isPermutation,
  randomPattern,
  run,
  runIn,
  symbolicFactor,
} from './support.js';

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

describe.each(['minimum-degree', 'nested-dissection'])('the %s ordering', (method) => {
  const order = (A, options) => run(orderForFactorization, A, { method, ...options });

  it('is a postordered permutation, with the tree and the counts of its factor', () => {
    forSeeds((random) => {
      const A = randomPattern(random, 700);
      const columnOfRow = random() < 0.3 ? Int32Array.from(shuffled(A.rows, random)) : undefined;
      const { permutation, parent, columnCounts, entries, flops } = order(A, { columnOfRow });
      expect(isPermutation(permutation)).toBe(true);
      expect({ parent, columnCounts }).toEqual(symbolicFactor(A, permutation, columnOfRow));
      expect(isPostordered(parent)).toBe(true);
      expect([entries, flops]).toEqual([sum(columnCounts), sum(columnCounts.map((count) => count * count))]);
    });
  });

  it('counts the factor of a pattern that is symmetric but for a few entries', () => {
    forSeeds((random) => {
      const share = 0.3 * random() ** 2;
      const kept = entriesOf(poisson2d(12)).filter(() => random() > share);
      const A = matrixOf(144, kept);
      const { permutation, parent, columnCounts } = order(A);
      expect({ parent, columnCounts }).toEqual(symbolicFactor(A, permutation));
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

  it('orders a reducible matrix as well as its blocks', () => {
    const blocks = [poisson3d(9), arrow(300), matrixOf(500, []), poisson2d(30), poisson3d(8)];
    const A = blockDiagonal(blocks);
    const { permutation, parent, columnCounts, entries } = order(A);
    expect({ parent, columnCounts }).toEqual(symbolicFactor(A, permutation));
    expect(entries).toBeLessThan(1.1 * sum(blocks.map((block) => order(block).entries)));
  });

  it('orders graphs with no small separators', () => {
    const clique = Array.from({ length: 250 * 250 }, (_, k) => [k % 250, Math.floor(k / 250), 1]);
    const almostClique = matrixOf(
      250,
      clique.filter(([i, j]) => i + j !== 249),
    );
    for (const A of [almostClique, randomMatrix(5000, randomSource(1), 1)]) {
      expect(isPermutation(order(A).permutation)).toBe(true);
    }
  });

  it('keeps the factor of a circuit with hubs sparse', () => {
    const A = circuit(20000, randomSource(1));
    expect(order(A).entries).toBeLessThan(3 * A.nnz);
  });

  it('keeps the factor of a chain sparse, though each link touches one of many hubs', () => {
    const [n, random] = [20000, randomSource(1)];
    const links = Array.from({ length: n - 1 }, (_, i) => [
      [i, i + 1, 1],
      [i, Math.floor(60 * random()), 1],
    ]);
    expect(order(matrixOf(n, links.flat())).entries).toBeLessThan(15 * n);
  });

  it('ends where its checkpoint throws, and is none the worse afterwards', () => {
    const A = poisson3d(24);
    let calls = 0;
    const checkpoint = (phase) => {
      if (++calls === 3) throw new RangeError(phase);
    };
    const before = order(A).permutation;
    expect(() => runIn({ checkpoint }, orderForFactorization, A, { method })).toThrow('ordering');
    expect(order(A).permutation).toEqual(before);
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

describe('nested dissection', () => {
  const flopsOf = (A, method) => run(orderForFactorization, A, { method }).flops;

  it('saves operations on a cube, in whatever order its points are numbered', () => {
    const label = shuffled(20 ** 3, randomSource(1));
    for (const A of [poisson3d(20), mapEntries(poisson3d(20), (i, j, value) => [label[i], label[j], value])]) {
      expect(flopsOf(A, 'nested-dissection')).toBeLessThan(0.8 * flopsOf(A, 'minimum-degree'));
    }
  });

  it('is the same on any number of threads', () => {
    const A = poisson3d(45);
    const [alone, ...shared] = [1, 2, 2].map((threads) => runIn({ threads }, orderForFactorization, A).permutation);
    for (const permutation of shared) expect(permutation.every((row, k) => row === alone[k])).toBe(true);
  });

  it('is chosen for a cube, but not for a small square or a circuit', () => {
    const methods = [poisson3d(30), poisson2d(100), circuit(20000, randomSource(1))].map(
      (A) => run(orderForFactorization, A).method,
    );
    expect(methods).toEqual(['nested-dissection', 'minimum-degree', 'minimum-degree']);
  });
});
