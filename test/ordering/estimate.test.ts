import { expect, it } from 'vitest';
import { estimateFactorization } from '../../src/direct/symbolic/estimate.js';
import { orderForFactorization } from '../../src/direct/symbolic/order.js';
import { poisson2d, poisson3d } from '../../src/gallery/grid-problems.js';
import { grcar } from '../../src/gallery/model-problems.js';
import { arrow, matrixOf, randomMatrix, randomSource } from '../preconditioners/support.js';
import { blockDiagonal, circuit, forSeeds, randomPattern, run } from './support.js';

it.each([
  ['a square', () => poisson2d(120)],
  ['a cube', () => poisson3d(24)],
  ['a band', () => grcar(5000)],
  ['an arrow', () => arrow(3000)],
  ['several meshes', () => blockDiagonal([poisson2d(40), poisson3d(14), poisson3d(12)])],
  ['a circuit', () => circuit(20000, randomSource(1))],
  ['a random graph', () => randomMatrix(4000, randomSource(1), 1)],
])('the estimate for %s is within a factor of 2 in entries and 3 in operations', (_, build) => {
  const A = build();
  const [estimate, actual] = [estimateFactorization, orderForFactorization].map((algorithm) => run(algorithm, A));
  expect(Math.abs(Math.log(estimate.entries / actual.entries))).toBeLessThan(Math.log(2));
  expect(Math.abs(Math.log(estimate.flops / actual.flops))).toBeLessThan(Math.log(3));
});

it('the estimate for any pattern lies between a diagonal factor and a full one', () => {
  forSeeds((random) => {
    const A = randomPattern(random);
    const { entries, flops } = run(estimateFactorization, A);
    expect(entries).toBeGreaterThanOrEqual(A.rows / 2);
    expect(entries).toBeLessThanOrEqual(A.rows ** 2);
    expect(flops).toBeLessThanOrEqual(A.rows ** 3);
  });
});

it('the estimate for a matrix of order 0 is 0', () => {
  expect(run(estimateFactorization, matrixOf(0, []))).toEqual({ entries: 0, flops: 0, orderingNanoseconds: 0 });
});
