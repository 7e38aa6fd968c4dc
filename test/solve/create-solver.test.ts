import { describe, expect, it, vi } from 'vitest';
import { factor } from '../../src/direct/factor.js';
import { convectionDiffusion2d, mass2d, poisson2d } from '../../src/gallery/grid-problems.js';
import { createSolver, solve } from '../../src/solve/solve.js';
import { neumann, relativeResidual, wavy } from './problems.js';

vi.mock('../../src/direct/factor.js', { spy: true });

describe('createSolver', () => {
  it('factors once', () => {
    const A = convectionDiffusion2d(40, 1600);
    const solver = createSolver(A);
    vi.mocked(factor).mockClear();
    const first = solver.solve(A.multiply(wavy(A.rows)));
    const b = wavy(A.rows).reverse();
    const second = solver.solve(b);
    expect(factor).toHaveBeenCalledTimes(1);
    expect(second.preconditioner).toEqual(first.preconditioner);
    expect(second.x).toEqual(solve(A, b).x);
  });

  it('gives the first right-hand side what solve gives it', () => {
    const [A, b, options] = [poisson2d(8), wavy(64), { weight: mass2d(8), rtol: 1e-5, x0: wavy(64).reverse() }];
    expect(createSolver(A, options).solve(b)).toEqual(solve(A, b, options));
  });

  it('takes an x0 for each solve', () => {
    const A = poisson2d(5);
    expect(createSolver(A).solve(A.multiply(wavy(25)), { x0: wavy(25) }).iterations).toBe(0);
  });

  it('takes real and complex right-hand sides in turn', () => {
    const A = convectionDiffusion2d(6);
    const solver = createSolver(A);
    for (const b of [wavy(36), { re: wavy(36), im: wavy(36).reverse() }, wavy(36)]) {
      const { x } = solver.solve(b);
      expect('im' in x).toBe('im' in b);
      expect(relativeResidual(A, x, b)).toBeLessThan(1e-8);
    }
  });

  it('is not affected by later changes to its inputs', () => {
    const [A, weight] = [poisson2d(5), wavy(25).map((value) => value + 1)];
    const solver = createSolver(A, { weight });
    const before = solver.solve(wavy(25));
    A.values.fill(1);
    weight.fill(-1);
    expect(solver.solve(wavy(25))).toEqual(before);
  });

  it('keeps none of the arrays that it was given, for a function too', () => {
    const [A, x0, weight] = [poisson2d(5), wavy(25), wavy(25).map((value) => value + 1)];
    const apply = poisson2d(5);
    const make = () => [createSolver(A, { x0 }), createSolver((x) => apply.multiply(x), { x0, weight })];
    const [untouched, solvers] = [make().map((solver) => solver.solve(wavy(25))), make()];
    for (const array of [A.values, A.columnIndices, A.rowPointers, x0, weight]) array.fill(0);
    expect(solvers.map((solver) => solver.solve(wavy(25)))).toEqual(untouched);
  });

  it('takes tolerances, limits and a callback for one solve, and forgets them afterwards', () => {
    const [A, b, options] = [poisson2d(12), wavy(144), { preconditioner: 'jacobi', rtol: 1e-6 }];
    const solver = createSolver(A, options);
    const onIteration = ({ iteration }) => iteration < 3;
    for (const own of [{ rtol: 1e-12 }, { atol: 1 }, { maxIterations: 4 }, { timeLimit: 0 }, { onIteration }, {}]) {
      expect(solver.solve(b, own)).toEqual(solve(A, b, { ...options, ...own }));
    }
    expect(solver.solve(b, { rtol: undefined })).toEqual(solve(A, b, options));
    expect(() => solver.solve(b, { rtol: -1 })).toThrow(/rtol/);
  });

  it('may be used by its own callback, and after a callback has thrown', () => {
    const [A, b] = [poisson2d(6), wavy(36)];
    const solver = createSolver(A, { preconditioner: 'ic0' });
    const plain = solver.solve(b);
    const inner = [];
    expect(solver.solve(b, { onIteration: () => inner.push(solver.solve(b)) })).toEqual(plain);
    expect(inner).toEqual(Array(plain.iterations).fill(plain));
    expect(() => solver.solve(b, { onIteration: () => solver.update(A) })).toThrow(/A callback used the object/);
    expect(solver.solve(b)).toEqual(plain);
  });

  it('still solves after a right-hand side that had no solution', () => {
    const A = neumann(12);
    const solver = createSolver(A);
    expect(solver.solve(wavy(144)).converged).toBe(false);
    const b = A.multiply(wavy(144));
    expect(relativeResidual(A, solver.solve(b).x, b)).toBeLessThan(1e-8);
  });

  it('refuses bad options at once', () => {
    const A = convectionDiffusion2d(3);
    expect(() => createSolver(A, { rtol: -1 })).toThrow(/rtol/);
    expect(() => createSolver(A, { method: 'cg' })).toThrow(/Hermitian/);
    expect(() => createSolver(A, { preconditioner: 'ic0' })).toThrow(/Hermitian/);
    expect(() => createSolver(A).solve(wavy(9), { restart: 1 })).toThrow(/no option "restart"/);
  });

  it('holds a function to the size of its first right-hand side', () => {
    const solver = createSolver((x) => x.map((value) => 2 * value));
    expect(solver.solve([2, 0]).x).toEqual(new Float64Array([1, 0]));
    expect(() => solver.solve([1, 2, 3])).toThrow(/b has 3 entries, but 2/);
  });
});
