import { once } from 'node:events';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { convectionDiffusion2d, helmholtz2d } from '../../src/gallery/grid-problems.js';
import { SHARE_STRIDE, SHARES } from '../../src/wasm/threads/board.js';

const { Worker, MessageChannel } = process.getBuiltinModule('node:worker_threads');
const A = convectionDiffusion2d(200);
const b = Float64Array.from({ length: A.rows }, (_, i) => 1 + Math.sin(i));
const options = { rtol: 0, maxIterations: 800 };
let workers = [];
/** The memories that workers were told of. */
let memories = [];

/** A fresh copy of the library on a machine of eight cores, whose workers run `source` if it is given. */
async function freshGmres(source) {
  class Watched extends Worker {
    constructor(own, settings) {
      super(source ?? own, settings);
      workers.push(this);
    }
  }
  class Tapped extends MessageChannel {
    constructor() {
      super();
      const post = this.port1.postMessage.bind(this.port1);
      this.port1.postMessage = (entry) => {
        memories.push(entry.memory);
        post(entry);
      };
    }
  }
  const modules = {
    'node:os': { availableParallelism: () => 8 },
    'node:worker_threads': { Worker: Watched, MessageChannel: Tapped, isMainThread: true },
  };
  const { getBuiltinModule } = process;
  vi.spyOn(process, 'getBuiltinModule').mockImplementation((name) => modules[name] ?? getBuiltinModule(name));
  const { gmres, SparseMatrix } = await import('../../src/index.js');
  return (matrix, ...rest) => gmres(SparseMatrix.fromCsr(matrix), ...rest);
}

beforeEach(() => vi.resetModules());
afterEach(async () => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  await Promise.all(workers.map((worker) => worker.terminate()));
  workers = [];
  memories = [];
});

test('any number of threads gives the same bits', async () => {
  const gmres = await freshGmres();
  const weight = b.map((entry) => 1 + entry);
  for (const [matrix, settings] of [
    [A, options],
    [helmholtz2d(200), { weight, preconditioner: 'ssor', maxIterations: 40 }],
  ]) {
    const alone = gmres(matrix, b, { ...settings, threads: 1 });
    for (const threads of [2, 3, 5]) expect(gmres(matrix, b, { ...settings, threads })).toEqual(alone);
  }
  expect(workers).toHaveLength(4);
});

test('no worker starts for small or short work, or when one thread is asked for', async () => {
  const gmres = await freshGmres();
  gmres(convectionDiffusion2d(30), b.slice(0, 900), options);
  gmres(A, b, { maxIterations: 5 });
  gmres(A, b, { ...options, threads: 1 });
  expect(workers).toHaveLength(0);
});

test('idle workers end by themselves', async () => {
  (await freshGmres())(A, b, { ...options, threads: 2 });
  workers[0].ref();
  expect(await new Promise((resolve) => workers[0].on('exit', resolve))).toBe(0);
});

test('after a pause, new workers take over the same memory, even before the old ones have gone', async () => {
  const gmres = await freshGmres();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const alone = gmres(A, b, { ...options, threads: 1 });
  for (let round = 0; round < 3; round++) {
    vi.runAllTimers();
    expect(gmres(A, b, { ...options, threads: 2 })).toEqual(alone);
  }
  expect(new Set(memories).size).toBe(1);

  // The end of the earlier workers does not dismiss the latest.
  for (const worker of workers) worker.ref();
  await Promise.all(workers.slice(0, 2).map((worker) => once(worker, 'exit')));
  gmres(A, b, { ...options, threads: 2 });
  expect(workers).toHaveLength(3);
});

test('a worker that fails to start changes nothing', async () => {
  const gmres = await freshGmres('throw new Error("no start")');
  expect(gmres(A, b, { ...options, threads: 2 })).toEqual(gmres(A, b, { ...options, threads: 1 }));
  expect(workers).toHaveLength(1);
});

test('a worker that dies while it holds a block neither hangs nor spoils the solve', async () => {
  const gmres = await freshGmres(`
    const { board } = require('node:worker_threads').workerData;
    const word = ${SHARES + SHARE_STRIDE};
    for (;;) {
      const range = Atomics.load(board, word);
      const isOpen = (range & 8191) < ((range >> 13) & 8191);
      if (isOpen && Atomics.compareExchange(board, word, range, range + 1) === range) break;
    }`);
  // The first run cannot end by itself, only by the loss of the block.
  let starts = 0;
  const onIteration = ({ iteration }) => {
    if (iteration === 1) starts++;
    return starts === 1 || iteration < 20;
  };
  const result = gmres(A, b, { rtol: 0, restart: 2, maxIterations: Infinity, threads: 2, onIteration });
  expect(starts).toBe(2);
  expect(result.x).toEqual(gmres(A, b, { restart: 2, maxIterations: 20, threads: 1 }).x);
  // The lost worker might only be slow, so its memory is not used again.
  gmres(A, b, { ...options, threads: 2, onIteration: () => workers.length < 2 });
  expect(memories[1]).not.toBe(memories[0]);
});
