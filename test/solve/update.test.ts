import { describe, expect, it, vi } from 'vitest';
import { convectionDiffusion2d, helmholtz2d, poisson2d } from '../../src/gallery/grid-problems.js';
import { createSolver, KrylovError, solve } from '../../src/index.js';
import { withGraph } from '../../src/ordering/graph.js';
import { mapEntries } from '../preconditioners/support.js';
import { neumann, relativeResidual, saddlePoint, shifted, wavy } from './problems.js';

vi.mock('../../src/ordering/graph.js', { spy: true });

const A = convectionDiffusion2d(8);
const b = wavy(64);

describe('solver.update', () => {
  it.each([undefined, 'jacobi', 'ssor', 'ilu0', 'ilut', 'lu'])(
    'with %s gives what a new solver gives',
    (preconditioner) => {
      const solver = createSolver(A, { preconditioner });
      solver.solve(b);
      const otherPattern = mapEntries(A, (i, j, re) => [i, i === 0 && j === 1 ? 5 : j, re]);
      for (const next of [shifted(A, -0.5), otherPattern, helmholtz2d(8), poisson2d(8)]) {
        solver.update(next);
        const { x, converged, iterations } = solver.solve(b);
        expect(converged && relativeResidual(next, x, b)).toBeLessThan(1e-8);
        expect(iterations).toBeLessThanOrEqual(solve(next, b, { preconditioner }).iterations + 1);
      }
    },
  );

  it.each([undefined, 'lu', 'ilut'])(
    'with %s keeps the ordering for the same pattern, and only then',
    (preconditioner) => {
      const solver = createSolver(A, { preconditioner });
      solver.solve(b);
      vi.mocked(withGraph).mockClear();
      solver.update(shifted(A, -0.5));
      solver.solve(b);
      expect(withGraph).not.toHaveBeenCalled();
      solver.update(mapEntries(A, (i, j, re) => [i, i === 0 && j === 1 ? 5 : j, re]));
      solver.solve(b);
      expect(withGraph).toHaveBeenCalled();
    },
  );

  it('sees values that were changed in place, and keeps no reference to them', () => {
    const changing = convectionDiffusion2d(8);
    const solver = createSolver(changing);
    const { x } = solver.solve(b);
    changing.values.set(changing.values.map((value) => 2 * value));
    solver.update(changing);
    changing.values.fill(0);
    expect([...solver.solve(b).x]).toEqual([...x].map((value) => expect.closeTo(value / 2, 7)));
  });

  it.each([
    ['another size', { preconditioner: 'ilu0' }, poisson2d(3), /same size, 64 by 64, but got 9 by 9/],
    ['no matrix', {}, 'A', /A must be/],
    ['a zero pivot', { preconditioner: 'ilu0' }, shifted(poisson2d(8), 4), /zero pivot/],
    ['a matrix that the method cannot take', { method: 'cg' }, A, /symmetric or Hermitian/],
  ])('leaves the solver as it was after %s', (_, options, next, message) => {
    const solver = createSolver(poisson2d(8), options);
    const before = solver.solve(b);
    expect(() => solver.update(next)).toThrow(KrylovError);
    expect(() => solver.update(next)).toThrow(message);
    expect(solver.solve(b)).toEqual(before);
  });

  it('forgets that the last matrix was singular or definite', () => {
    const solver = createSolver(neumann(8));
    expect(solver.solve(b).converged).toBe(false);
    for (const next of [poisson2d(8), shifted(poisson2d(8), 2.5), saddlePoint(5)]) {
      solver.update(next);
      expect(solver.solve(b)).toMatchObject({ converged: true, warnings: [] });
    }
  });

  it('takes a function in place of a matrix, and the other way round', () => {
    const solver = createSolver((x) => x);
    for (const next of [(x) => A.multiply(x), A, (x) => A.multiply(x)]) {
      solver.update(next);
      expect(relativeResidual(A, solver.solve(b).x, b)).toBeLessThan(1e-8);
    }
  });
});
