/** The solvers that choose for themselves. */
import type { Checkpoint } from '../checkpoint.js';
import { resultOf, type Solution } from '../krylov/driver/solution.js';
import type { LinearSolver, SolveResult } from '../krylov/types.js';
import type { Splitting } from '../preconditioners/splitting.js';
import type { Operator } from '../space/operator.js';
import type { MatrixInput } from '../sparse/sparse-matrix.js';
import type { Field, VectorInput } from '../sparse/vector.js';
import { checkOptionNames, checkSolvable, constraintsOf, type SolveOptions } from './options.js';
import { PreparedSolver, type RunOptions, solveOnce } from './prepared-solver.js';

export type { SolveOptions };

/**
 * A solver for one matrix over the field `F`, from `createSolver`.
 * `B` is the field of the right-hand sides that it takes: only real ones, if it was made from functions of real vectors.
 */
export interface Solver<F extends Field = Field, B extends Field = Field> {
  /** Solves `A x = b`. Options given here replace those of `createSolver`, for this call. */
  solve(b: VectorInput<'real'>, options?: RunOptionsFor<F, 'real'>): SolveResult<F>;
  solve(b: VectorInput<B & 'complex'>, options?: RunOptionsFor<'complex', Field>): SolveResult<'complex'>;
  solve(b: VectorInput<B>, options?: RunOptionsFor<Field, B>): SolveResult;
  /**
   * Takes a new A of the same size. Where the pattern is the same, the ordering and the analysis are kept.
   * If it throws, the solver is as it was.
   */
  update(A: Operator<F>): void;
}

type RunOptionsFor<F extends Field, Start extends Field> = Omit<RunOptions<F>, 'x0'> & { x0?: VectorInput<Start> };

interface NoFunctions {
  preconditioner?: Splitting;
  weight?: ArrayLike<number> | MatrixInput<'real'> | 'residual';
}

/** `solve` before its outcome is put into words. `watch` hears of the progress of each set-up. */
export function findSolution(A: unknown, b: unknown, options: SolveOptions = {}, watch?: Checkpoint): Solution {
  checkOptionNames('solve', options);
  const [operators, problem] = checkSolvable(A, b, options);
  return solveOnce(operators, constraintsOf(options), problem, watch);
}

/**
 * Solves `A x = b` with no tuning. It starts with a cheap method and preconditioner that suit the matrix, and moves to
 * stronger ones while progress is slow. `reason` tells what was chosen and why.
 *
 * @example
 * const { x, converged, reason } = solve([[0, 1], [1, 0]], [2, 3]); // x = [3, 2]
 */
export const solve = ((A: unknown, b: unknown, options?: SolveOptions) =>
  resultOf(findSolution(A, b, options))) as LinearSolver<Pick<SolveOptions, 'method'>>;

/**
 * `solve` for many right-hand sides: the choices and the factorization are kept from one to the next.
 * All arrays are copied, so later changes to them have no effect until they are passed to `update`.
 *
 * @example
 * const solver = createSolver([[2, 1], [0, 3]]);
 * solver.solve([4, 6]).x; // [1, 2]
 * solver.solve([3, 3]).x; // [1, 1]
 */
export function createSolver(A: MatrixInput<'real'>, options?: SolveOptions<'real'> & NoFunctions): Solver<'real'>;
export function createSolver(A: Operator<'real'>, options?: SolveOptions<'real'>): Solver<'real', 'real'>;
export function createSolver(A: MatrixInput<'complex'>, options?: SolveOptions<'complex'>): Solver<'complex'>;
export function createSolver(A: Operator<'complex'>, options?: SolveOptions<'complex'>): Solver;
export function createSolver(A: Operator, options?: SolveOptions): Solver;
export function createSolver(operator: unknown, options: object = {}): Solver {
  const solver = new PreparedSolver(operator, options);
  return {
    solve: (b: unknown, own?: RunOptions) => resultOf(solver.solve(b, own)),
    update: (A: unknown) => solver.update(A),
  } as Solver;
}
