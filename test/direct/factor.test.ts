import { describe, expect, test } from 'vitest';
import { NO_CHECKPOINT } from '../../src/checkpoint.js';
import { analyse } from '../../src/direct/analysis.js';
import { factor } from '../../src/direct/factor.js';
import { SparseMatrix } from '../../src/index.js';
import { doubleSpaceIn } from '../../src/space/simd/lifetime.js';
import { chain, vectorFrom } from '../../src/space/space.js';
import { adjointOf } from '../../src/sparse/csr.js';
import { fieldOf } from '../../src/sparse/vector.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';
import { backwardError, largest, matrixOf, PATTERNS, randomMatrix, randomVector } from './matrices.js';

/** Gives `work` the factors, and a function that applies stages to a vector with no refinement. */
function withFactors(A, type, { threads = 1, checkpoint = NO_CHECKPOINT, ...options }, work) {
  return withHeap({ isLarge: true, threads }, (heap) => {
    const context = { heap, checkpoint };
    const factors = factor(A, analyse(A, type, context), context, options);
    return work(factors, (b, stages = [factors.stage()]) => {
      const space = doubleSpaceIn(heap, A.rows, fieldOf(b));
      const x = space.allocate();
      chain(space, stages)(vectorFrom(space, b), x);
      return space.read(x);
    });
  });
}

const KINDS = [
  { kind: 'definite', type: 'cholesky', bound: 1e-14 },
  { kind: 'indefinite', type: 'ldlt', bound: 1e-10 },
  { kind: 'symmetric', type: 'ldlt', bound: 1e-10 },
  { kind: 'general', type: 'lu', bound: 1e-10 },
];

describe.each(KINDS)('$type of a $kind matrix', ({ kind, type, bound }) => {
  test.each(Object.keys(PATTERNS))('with a %s pattern solves, also with its adjoint and once unpacked', (pattern) => {
    const sizes = pattern === 'full' ? [2, 9, 37, 141] : [1, 2, 7, 30, 130, 520];
    for (const [seed, n] of sizes.entries()) {
      for (const isComplex of [false, true]) {
        const A = randomMatrix({ kind, pattern, n, seed, isComplex, zeroShare: ((seed + isComplex) % 3) / 2 });
        const adjoint = SparseMatrix.fromCsr(adjointOf(A));
        const b = randomVector(n, seed, isComplex || seed % 2 === 1);
        withFactors(A, type, {}, (factors, apply) => {
          for (const [isAdjoint, matrix] of [
            [false, A],
            [true, adjoint],
          ]) {
            const stage = factors.stage(isAdjoint);
            expect(backwardError(matrix, apply(b, [stage]), b), `n = ${n}`).toBeLessThan(bound);
            if (n < 200) expect(backwardError(matrix, apply(b, stage.unpack()), b), `n = ${n}`).toBeLessThan(bound);
          }
        });
      }
    }
  });

  test('has the same bits on one thread and on two', () => {
    for (const isComplex of [false, true]) {
      const n = isComplex ? 2000 : 3000;
      const A = randomMatrix({ kind, pattern: 'random', n, seed: 5, isComplex, zeroShare: 0.3 });
      const b = randomVector(n, 1, isComplex);
      const [one, ...two] = [1, 2, 2].map((threads) => withFactors(A, type, { threads }, (_, apply) => apply(b)));
      expect(two).toEqual([one, one]);
      expect(backwardError(A, one, b)).toBeLessThan(100 * bound);
    }
  });
});

/** The Laplacian of `pieces` separate paths of 40 points. */
function paths(pieces) {
  const links = Array.from({ length: 40 * pieces }, (_, i) => i).filter((i) => i % 40 > 0);
  const entries = links.flatMap((i) => [
    [i, i, 0.3],
    [i - 1, i - 1, 0.3],
    [i, i - 1, -0.3],
    [i - 1, i, -0.3],
  ]);
  return matrixOf(40 * pieces, entries);
}

test.each(['cholesky', 'ldlt', 'lu'])('a tolerant %s names its null pivots, and solves a consistent system', (type) => {
  const A = paths(3);
  const b = A.multiply(randomVector(120, 1));
  withFactors(A, type, { isTolerant: true, nullPivot: 1e-10 }, (factors, apply) => {
    expect([...factors.nullPivots].map((unknown) => Math.floor(unknown / 40))).toEqual([0, 1, 2]);
    expect(backwardError(A, apply(b), b)).toBeLessThan(1e-14);
    expect(largest(apply(b))).toBeLessThan(3);
  });
});
