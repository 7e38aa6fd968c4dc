import assert from 'node:assert/strict';
import { KrylovError, SparseMatrix } from 'krylov-ts';
import { convectionDiffusion2d, poisson2d } from 'krylov-ts/gallery';
import * as mpi from 'krylov-ts/mpi';
import {
  assertClose,
  irregular,
  isLastRank,
  partOf,
  rowsOf,
  shared,
  spread,
  thrownBy,
  transformed,
} from './support.js';

const N = 64;
const system = () => [spread(poisson2d(8)), partOf(irregular(N))];
const onLast = (value, otherwise) => (isLastRank() ? value : otherwise);
const isAlone = () => mpi.world().size === 1;

/** Passes its argument through, but on the last rank does `fail` at the given call. */
function failingAt(call, fail) {
  let calls = 0;
  return (x) => (++calls === call && isLastRank() ? fail(x) : x);
}

const throwing = (error) => () => {
  throw error;
};

export const faults = {
  'bad input on one rank is the same KrylovError on all'() {
    const [A, b] = system();
    const spoilt = isLastRank() ? b.with(0, NaN) : b;
    assert.throws(() => mpi.cg(A, spoilt), KrylovError);
    const narrow = SparseMatrix.fromTriplets({
      rows: b.length,
      columns: 3,
      rowIndices: [],
      columnIndices: [],
      values: [],
    });
    return [
      thrownBy(
        () => mpi.solve(A, spoilt),
        isAlone() ? /^b\[0\] must be a finite/ : /^On rank \d: b\[0\] must be a finite/,
      ),
      thrownBy(() => mpi.gmres(A, onLast(b.slice(1), b)), /b has \d+ entries, but this rank has \d+ rows/),
      thrownBy(() => mpi.gmres(A, b, { rtol: onLast(-1, 1e-8) }), /rtol must be/),
      thrownBy(() => mpi.gmres(A, b, onLast({ tol: 1 }, {})), /no option "tol"/),
      thrownBy(() => mpi.gmres(A, b, onLast(null, {})), /must be an object/),
      thrownBy(() => mpi.gmres(onLast(poisson2d(8), A), b), /DistributedMatrix.fromRows/),
      thrownBy(() => mpi.gmres(A, b, { weight: b.map(() => onLast(-1, 1)) }), /weight\[0\] must be positive/),
      thrownBy(() => mpi.gmres(A, b, { weight: spread(convectionDiffusion2d(8)) }), /weight must be symmetric/),
      thrownBy(
        () => mpi.DistributedMatrix.fromRows(onLast(narrow, rowsOf(poisson2d(8)))),
        /need 64 columns, but have 3/,
      ),
      thrownBy(() => mpi.rre([b, b, spoilt]), /sequence\[2\]\[0\] must be a finite/),
      thrownBy(() => new mpi.Extrapolator().push(spoilt), /x\[0\] must be a finite/),
      thrownBy(() => mpi.fixedPoint((x) => onLast([], x), b), /The result of f has 0 entries/),
    ];
  },

  'ranks that differ in their options or their calls are told so'() {
    if (isAlone()) return null;
    const [A, b] = system();
    return [
      thrownBy(() => mpi.cg(A, b, onLast({ maxIterations: 5 }, {})), /maxIterations must be the same on all ranks/),
      thrownBy(() => mpi.solve(A, b, { preconditioner: onLast('ssor', 'jacobi') }), /preconditioner must be the same/),
      thrownBy(() => mpi.mpe(onLast([b, b, b], [b, b])), /number of iterates must be the same/),
      thrownBy(() => onLast(mpi.cg, mpi.gmres)(A, b), /different calls/),
      thrownBy(() => mpi.cg(A, b, onLast({ onIteration: () => A.multiply(b) }, {})), /different calls/),
    ];
  },

  'a zero pivot is reported with its row in the whole matrix'() {
    const A = spread(transformed(poisson2d(8), (i, j, value) => [i, j, i === 61 ? 0 : value]));
    const b = partOf(irregular(N));
    return ['jacobi', 'ssor', 'ilu0'].map((preconditioner) =>
      thrownBy(() => mpi.gmres(A, b, { preconditioner }), /in row 62 /),
    );
  },

  'cg finds an asymmetry between two ranks'() {
    const A = spread(transformed(poisson2d(8), (i, j, value) => (i === 0 && j === 1 ? [0, 63, value] : [i, j, value])));
    return thrownBy(
      () => mpi.cg(A, partOf(irregular(N))),
      /cg needs a symmetric or Hermitian A, but entry \((1, 64|2, 1)\)/,
    );
  },

  'a NaN on one rank is the status non-finite on all'() {
    const [A, b] = system();
    const spoil = () => failingAt(3, (x) => x.with(0, NaN));
    const [first, second] = [spoil(), spoil()];
    const results = [mpi.gmres((x) => first(A.multiply(x)), b), mpi.cg(A, b, { preconditioner: second })];
    assert.deepEqual(
      results.map(({ status }) => status),
      ['non-finite', 'non-finite'],
    );
    return results.map(shared);
  },

  'what a callback throws on one rank is thrown on all, even if the others wait for it in a product'() {
    const [A, b] = system();
    const error = new RangeError('out of my range');
    const fail = (call = 3) => failingAt(call, throwing(error));
    const [early, late, swallowed, first] = [fail(), fail(), fail(), fail(1)];
    const swallowing = (x) => {
      swallowed(x);
      try {
        return A.multiply(x);
      } catch {
        return x;
      }
    };
    assert.throws(
      () => mpi.solve(A, b, { onIteration: fail(1) }),
      (thrown) => thrown instanceof RangeError && (thrown === error) === isLastRank(),
    );
    return [
      () => mpi.gmres((x) => A.multiply(early(x)), b),
      () => mpi.gmres((x) => late(A.multiply(x)), b),
      () => mpi.gmres(swallowing, b),
      () => mpi.cg(A, b, { preconditioner: fail() }),
      () => mpi.fom(A, b, { weight: fail() }),
      () => mpi.fixedPoint((x) => A.multiply(first(x)), b),
      () => mpi.fixedPoint((x) => x.map(Math.cos), b, { onIteration: fail() }),
    ].map((work) => thrownBy(work, /^out of my range$/));
  },

  'a callback on one rank stops all, and may ask for the iterate alone'() {
    const [A, b] = system();
    let seen;
    const onIteration = ({ iteration, iterate }) => {
      seen = iterate();
      return iteration < 3;
    };
    const result = mpi.gmres(A, b, { preconditioner: 'ilu0', onIteration: onLast(onIteration) });
    assert.deepEqual([result.status, result.iterations], ['stopped', 3]);
    if (isLastRank()) assertClose(seen, result.x, 1e-14);
    const found = mpi.fixedPoint((x) => x.map(Math.cos), b, { onIteration: onLast(onIteration) });
    assert.deepEqual([found.status, found.evaluations], ['stopped', 3]);
    return [shared(result), shared(found)];
  },

  'a time limit on one rank ends the solve on all, in the set-up or between steps'() {
    const [A, b] = system();
    const atOnce = mpi.solve(A, b, { preconditioner: 'lu', timeLimit: onLast(0) });
    assert.deepEqual([atOnce.status, atOnce.iterations], ['time-limit', 0]);
    const wait = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60);
    const later = mpi.gmres(A, b, { rtol: 0, timeLimit: onLast(100), onIteration: wait });
    assert.ok(later.status === 'time-limit' && later.iterations <= 3, later.reason);
    assert.equal(mpi.world().max(-later.iterations), -later.iterations);
    return shared(atOnce);
  },

  'the ranks can go on after a fault'() {
    const [A, b] = system();
    const solver = mpi.createSolver(A, { preconditioner: 'ilu0' });
    const before = shared(solver.solve(b));
    thrownBy(() => solver.solve(b, { onIteration: failingAt(2, throwing(new Error('no'))) }), /no/);
    const singular = spread(transformed(poisson2d(8), (i, j, value) => [i, j, i === 61 ? 0 : value]));
    thrownBy(() => solver.update(singular), /in row 62 /);
    thrownBy(() => solver.update(spread(poisson2d(9))), /The new A must have \d+ rows on rank 0/);
    assert.deepEqual(shared(solver.solve(b)), before);
    return before;
  },
};
