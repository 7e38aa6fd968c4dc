import { afterEach, expect, test, vi } from 'vitest';
import { convectionDiffusion2d } from '../../src/gallery/grid-problems.js';
import { Extrapolator, gmres, KrylovError, stationary } from '../../src/index.js';
import { Heap } from '../../src/wasm/heap/heap.js';

afterEach(() => vi.restoreAllMocks());

/** The arenas that `run` allocates in, and the most bytes that it had in each. */
function arenasUsedBy(run) {
  const used = new Map();
  const { allocate } = Heap.prototype;
  Heap.prototype.allocate = function (bytes) {
    const address = allocate.call(this, bytes);
    used.set(this.arena, Math.max(used.get(this.arena) ?? 0, this.top));
    return address;
  };
  try {
    run();
  } finally {
    Heap.prototype.allocate = allocate;
  }
  return used;
}

test.each([10, 40])('GMRES(%d) stores restart + 7 vectors and the matrix, however many cycles it runs', (restart) => {
  // The matrix is a stencil, which takes less room than one vector.
  const A = convectionDiffusion2d(200);
  const run = () => gmres(A, new Float64Array(A.rows).fill(1), { restart, maxIterations: 100, threads: 1 });
  const [bytes] = arenasUsedBy(run).values();
  const vectors = bytes / (8 * A.rows) - 1;
  expect(vectors).toBeGreaterThan(restart);
  expect(vectors).toBeLessThan(restart + 7);
});

test('an Extrapolator stores k + 5 vectors', () => {
  const [n, k] = [1500, 12];
  const extrapolator = new Extrapolator();
  const run = () => {
    for (let m = 0; m < k + 2; m++) extrapolator.push(Float64Array.from({ length: n }, (_, i) => Math.sin(i * m)));
  };
  expect(Math.max(...arenasUsedBy(run).values()) / (8 * n)).toBeLessThan(k + 8);
  expect(extrapolator.rre().order).toBe(k);
});

test('100,000 small solves share one small heap', () => {
  let converged = 0;
  const used = arenasUsedBy(() => {
    for (let i = 1; i <= 100_000; i++)
      converged += gmres(
        [
          [2, 1],
          [0, 3],
        ],
        [i, 6],
      ).converged;
  });
  expect(converged).toBe(100_000);
  expect(used.size).toBe(1);
  expect(Math.max(...used.values())).toBeLessThan(2 ** 15);
});

test('more small maps can be kept than a process can have WebAssembly memories', () => {
  const maps = Array.from({ length: 20_000 }, (_, i) => stationary([[2]], [2 * i]));
  expect(maps.every((map, i) => map([7])[0] === i)).toBe(true);
});

test('a basis that cannot fit says what it needs and what to lower', () => {
  const n = 2 ** 20;
  vi.spyOn(WebAssembly.Memory.prototype, 'grow').mockImplementation(() => {
    throw new RangeError('refused');
  });
  const run = () => gmres((x) => x, new Float64Array(n).fill(1), { restart: 1000, threads: 1 });
  expect(run).toThrow(/needs at least 7\.867 GiB .* only 4 GiB\. Lower restart from 1000/);
  expect(run).toThrow(KrylovError);
});

test('a system too large for any restart is not told to lower it', () => {
  vi.spyOn(WebAssembly.Memory.prototype, 'grow').mockImplementation(() => {
    throw new RangeError('refused');
  });
  expect(() => gmres((x) => x, new Float64Array(8e7), { threads: 1 })).toThrow(/No method or restart fits/);
});

/** A step of GMRES on `n` unknowns, in a heap that it grows to 64 MiB. `onIteration` runs inside the call. */
function solveInLargeHeap(n, onIteration = () => {}) {
  const spy = vi.spyOn(Heap.prototype, 'allocate').mockImplementation(function (bytes) {
    spy.mockRestore();
    this.scoped(() => this.allocate(2 ** 26));
    return this.allocate(bytes);
  });
  gmres((x) => x, new Float64Array(n).fill(1), { threads: 1, onIteration });
}

test.each([
  ['short vectors', 1, () => solveInLargeHeap(10)],
  ['a call within a call', 2, () => solveInLargeHeap(40_000, () => solveInLargeHeap(40_000))],
  [
    'an Extrapolator between the calls',
    4,
    () => {
      solveInLargeHeap(40_000);
      new Extrapolator().push(new Float64Array(40_000));
    },
  ],
])('a synchronous loop reuses its large heaps, with %s', (_, heaps, body) => {
  const used = arenasUsedBy(() => {
    for (let i = 0; i < 40; i++) body();
  });
  expect([...used.keys()].filter((arena) => arena.peakBytes >= 2 ** 26).length).toBeLessThanOrEqual(heaps);
});

test('1,000 large Extrapolators are all kept, in a few arenas', () => {
  const n = 10_000;
  const extrapolators = Array.from({ length: 1000 }, () => new Extrapolator());
  const used = arenasUsedBy(() => {
    for (const share of [0, 1, 1.5]) {
      for (const [i, extrapolator] of extrapolators.entries()) extrapolator.push(new Float64Array(n).fill(share * i));
    }
  });
  expect(used.size).toBeLessThan(24);
  for (const i of [1, 500, 999]) expect(extrapolators[i].rre().x[n - 1]).toBeCloseTo(2 * i, 8);
});

/** The library as a new process has it, where only `count` memories can be reserved. */
async function withAddressSpaceFor(count) {
  vi.resetModules();
  const { Memory } = WebAssembly;
  let made = 0;
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function reserve(descriptor) {
    if (++made > count) throw new RangeError('could not allocate memory');
    return new Memory(descriptor);
  });
  return import('../../src/index.js');
}

test('kept objects and calls take turns in a single address space', async () => {
  const library = await withAddressSpaceFor(1);
  const maps = [2, 4].map((diagonal) => library.stationary([[diagonal]], [8]));
  expect(library.gmres([[2]], [6]).x[0]).toBe(3);
  expect(maps.map((map) => map([0])[0])).toEqual([4, 2]);
});

test('with no address space at all, the error gives the remedy', async () => {
  const library = await withAddressSpaceFor(0);
  expect(() => library.gmres([[2]], [6])).toThrow(library.KrylovError);
  expect(() => library.gmres([[2]], [6])).toThrow(/--disable-wasm-trap-handler/);
});
