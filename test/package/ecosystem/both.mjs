/** One program with both module systems, and a worker. It prints nothing if all is well. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

const require = createRequire(import.meta.url);
const load = async (system) => ({
  ...(await system('krylov-ts')),
  ...(await system('krylov-ts/gallery')),
  ...(await system('krylov-ts/node')),
  ...(await system('krylov-ts/report')),
});
const [imported, required] = [await load((name) => import(name)), await load(require)];
assert.notEqual(imported.solve, required.solve);
assert.deepEqual(Object.keys(required).sort(), Object.keys(imported).sort());
assert.deepEqual(Object.keys(require('krylov-ts/mpi')).sort(), Object.keys(await import('krylov-ts/mpi')));

// Read densely, a matrix of this order would take minutes.
const n = 400;
const b = new Float64Array(n * n).fill(1);
const steps = { maxIterations: 5 };
const expected = imported.cg(imported.poisson2d(n), b, steps).x;

for (const [maker, user] of [
  [imported, required],
  [required, imported],
]) {
  const A = maker.poisson2d(n);
  assert(A instanceof user.SparseMatrix);
  assert.deepEqual(user.cg(A, b, steps).x, expected);
  assert.equal(user.sparsitySvg(maker.helmholtz2d(3)), maker.sparsitySvg(maker.helmholtz2d(3)));
  assert.throws(() => maker.solve(A, [1]), user.KrylovError);
  assert.throws(() => maker.factorize([[0]]), user.KrylovError);
  await assert.rejects(maker.readMatrix('missing.mtx'), user.KrylovError);
}

const worker = new Worker(
  `const { parentPort } = require('node:worker_threads');
  parentPort.once('message', (args) => parentPort.postMessage(require('krylov-ts').cg(...args).x));`,
  { eval: true },
);
worker.postMessage([imported.poisson2d(n), b, steps]);
assert.deepEqual(await once(worker, 'message'), [expected]);
