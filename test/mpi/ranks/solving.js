import assert from 'node:assert/strict';
import { convectionDiffusion2d, helmholtz2d, poisson2d } from 'krylov-ts/gallery';
import * as mpi from 'krylov-ts/mpi';
import { assertClose, assertPartOf, fromEntries, irregular, partOf, shared, spread, transformed } from './support.js';

function solved(A, tolerance = 1e-6) {
  const x = irregular(A.rows, A.isComplex);
  const result = mpi.solve(spread(A), partOf(A.multiply(x)));
  assert.ok(result.converged, result.reason);
  assert.deepEqual(result.warnings, []);
  assertPartOf(result.x, x, tolerance);
  return shared(result);
}

/** A 20 by 20 grid of links of conductance k. */
function links(k) {
  const entries = [];
  const link = (i, j) => entries.push([i, i, k], [j, j, k], [i, j, -k], [j, i, -k]);
  for (let i = 0; i < 400; i++) {
    if (i % 20 < 19) link(i, i + 1);
    if (i < 380) link(i, i + 20);
  }
  return entries;
}

/** The left edge is held at 100 and the right at 20, so that the temperature falls in a straight line. */
const held = Float64Array.from({ length: 400 }, (_, i) => ({ 0: 100, 19: 20 })[i % 20] ?? 0);
const temperatures = held.map((_, i) => 100 - (80 * (i % 20)) / 19);
const onHeld = (value) => [...held.keys()].filter((i) => held[i]).map((i) => [i, i, value]);

export const solving = {
  'an equation 0 = 1 is noticed on a rank whose other rows are penalties'() {
    // They are most of the rows of the last rank, but not of A.
    const n = 100;
    const diagonal = (i) => (i < 70 ? 2 : 1e30);
    const A = fromEntries(
      n,
      Array.from({ length: n - 1 }, (_, i) => [i, i, diagonal(i)]),
    );
    const b = Float64Array.from({ length: n }, (_, i) => (i < n - 1 ? diagonal(i) : 1));
    const result = mpi.solve(spread(A), partOf(b));
    assert.equal(result.converged, false, result.reason);
    return shared(result);
  },

  'solve takes multigrid for a definite matrix, and Jacobi where the diagonal dominates'() {
    const shifted = transformed(poisson2d(20), (i, j, value) => [i, j, i === j ? 3 * value : value]);
    const results = [solved(poisson2d(20)), solved(shifted)];
    assert.deepEqual(
      results.map((result) => `${result.method} ${result.preconditioner.type}`),
      ['cg amg', 'cg jacobi'],
    );
    return results;
  },

  'solve solves nonsymmetric, indefinite and saddle-point systems'() {
    const indefinite = transformed(poisson2d(20), (i, j, value) => [i, j, i === j ? 0.7 * value : value]);
    const constraints = Array.from({ length: 50 }, (_, c) => [
      [400 + c, 8 * c, 1],
      [8 * c, 400 + c, 1],
    ]).flat();
    const saddle = fromEntries(450, [...links(1), ...constraints]);
    return [convectionDiffusion2d(20, 400), helmholtz2d(20, 25), indefinite, saddle].map((A) => solved(A, 1e-5));
  },

  'solve solves a system whose subdomains are all singular'() {
    const entries = Array.from({ length: 900 }, (_, i) => [i, (i + 450) % 900, 2 + Math.sin(i)]);
    return solved(fromEntries(900, entries));
  },

  'solve is not misled by penalties or by rows in other units'() {
    const systems = [
      ...[1e8, 1e30].map((p) => [[...links(1), ...onHeld(p)], held.map((value) => p * value)]),
      ...[1e-12, 2e11].map((k) => [[...links(k).filter(([i]) => !held[i]), ...onHeld(1)], held]),
    ];
    return systems.map(([entries, b]) => {
      const result = mpi.solve(spread(fromEntries(400, entries)), partOf(b));
      assert.ok(result.converged, result.reason);
      assertPartOf(result.x, temperatures, 1e-6);
      return shared(result);
    });
  },

  'cg keeps the textbook rule, and warns of bad scaling'() {
    const result = mpi.cg(
      spread(fromEntries(400, [...links(1), ...onHeld(1e15)])),
      partOf(held.map((value) => 1e15 * value)),
    );
    assert.deepEqual([result.converged, result.warnings.map(({ code }) => code)], [true, ['badly-scaled']]);
    return shared(result);
  },

  'a singular system is solved if it has a solution, and is called singular if not'() {
    const A = spread(fromEntries(400, links(1)));
    const b = held.map((_, i) => Number(i === 0) - Number(i === 399));
    assert.ok(mpi.solve(A, partOf(b)).converged);
    const result = mpi.solve(A, partOf(b.map((value) => value + 1e-6)));
    assert.deepEqual([result.converged, result.warnings.map(({ code }) => code)], [false, ['singular']]);
    assert.ok(result.relativeResidual < 2e-5 && result.x.every((entry) => Math.abs(entry) < 10), result.reason);
    return shared(result);
  },

  'b is zero only if it is so on every rank'() {
    const A = spread(poisson2d(20));
    const result = mpi.solve(A, partOf(new Float64Array(400)), { x0: partOf(held) });
    assert.deepEqual(
      result.warnings.map(({ code }) => code),
      ['x0-ignored'],
    );
    assert.ok(mpi.solve(A, partOf(new Float64Array(400).fill(1, 399))).iterations > 0);
    return shared(result);
  },

  'factors of the whole matrix give an estimate of the error'() {
    const A = convectionDiffusion2d(20);
    const result = mpi.solve(spread(A), partOf(held), { preconditioner: { type: 'lu', overlap: Infinity } });
    assert.ok(result.errorEstimate > 0 && result.errorEstimate < 1e-12, `${result.errorEstimate}`);
    return shared(result);
  },

  'a solver serves several right-hand sides, and takes new values and new patterns'() {
    const [A, x] = [convectionDiffusion2d(20), irregular(400)];
    const matrices = [
      A,
      transformed(A, (i, j, value) => [i, j, i === j ? 1.5 * value : value]),
      transformed(A, (i, j, value) => (j === i + 1 ? null : [i, j, value])),
    ];
    return [undefined, 'lu'].flatMap((preconditioner) => {
      const solver = mpi.createSolver(spread(A), { preconditioner, rtol: 1e-10 });
      return matrices.map((next) => {
        solver.update(spread(next));
        const result = solver.solve(partOf(next.multiply(x)));
        assertPartOf(result.x, x, 1e-7);
        const again = solver.solve(partOf(next.multiply(x)), { x0: result.x, rtol: 1e-9 });
        assertClose(again.x, result.x, 1e-9, x);
        return shared(result);
      });
    });
  },
};
