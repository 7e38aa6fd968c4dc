import assert from 'node:assert/strict';
import * as serial from 'krylov-ts';
import { convectionDiffusion2d, helmholtz2d, mass2d, poisson2d } from 'krylov-ts/gallery';
import * as mpi from 'krylov-ts/mpi';
import {
  assertClose,
  assertPartOf,
  irregular,
  isLastRank,
  partOf,
  rangeOf,
  rowsOf,
  SERIAL_SOLVERS,
  SOLVERS,
  shared,
  spread,
} from './support.js';

const N = 81;
const diagonal = irregular(N).map((entry) => 2 + entry);

/** Runs the method both ways for 20 steps. `own` replaces options that the ranks give in parts. */
function compare(method, A, b, options = {}, own = {}) {
  const all = { rtol: 0, maxIterations: 20, ...options };
  const [expected, actual] = [
    SERIAL_SOLVERS[method](A, b, all),
    SOLVERS[method](spread(A), partOf(b), { ...all, ...own }),
  ];
  assertClose(actual.history, expected.history, 1e-11);
  assertPartOf(actual.x, expected.x, 1e-10);
  assertClose([actual.backwardError], [expected.backwardError], 1e-10, [1]);
  assert.deepEqual(Object.keys(actual), Object.keys(expected));
  assert.equal(actual.operatorCalls, expected.operatorCalls);
  return shared(actual);
}

export const methods = {
  'a matrix knows its rows, and multiplies real and complex vectors'() {
    const whole = convectionDiffusion2d(9);
    const [A, [first, end]] = [spread(whole), rangeOf(N)];
    assert.deepEqual([A.rows, A.firstRow, A.localRows, A.nnz], [N, first, end - first, whole.nnz]);
    for (const x of [irregular(N), irregular(N, true)])
      assert.deepEqual(A.multiply(partOf(x)), partOf(whole.multiply(x)));
    const { rank, size, sum, max } = mpi.world();
    assert.deepEqual([sum(rank), max(rank)], [(size * (size - 1)) / 2, size - 1]);
  },

  'a matrix is a copy of the rows that it was made from'() {
    const local = rowsOf(poisson2d(9));
    const A = mpi.DistributedMatrix.fromRows(local);
    local.values.fill(0);
    assert.deepEqual(A.multiply(partOf(diagonal)), partOf(poisson2d(9).multiply(diagonal)));
  },

  'the history of each method is the serial one, to rounding'() {
    return [false, true].flatMap((isComplex) => {
      const [b, general] = [irregular(N, isComplex), isComplex ? helmholtz2d(9, 3) : convectionDiffusion2d(9)];
      return [
        compare('gmres', general, b, { restart: 7 }),
        compare('fom', general, b),
        compare('bicgstab', general, b, { maxIterations: 8 }),
        compare('cg', poisson2d(9), b),
        compare('minres', poisson2d(9), b),
      ];
    });
  },

  'a diagonal, a distributed, a function or the residual serves as the weight'() {
    const [A, b, M] = [convectionDiffusion2d(9), irregular(N), spread(mass2d(9))];
    return [
      compare('gmres', A, b, { weight: diagonal }, { weight: partOf(diagonal) }),
      compare('gmres', A, b, { weight: mass2d(9) }, { weight: M }),
      compare('fom', helmholtz2d(9, 3), b, { weight: mass2d(9) }, { weight: (x) => M.multiply(x) }),
      compare('gmres', A, b, { weight: 'residual', restart: 6 }),
    ];
  },

  'a start, Jacobi and a function for P give the serial steps'() {
    const [A, b, x0] = [convectionDiffusion2d(9), irregular(N), irregular(N, false, 2)];
    const divider = (by) => (r) => r.map((entry, i) => entry / by[i]);
    return [
      compare('gmres', A, b, { x0, preconditioner: 'jacobi', side: 'left' }, { x0: partOf(x0) }),
      compare('gmres', A, b, { preconditioner: divider(diagonal) }, { preconditioner: divider(partOf(diagonal)) }),
    ];
  },

  'a function may stand for A'() {
    const [whole, b] = [helmholtz2d(9, 3), irregular(N, true)];
    const A = spread(whole);
    const result = mpi.solve((x) => A.multiply(x), partOf(b), { rtol: 1e-12 });
    assertPartOf(result.x, serial.solve(whole, b, { rtol: 1e-12 }).x, 1e-9);
    return shared(result);
  },

  'the problem is complex if the part of any rank is'() {
    const [A, re] = [spread(poisson2d(9)), partOf(irregular(N))];
    const result = mpi.cg(A, isLastRank() ? { re, im: re.map(() => 0) } : re);
    assertPartOf(result.x.re, serial.cg(poisson2d(9), irregular(N)).x, 1e-10);
    return shared(result);
  },

  'a system may have fewer rows than there are ranks'() {
    const result = mpi.solve(
      spread([
        [0, 2],
        [4, 0],
      ]),
      partOf([2, 8]),
    );
    assertPartOf(result.x, [2, 1], 1e-14);
    return shared(result);
  },

  'a block of inner products takes one all-reduce, and a product sends only the halo'() {
    const [A, b] = [spread(poisson2d(30)), partOf(irregular(900))];
    const sentIn = (maxIterations) => {
      const before = mpi.world().traffic();
      mpi.cg(A, b, { rtol: 0, maxIterations });
      const after = mpi.world().traffic();
      return [after.reductions - before.reductions, after.bytes - before.bytes];
    };
    // The test for symmetry runs in the first solve.
    sentIn(1);
    const [few, more] = [sentIn(20), sentIn(30)];
    assert.equal(more[0] - few[0], 10 * 2);
    const neighbours = A.localRows === 0 ? 0 : Number(A.firstRow > 0) + Number(A.firstRow + A.localRows < 900);
    assert.equal(more[1] - few[1], 10 * neighbours * 30 * 8);
  },
};
