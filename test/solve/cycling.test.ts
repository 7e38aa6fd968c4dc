import { describe, expect, it } from 'vitest';
import { convectionDiffusion2d, helmholtz2d } from '../../src/gallery/grid-problems.js';
import { fom, gmres } from '../../src/index.js';
import { linearSolver } from '../../src/krylov/driver/linear-solver.js';
import { mpeMethod, rreMethod } from '../../src/solve/cycling.js';
import { diagonal, distance, norm, randomSource, relativeResidual } from '../support/plain.js';

const [mpe, rre] = [mpeMethod, rreMethod].map(linearSolver);
const rotation = [
  [0, 1],
  [-1, 0],
];

describe.each([
  ['mpe', mpe, fom],
  ['rre', rre, gmres],
])('cycled %s', (_, cycled, krylov) => {
  it.each([
    ['real', convectionDiffusion2d(8)],
    ['complex', helmholtz2d(8, 4)],
  ])('equals its restarted Krylov method at every step of every cycle (%s)', (field, A) => {
    const random = randomSource(1, field === 'complex');
    const [b, x0] = [random.vector(64), random.vector(64)];
    const weights = [undefined, Array.from({ length: 64 }, (_, i) => 1 + (i % 5)), random.definite(64), 'residual'];
    for (const preconditioner of ['jacobi', 'gauss-seidel', { type: 'richardson', omega: 0.2 }]) {
      for (const weight of weights) {
        const run = (solver, extra) => {
          const iterates = [];
          const onIteration = ({ iterate }) => iterates.push(iterate());
          const options = { x0, weight, preconditioner, restart: 4, maxIterations: 14, rtol: 0, onIteration };
          return { ...solver(A, b, { ...options, ...extra }), iterates };
        };
        const [ours, theirs] = [run(cycled), run(krylov, { side: 'left' })];
        expect([ours.iterates.length, ours.operatorCalls]).toEqual([14, theirs.operatorCalls]);
        for (const [k, x] of theirs.iterates.entries()) {
          expect(distance(ours.iterates[k], x)).toBeLessThan(1e-9 * norm(x));
          expect(ours.history[k + 1] / theirs.history[k + 1]).toBeCloseTo(1, 6);
        }
      }
    }
  });

  it('has order 10 by default, and the same steps at any scale', () => {
    const A = convectionDiffusion2d(10);
    const b = randomSource(2).vector(100);
    const result = cycled(A, b, { preconditioner: 'jacobi' });
    expect(relativeResidual(A, result.x, b)).toBeLessThan(1e-8);
    expect(result).toEqual(cycled(A, b, { preconditioner: 'jacobi', restart: 10 }));
    for (const factor of [2 ** 600, 2 ** -600]) {
      const { history } = cycled(
        A,
        b.map((entry) => entry * factor),
        { preconditioner: 'jacobi' },
      );
      expect(history).toEqual(result.history.map((entry) => entry * factor));
    }
  });

  it('ends a cycle where the differences become dependent', () => {
    const { x, iterations } = cycled(rotation, [1, 0], { restart: 1e9 });
    expect(iterations).toBe(2);
    expect(distance(x, [0, 1])).toBeLessThan(1e-14);
  });

  it('ends soon where it cannot move, or there is no solution', () => {
    expect(cycled(rotation, [1, 0], { restart: 1 })).toMatchObject({ status: 'stagnated', iterations: 1 });
    const { status, x, iterations } = cycled(diagonal([1, 0]), [1, 1]);
    expect([status, iterations < 10, norm(x) < 10]).toEqual(['breakdown', true, true]);
  });

  it('ends non-finite, with a finite x, when the operator fails', () => {
    let calls = 0;
    const { status, x } = cycled((v) => (calls++ ? v.fill(NaN) : [v[0], 2 * v[1], 3 * v[2]]), [1, 1, 1]);
    expect([status, x.every(Number.isFinite)]).toEqual(['non-finite', true]);
  });

  it('has no side to choose', () => {
    expect(() => cycled(rotation, [1, 0], { side: 'right' })).toThrow(/no option "side"/);
  });
});

it('marks a step with no MPE iterate, and goes on', () => {
  expect(mpe(rotation, [1, 0]).history.slice(0, 2)).toEqual([1, Infinity]);
});
