import assert from 'node:assert/strict';
import * as serial from 'krylov-ts';
import { convectionDiffusion2d, helmholtz2d, poisson2d } from 'krylov-ts/gallery';
import * as mpi from 'krylov-ts/mpi';
import { assertClose, assertPartOf, irregular, partOf, SOLVERS, shared, spread } from './support.js';

function solved(method, A, isComplex, preconditioner) {
  const x = irregular(A.rows, isComplex);
  const result = SOLVERS[method](spread(A), partOf(A.multiply(x)), { preconditioner, rtol: 1e-10 });
  assert.ok(result.converged, `${JSON.stringify(preconditioner)}: ${result.reason}`);
  assertPartOf(result.x, x, 1e-7);
  return result;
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
};
