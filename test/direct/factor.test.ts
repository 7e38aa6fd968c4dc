import { describe, expect, test } from 'vitest';
import { NO_CHECKPOINT } from '../../src/checkpoint.js';
import { analyse, reanalyse } from '../../src/direct/analysis.js';
import { FactorsTooLarge } from '../../src/direct/errors.js';
import { factor } from '../../src/direct/factor.js';
import { SHARED_SWEEP_NANOSECONDS } from '../../src/direct/factors.js';
import { poisson3d } from '../../src/gallery.js';
import { SparseMatrix } from '../../src/index.js';
import { doubleSpaceIn } from '../../src/space/simd/lifetime.js';
import { chain, vectorFrom } from '../../src/space/space.js';
import { adjointOf, positionOf } from '../../src/sparse/csr.js';
import { fieldOf } from '../../src/sparse/vector.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';
import { MAX_HEAP_BYTES } from '../../src/wasm/heap/memory.js';
import { entriesOf } from '../preconditioners/support.js';
import { withWorkers } from '../support/workers.js';
import { backwardError, largest, matrixOf, PATTERNS, randomMatrix, randomVector } from './matrices.js';

/** Gives `work` the factors, and a function that applies stages to a vector with no refinement. */
function withFactors(A, type, { threads = 1, checkpoint = NO_CHECKPOINT, ...options }, work) {
  return withWorkers(threads, (heap) => {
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
      const n = isComplex ? 1500 : 2400;
      const A = randomMatrix({ kind, pattern: 'random', n, seed: 5, isComplex, zeroShare: 0.3 });
      const b = randomVector(n, 1, isComplex);
      const [one, ...two] = [1, 2, 2].map((threads) => withFactors(A, type, { threads }, (_, apply) => apply(b)));
      expect(two).toEqual([one, one]);
      expect(backwardError(A, one, b)).toBeLessThan(100 * bound);
    }
  });
});

test.each([false, true])(
  'a solve in tasks passes through the blocks before and after them (adjoint: %s)',
  (isAdjoint) => {
    const [tail, n] = [50, 20_100];
    const body = randomMatrix({ kind: 'general', pattern: 'grid', n: n - 2 * tail, seed: 2 });
    const entries = entriesOf(body).map(([i, j, re]) => [tail + i, tail + j, i === j ? 3 + re : re]);
    for (let k = 0; k < tail; k++) {
      const [before, after, inside] = [k, n - 1 - k, tail + 397 * k];
      entries.push([before, before, 2], [after, after, 2], [inside, before, 1], [after, inside, 1]);
    }
    const [A, b] = [matrixOf(n, entries), randomVector(n, 1, true)];
    const [one, two] = [1, 2].map((threads) =>
      withFactors(A, 'lu', { threads }, (factors) => {
        expect(factors.analysis.tree.firstFronts.length).toBeGreaterThan(2 * tail);
        expect(factors.analysis.prediction.solveNanoseconds).toBeGreaterThan(2 * SHARED_SWEEP_NANOSECONDS);
        return factors.apply(b, isAdjoint);
      }),
    );
    expect(two).toEqual(one);
    expect(backwardError(isAdjoint ? SparseMatrix.fromCsr(adjointOf(A)) : A, one, b)).toBeLessThan(1e-13);
  },
);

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

const inHeap = (work) => withHeap({ isLarge: false }, (heap) => work({ heap, checkpoint: NO_CHECKPOINT }));

test('the analysis predicts the entries of a Cholesky factor, and bounds its memory closely', () => {
  const A = poisson3d(14);
  inHeap((context) => {
    const analysis = analyse(A, 'cholesky', context);
    const [{ heap }, { entries, peakBytes }] = [context, analysis.prediction];
    const start = heap.mark();
    let peak = 0;
    const allocate = heap.allocate.bind(heap);
    heap.allocate = (bytes) => {
      peak = Math.max(peak, heap.mark() + bytes - start);
      return allocate(bytes);
    };
    expect(factor(A, analysis, context).storedEntries).toBe(entries);
    expect(peak / peakBytes).toBeCloseTo(1, 1);
  });
});

test('new values keep the tree, even where they need new scales', () => {
  const A = randomMatrix({ kind: 'general', pattern: 'grid', n: 200, seed: 1, zeroShare: 0.5 });
  inHeap((context) => {
    const analysis = analyse(A, 'auto', context);
    const [near, far] = [1.5, 1e9].map((scale) =>
      reanalyse({ ...A, values: A.values.map((value) => scale * value) }, analysis, context),
    );
    expect([near.tree === analysis.tree, near.scales === analysis.scales]).toEqual([true, true]);
    expect([far.tree === analysis.tree, far.scales === analysis.scales]).toEqual([true, false]);
  });
});

test.each([
  ['indefinite', 'ldlt'],
  ['general', 'lu'],
])('a %s matrix whose pivots are mostly delayed outgrows its room, with the same bits on two threads', (kind, type) => {
  const A = randomMatrix({ kind, pattern: 'grid', n: 10_000, seed: 3, zeroShare: 0 });
  const isDiagonal = new Set(Array.from({ length: A.rows }, (_, i) => positionOf(A, i, i)));
  // The order is that of a matrix with a strong diagonal, which the one that is factored lacks.
  const [strong, weak] = [9, 1e-4].map((size) =>
    SparseMatrix.fromCsr({ ...A, values: A.values.map((value, p) => (isDiagonal.has(p) ? size : value)) }),
  );
  const b = randomVector(A.rows, 1);
  const [one, two] = [1, 2].map((threads) =>
    withWorkers(threads, (heap) => {
      const context = { heap, checkpoint: NO_CHECKPOINT };
      const analysis = analyse(strong, type, context);
      const factors = factor(weak, analysis, context);
      expect(factors.storedEntries).toBeGreaterThan(1.3 * analysis.prediction.entries);
      return factors.apply(b);
    }),
  );
  expect(two).toEqual(one);
  expect(backwardError(weak, one, b)).toBeLessThan(1e-10);
});

test('a factor that will not fit is refused with its size, before any of it is allocated', () => {
  const A = poisson3d(8);
  inHeap((context) => {
    const analysis = analyse(A, 'auto', context);
    const size = context.heap.bytes.length;
    // As if other work had filled the heap.
    context.heap.top = MAX_HEAP_BYTES - analysis.prediction.peakBytes / 2;
    expect(() => factor(A, analysis, context)).toThrow(FactorsTooLarge);
    expect(() => factor(A, analysis, context)).toThrow(
      `would have ${analysis.prediction.entries} entries and need 4 GiB`,
    );
    expect(context.heap.bytes.length).toBe(size);
  });
});

test('a checkpoint hears of the progress, and its error leaves nothing allocated', () => {
  const A = poisson3d(20);
  inHeap(({ heap, checkpoint }) => {
    const [analysis, start] = [analyse(A, 'auto', { heap, checkpoint }), heap.mark()];
    let calls = 0;
    const interrupt = () => {
      if (++calls === 5) throw new Error('enough');
    };
    expect(() => factor(A, analysis, { heap, checkpoint: interrupt })).toThrow('enough');
    expect(heap.mark()).toBe(start);
  });
});
