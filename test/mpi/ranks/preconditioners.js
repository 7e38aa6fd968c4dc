import assert from 'node:assert/strict';
import * as serial from 'krylov-ts';
import { convectionDiffusion2d, helmholtz2d, poisson2d, poisson3d } from 'krylov-ts/gallery';
import * as mpi from 'krylov-ts/mpi';
import {
  assertClose,
  assertPartOf,
  fromEntries,
  irregular,
  partOf,
  SOLVERS,
  scattered,
  shared,
  spread,
  thrownBy,
  transformed,
} from './support.js';

function solved(method, A, isComplex, preconditioner) {
  const x = irregular(A.rows, isComplex);
  const result = SOLVERS[method](spread(A), partOf(A.multiply(x)), { preconditioner, rtol: 1e-10 });
  assert.ok(result.converged, `${JSON.stringify(preconditioner)}: ${result.reason}`);
  assertPartOf(result.x, x, 1e-7);
  return result;
}

/**
 * A square net with two displacements at a knot, each with a stiffness of 1 along its own threads and of `across` along
 * the others. From the unknown `firstTied` on, a spring resists their sum.
 */
function net(side, across, firstTied = Infinity) {
  const entries = [];
  for (let i = 0; i < 2 * side * side; i++) {
    const position = [Math.floor(i / 2) % side, Math.floor(i / 2 / side)];
    if (i >= firstTied) entries.push([i, i, 10], [i, i ^ 1, 10]);
    for (const axis of [0, 1]) {
      const [j, k] = [i - 2 * side ** axis, axis === i % 2 ? 1 : across];
      entries.push([i, i, k]);
      if (position[axis] > 0) entries.push([j, j, k], [i, j, -k], [j, i, -k]);
    }
  }
  return fromEntries(2 * side * side, entries);
}

/** A plane truss on a braced grid that is held along one side, and its three rigid motions. */
function truss(side) {
  const entries = [];
  const n = 2 * side * side;
  for (let node = 0; node < side * side; node++) {
    const [x, y] = [node % side, Math.floor(node / side)];
    if (x === 0) entries.push([2 * node, 2 * node, 1], [2 * node + 1, 2 * node + 1, 1]);
    for (const bar of [
      [1, 0],
      [0, 1],
      [1, 1],
      [-1, 1],
    ]) {
      if (x + bar[0] < 0 || x + bar[0] >= side || y + bar[1] >= side) continue;
      const other = node + bar[0] + side * bar[1];
      const ends = [
        [2 * node, bar[0]],
        [2 * node + 1, bar[1]],
        [2 * other, -bar[0]],
        [2 * other + 1, -bar[1]],
      ];
      for (const [i, u] of ends) for (const [j, v] of ends) entries.push([i, j, u * v]);
    }
  }
  const motion = (at) =>
    Float64Array.from({ length: n }, (_, i) => at((i >> 1) % side, Math.floor(i / 2 / side))[i % 2]);
  return { A: fromEntries(n, entries), motions: [() => [1, 0], () => [0, 1], (x, y) => [-y, x]].map(motion) };
}

export const preconditioners = {
  'every splitting works on subdomains, and the definite ones under cg'() {
    return [
      ...['gauss-seidel', 'ilu0', 'ilut', 'lu'].map((type) => solved('gmres', convectionDiffusion2d(12), false, type)),
      ...['ssor', 'ic0', 'cholesky', { type: 'ic0', overlap: 1 }].map((P) => solved('cg', poisson2d(12), false, P)),
      solved('gmres', helmholtz2d(12, 4), true, 'ldlt'),
      solved('minres', poisson2d(12), true, 'cholesky'),
    ].map(shared);
  },

  'a wider overlap takes fewer steps, and an endless one is the serial preconditioner'() {
    const A = poisson2d(20);
    const steps = [0, 1, 3].map((overlap) => solved('gmres', A, false, { type: 'lu', overlap }).iterations);
    if (mpi.world().size > 1) assert.ok(steps[0] > steps[1] && steps[1] > steps[2], `${steps}`);
    const whole = solved('gmres', A, false, { type: 'ilu0', overlap: Infinity });
    const { history } = serial.gmres(A, A.multiply(irregular(400)), { preconditioner: 'ilu0', rtol: 1e-10 });
    assertClose(whole.history, history, 1e-10);
    return steps;
  },

  'multigrid takes few steps on any number of ranks, for real and complex systems'() {
    const results = [
      solved('cg', poisson3d(22), false, 'amg'),
      solved('cg', poisson2d(30), true, 'amg'),
      solved('gmres', helmholtz2d(30, 2), true, 'amg'),
      solved('gmres', convectionDiffusion2d(30, 5), false, 'amg'),
    ];
    for (const { iterations } of results) assert.ok(iterations <= 13, `${iterations} steps`);
    return results.map(shared);
  },

  'multigrid rounds alike when A is scaled by a power of two'() {
    const [A, b] = [poisson2d(20), partOf(irregular(400))];
    const historyFor = (factor) =>
      mpi.cg(spread(transformed(A, (i, j, value) => [i, j, factor * value])), b, { preconditioner: 'amg' }).history;
    assert.deepEqual(historyFor(2 ** -101), historyFor(1));
  },

  'multigrid finds the block size, and gains from a near-null space'() {
    const { A, motions } = truss(31);
    const plain = solved('cg', A, false, 'amg');
    const { iterations } = solved('cg', A, false, { type: 'amg', nearNullSpace: motions.map(partOf) });
    assert.deepEqual(plain.preconditioner, { type: 'amg', blockSize: 2 });
    assert.ok(iterations < plain.iterations && iterations <= 20, `${iterations} and ${plain.iterations} steps`);
    return iterations;
  },

  'multigrid coarsens apart the directions that are not coupled'() {
    const { iterations } = solved('cg', net(60, 1e-4), false, { type: 'amg', blockSize: 2 });
    assert.ok(iterations <= 25, `${iterations} steps`);
    return iterations;
  },

  'multigrid keeps together the directions that are coupled on later ranks only'() {
    const { iterations } = solved('cg', net(60, 1, 3720), false, { type: 'amg', blockSize: 2 });
    assert.ok(iterations <= 20, `${iterations} steps`);
    return iterations;
  },

  'a badly ordered matrix is partitioned, and the caller keeps the own numbering'() {
    const [whole, x] = [scattered(poisson2d(60)), irregular(3600)];
    const [A, b, weight] = [spread(whole), whole.multiply(x), x.map((entry) => 2 + entry)];
    const solver = mpi.createSolver(A, { method: 'cg', preconditioner: 'amg', rtol: 1e-10 });
    const result = solver.solve(partOf(b));
    assert.ok(result.iterations <= 14, result.reason);
    assertPartOf(result.x, x, 1e-7);
    solver.update(spread(transformed(whole, (i, j, value) => [i, j, 2 * value])));
    assertPartOf(
      solver.solve(partOf(b)).x,
      x.map((entry) => entry / 2),
      1e-7,
    );

    const sent = [];
    let iterate;
    const onIteration = (info) => {
      sent.push(mpi.world().traffic().bytes);
      if (info.iteration === 5) iterate = info.iterate();
    };
    const options = { maxIterations: 5, x0: weight, weight };
    const steps = mpi.gmres(A, partOf(b), { ...options, x0: partOf(weight), weight: partOf(weight), onIteration });
    for (const part of [steps.x, iterate]) assertPartOf(part, serial.gmres(whole, b, options).x, 1e-11);
    assert.ok(mpi.world().max(sent[2] - sent[1]) <= 8 * 4 * 60);

    const singular = spread(transformed(whole, (i, j, value) => [i, j, i === 1234 ? 0 : value]));
    for (const preconditioner of ['amg', 'ilu0'])
      thrownBy(() => mpi.gmres(singular, partOf(b), { preconditioner }), /in row 1235 /);
    return shared(result);
  },
};
