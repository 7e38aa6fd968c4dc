/** The solvers that choose for themselves. */
import { checkChoice, checkOptions } from '../arguments.js';
import { COMMON_OPTIONS, checkProblem, type Problem } from '../krylov/driver/problem.js';
import type { LinearSolver, Method, SolveResult, SolverOptions } from '../krylov/types.js';
import type { CheckedWeight } from '../orthogonal/weight.js';
import { checkSplitting } from '../preconditioners/registry.js';
import type { Splitting } from '../preconditioners/splitting.js';
import { type CheckedOperator, checkOperator, commonField, type Operator } from '../space/operator.js';
import { adoptCsr, type MatrixInput } from '../sparse/sparse-matrix.js';
import { asVector, type Field, mapParts, type VectorInput } from '../sparse/vector.js';
import { Campaign } from './campaign.js';
import { METHOD_NAMES, METHODS } from './methods.js';
import { Strategy } from './strategy.js';

/** Options of `solve` and `createSolver`. The method and the preconditioner are chosen unless they are given. */
export interface SolveOptions<F extends Field = Field> extends SolverOptions<F> {
  /** Fixes the method. For `'mpe'` and `'rre'`, `preconditioner` is the scheme and `restart` the order (default: 10). */
  method?: Method;
}

/**
 * A solver for one matrix over the field `F`, from `createSolver`.
 * `B` is the field of the right-hand sides that it takes: only real ones, if it was made from functions of real vectors.
 */
export interface Solver<F extends Field = Field, B extends Field = Field> {
  /** Solves `A x = b`. The limits on steps and time apply to each call. */
  solve(b: VectorInput<'real'>, options?: { x0?: VectorInput<'real'> }): SolveResult<F>;
  solve(b: VectorInput<B & 'complex'>, options?: { x0?: VectorInput }): SolveResult<'complex'>;
  solve(b: VectorInput<B>, options?: { x0?: VectorInput<B> }): SolveResult;
}

interface NoFunctions {
  preconditioner?: Splitting;
  weight?: ArrayLike<number> | MatrixInput<'real'> | 'residual';
}

const METHOD_OPTIONS = ['restart', 'weight', 'side', 'flexible'] as const;

function checkSolveOptions(owner: string, options: SolveOptions): void {
  checkOptions(owner, options, ['method', ...COMMON_OPTIONS, ...METHOD_OPTIONS]);
  if (options.method === undefined) return;
  const method = METHODS[checkChoice('method', options.method, METHOD_NAMES)];
  checkOptions(`The method '${method.name}'`, options, ['method', ...COMMON_OPTIONS, ...method.options]);
}

function checkSystem(A: unknown, b: unknown, options: SolveOptions): Problem {
  const problem = checkProblem(A, b, options);
  if (options.method) METHODS[options.method].check?.(problem);
  return problem;
}

function strategyFor(A: CheckedOperator, options: SolveOptions): Strategy {
  const { method, preconditioner: given, restart } = options;
  const preconditioner =
    given === undefined || typeof given === 'function' ? given : checkSplitting('preconditioner', given);
  const allows = (name: Method) =>
    (options.weight !== 'residual' || METHODS[name].options.includes('restart')) &&
    METHOD_OPTIONS.every((option) => options[option] === undefined || METHODS[name].options.includes(option));
  return new Strategy(A, { method, preconditioner, allows }, restart === undefined && !(method && preconditioner));
}

function solveOnce(A: unknown, b: unknown, options: SolveOptions = {}): SolveResult {
  checkSolveOptions('solve', options);
  const problem = checkSystem(A, b, options);
  return new Campaign(problem, strategyFor(problem.A, options)).run();
}

/**
 * Solves `A x = b` with no tuning. It starts with a cheap method and preconditioner that suit the matrix, and moves to
 * stronger ones while progress is slow. `reason` tells what was chosen and why.
 *
 * @example
 * const { x, converged, reason } = solve([[0, 1], [1, 0]], [2, 3]); // x = [3, 2]
 */
export const solve = solveOnce as LinearSolver<Pick<SolveOptions, 'method'>>;

/**
 * `solve` for many right-hand sides: the choices and the factorization are kept from one to the next.
 * The entries of A and of the weight are copied, so later changes to them have no effect.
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
export function createSolver(operator: unknown, given: object = {}): Solver {
  checkSolveOptions('createSolver', given);
  const options: SolveOptions = { ...given };
  const A = snapshot(checkOperator('A', operator));
  const strategy = strategyFor(A, options);
  const setUp = (b: unknown): Problem => {
    const problem = checkSystem(A, b, options);
    if (options.preconditioner) strategy.prepare(problem.dimension);
    return problem.weight === 'residual' ? problem : { ...problem, weight: snapshot(problem.weight) };
  };
  // A function has no size until the first b comes, so its options are checked then.
  let first = typeof A === 'function' ? undefined : setUp(new Float64Array(A.rows));

  const solveFor = (b: unknown, own: Pick<SolverOptions, 'x0'> = {}): SolveResult => {
    checkOptions('The solve of createSolver', own, ['x0']);
    first ??= setUp(b);
    const { dimension, weight } = first;
    // Proving a weight definite is part of the set-up, and is not done again.
    const again = { ...options, x0: own.x0 ?? options.x0, weight: undefined };
    const problem = checkProblem(A, asVector('b', b, dimension), again);
    const field = commonField(A, problem.b, problem.x0, weight === 'residual' ? null : weight);
    return new Campaign({ ...problem, weight, field }, strategy).run();
  };
  return { solve: solveFor } as Solver;
}

/** A copy of the numbers that the user could still change. */
function snapshot<Input extends CheckedWeight>(input: Input): Input;
function snapshot(input: CheckedWeight): CheckedWeight {
  if (input === null || typeof input === 'function') return input;
  if (input instanceof Float64Array) return input.slice();
  return adoptCsr({ ...input, values: mapParts(input.values, (part) => part.slice()) });
}
