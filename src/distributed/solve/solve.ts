/** The distributed linear solvers, as users call them. */
import { checkOptions } from '../../arguments.js';
import { COMMON_OPTIONS } from '../../krylov/driver/problem.js';
import { resultOf } from '../../krylov/driver/solution.js';
import type { Method, SolveResult } from '../../krylov/types.js';
import { METHODS } from '../../solve/methods.js';
import { checkOptionNames } from '../../solve/options.js';
import type { RunOptions } from '../../solve/prepared-solver.js';
import type { Ranks } from '../../space/mpi/ranks.js';
import { allRanks } from '../../space/mpi/start.js';
import type { CreateSolver, LinearSolver, SolveOptions } from '../types.js';
import { DistributedSolver, type Rule } from './solver.js';

function solveOnce(ranks: Ranks, A: unknown, b: unknown, options: SolveOptions, rule: Rule): SolveResult {
  const solver = new DistributedSolver(ranks, A, options, rule);
  try {
    return resultOf(solver.solve(b));
  } finally {
    solver.discard();
  }
}

function linearSolver(method: Method): LinearSolver {
  const solver = (A: unknown, b: unknown, options: SolveOptions = {}) => {
    const ranks = allRanks();
    return ranks.collective(method, () => {
      ranks.agreed(() => checkOptions(method, options, [...COMMON_OPTIONS, ...METHODS[method].options]));
      const { preconditioner = 'none' } = options;
      return solveOnce(ranks, A, b, { ...options, method, preconditioner }, 'textbook');
    });
  };
  return Object.defineProperty(solver, 'name', { value: method }) as LinearSolver;
}

/** Restarted GMRES across the ranks. b and x are this rank's parts. */
export const gmres: LinearSolver<'method'> = /* @__PURE__ */ linearSolver('gmres');
/** Restarted FOM across the ranks. */
export const fom: LinearSolver<'method'> = /* @__PURE__ */ linearSolver('fom');
/** Conjugate gradients across the ranks, for a Hermitian positive definite A. */
export const cg: LinearSolver<'method' | 'restart' | 'weight' | 'side' | 'flexible'> =
  /* @__PURE__ */ linearSolver('cg');
/** MINRES across the ranks, for a Hermitian A. */
export const minres: LinearSolver<'method' | 'restart' | 'weight' | 'side' | 'flexible'> =
  /* @__PURE__ */ linearSolver('minres');
/** BiCGSTAB across the ranks. */
export const bicgstab: LinearSolver<'method' | 'restart' | 'flexible'> = /* @__PURE__ */ linearSolver('bicgstab');

/**
 * Solves `A x = b` across the ranks with no tuning. All ranks choose alike, and `reason` tells what they chose.
 *
 * @example
 * const { x, converged } = solve(DistributedMatrix.fromRows(local), localB); // x is this rank's part
 */
export const solve = ((A: unknown, b: unknown, options: SolveOptions = {}) => {
  const ranks = allRanks();
  return ranks.collective('solve', () => {
    ranks.agreed(() => checkOptionNames('solve', options as RunOptions));
    return solveOnce(ranks, A, b, options, 'row-scaled');
  });
}) as LinearSolver;

/** `solve` for many right-hand sides: the choices and the preconditioner are kept from one to the next. */
export const createSolver = ((A: unknown, options: SolveOptions = {}) => {
  const ranks = allRanks();
  const solver = ranks.collective('createSolver', () => {
    ranks.agreed(() => checkOptionNames('createSolver', options as RunOptions));
    const created = new DistributedSolver(ranks, A, options, 'row-scaled');
    created.prepare();
    return created;
  });
  return {
    solve: (b: unknown, own?: RunOptions) => ranks.collective('solver.solve', () => resultOf(solver.solve(b, own))),
    update: (next: unknown) => ranks.collective('solver.update', () => solver.update(next)),
  };
}) as CreateSolver;
