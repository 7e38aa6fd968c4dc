import assert from 'node:assert/strict';
import * as serial from 'krylov-ts';
import { convectionDiffusion2d, helmholtz2d, mass2d, poisson2d } from 'krylov-ts/gallery';
import * as mpi from 'krylov-ts/mpi';
import { assertClose, assertPartOf, irregular, mapParts, partOf, SOLVERS, shared, spread } from './support.js';

const N = 64;
const OMEGA = 0.25;
const combine = (u, c, v) =>
  're' in u ? { re: combine(u.re, c, v.re), im: combine(u.im, c, v.im) } : u.map((entry, i) => entry + c * v[i]);

/** x_0 = 0, ..., x_{k+1} of x ← x + ω (b - A x), with A scaled to a diagonal near 4. */
function iterates(A, b, omega, k) {
  const sequence = [mapParts(b, (part) => part.map(() => 0))];
  while (sequence.length < k + 2)
    sequence.push(combine(sequence.at(-1), omega, combine(b, -1, A.multiply(sequence.at(-1)))));
  return sequence;
}

const dampingFor = ({ values }) => (4 * OMEGA) / (values.re ?? values)[0];

export const extrapolation = {
  'FOM is MPE and GMRES is RRE across ranks, in any weight'() {
    const weights = [undefined, partOf(irregular(N).map((entry) => 2 + entry)), spread(mass2d(8))];
    return [convectionDiffusion2d(8), helmholtz2d(8, 3)].flatMap((whole) =>
      weights.flatMap((weight) =>
        [2, 6].map((k) => {
          const [A, b] = [spread(whole), partOf(irregular(N, whole.isComplex))];
          const sequence = iterates(A, b, dampingFor(whole), k);
          const options = { weight, rtol: 0, maxIterations: k };
          const [fom, gmres] = [mpi.fom(A, b, options), mpi.gmres(A, b, options)];
          const [mpe, rre] = [mpi.mpe(sequence, { weight }), mpi.rre(sequence, { weight })];
          const size = [dampingFor(whole)];
          assertClose(mpe.x, fom.x, 1e-10, size);
          assertClose(rre.x, gmres.x, 1e-10, size);
          assertClose(
            [mpe.residualNorm, rre.residualNorm],
            [fom, gmres].map((r) => size[0] * r.residualNorm),
            1e-10,
          );
          assert.ok(gmres.residualNorm < 0.999 * fom.residualNorm);
          return [shared(mpe), shared(rre)];
        }),
      ),
    );
  },

  'cycled MPE and RRE solve as restarted FOM and GMRES do'() {
    const [A, b] = [spread(convectionDiffusion2d(8)), partOf(irregular(N))];
    return Object.entries({ mpe: 'fom', rre: 'gmres' }).map(([method, krylov]) => {
      const options = { preconditioner: 'ssor', restart: 3, maxIterations: 6 };
      const result = mpi.solve(A, b, { ...options, method });
      assertClose(result.history, SOLVERS[krylov](A, b, { ...options, side: 'left' }).history, 1e-10);
      return shared(result);
    });
  },

  'an Extrapolator gives the serial limit, and again after a reset'() {
    const whole = poisson2d(8);
    const sequence = iterates(whole, irregular(N), dampingFor(whole), 4);
    const extrapolator = new mpi.Extrapolator();
    return [sequence, sequence.slice(2)].map((iterates) => {
      extrapolator.reset();
      for (const x of iterates) extrapolator.push(partOf(x));
      assertPartOf(extrapolator.mpe().x, serial.mpe(iterates).x, 1e-11);
      assertClose(extrapolator.rre().gamma, serial.rre(iterates).gamma, 1e-10);
      return shared(extrapolator.rre());
    });
  },

  'fixedPoint solves a nonlinear problem whose map needs the neighbours'() {
    const [whole, start] = [poisson2d(8), new Float64Array(N)];
    const omega = dampingFor(whole);
    const mapOf = (A) => (x) =>
      combine(
        x.map((entry) => entry + 0.01 * Math.exp(entry)),
        -omega,
        A.multiply(x),
      );
    const { x } = serial.fixedPoint(mapOf(whole), start, { rtol: 1e-12 });
    return [{}, { method: 'anderson' }, { method: 'mpe', weight: spread(mass2d(8)) }].map((options) => {
      const result = mpi.fixedPoint(mapOf(spread(whole)), partOf(start), options);
      assert.ok(result.converged && result.evaluations < 100, result.reason);
      assertPartOf(result.x, x, 1e-6);
      return shared(result);
    });
  },

  'fixedPoint adds an objective up over the ranks, and may be longer in order than a part'() {
    const [rates, start] = [
      [0.5, 0.8, 0.9, 0.95],
      [1, 1, 1, 1],
    ];
    const mapOf = (own) => (x) => x.map((entry, i) => own[i] * entry);
    const options = { order: 4, atol: 1e-9, objective: (x) => x.reduce((sum, entry) => sum + entry * entry, 0) };
    const result = mpi.fixedPoint(mapOf(partOf(rates)), partOf(start), options);
    assert.equal(result.evaluations, serial.fixedPoint(mapOf(rates), start, options).evaluations);
    return shared(result);
  },
};
