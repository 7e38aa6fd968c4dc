/** The options and the result that all linear solvers share. */
import type { Weight } from '../orthogonal/weight.js';
import type { SolveWarning } from '../outcome/warning.js';
import type { Splitting, SplittingSettings } from '../preconditioners/splitting.js';
import type { Operator, OperatorFunction } from '../space/operator.js';
import type { IterationCallback, Status } from '../space/status.js';
import type { MatrixInput } from '../sparse/sparse-matrix.js';
import type { Field, Vector, VectorInput } from '../sparse/vector.js';

/** The name of a linear solver. */
export type Method = 'gmres' | 'fom' | 'cg' | 'minres' | 'bicgstab' | 'mpe' | 'rre';

/** Options of a linear solver, for a system over the field `F`. */
export interface SolverOptions<F extends Field = Field> {
  /** The starting vector. Default: zero. */
  x0?: VectorInput<F | 'real'>;
  /**
   * Stop when `‖b - A x‖ <= max(rtol ‖b‖, atol)`, in the norm of a fixed weight, else the Euclidean. `solve` and
   * `createSolver` ask the same with each row divided by its largest entry. Default: 1e-8.
   */
  rtol?: number;
  /** See `rtol`. Default: 0. */
  atol?: number;
  /** The most steps in all, not cycles. Default: 10000. */
  maxIterations?: number;
  /** Steps a cycle, or `Infinity`. The basis grows on demand. Default: 30. */
  restart?: number;
  /** The M of the inner product, or `'residual'` for a diagonal renewed from the residual at each restart. */
  weight?: Weight<F> | 'residual';
  /** A splitting, or a function that applies P⁻¹. */
  preconditioner?: Splitting | OperatorFunction<F>;
  /** Where P⁻¹ is applied. Default: `'right'`. */
  side?: 'left' | 'right';
  /** Lets a right preconditioner change from step to step, for twice the basis storage. Default: false. */
  flexible?: boolean;
  /** For GMRES: how many approximate eigenvectors, of the smallest eigenvalues, to keep across restarts. Default: 0. */
  deflate?: number;
  /** Called after each step. Returning `false` stops the solver. It never changes the numbers. */
  onIteration?: IterationCallback<F>;
  /** Milliseconds after which the solver stops. Default: none. */
  timeLimit?: number;
  /** The most threads to use under Node. The result has the same bits for any number. Default: `'auto'`. */
  threads?: number | 'auto';
}

/** What a linear solver returns, whether or not it converged. */
export interface SolveResult<F extends Field = Field> {
  /** The solution, or the approximation that `status` describes. */
  x: Vector<F>;
  /** Whether the recomputed residual meets the tolerance. */
  converged: boolean;
  /** Why the solver ended. */
  status: Status;
  /** Steps taken in all. */
  iterations: number;
  /** Products with A. */
  operatorCalls: number;
  /** `‖b - A x‖`, recomputed. */
  residualNorm: number;
  /** `residualNorm / ‖b‖`. */
  relativeResidual: number;
  /** The method's own residual estimate after each step from 0; `Infinity` where the step has no iterate. */
  history: number[];
  /** The method used. */
  method: Method;
  /** The preconditioner used, fit to pass back in: its settings, or the function that was given. */
  preconditioner: SplittingSettings | OperatorFunction<F>;
  /** A sentence for people. */
  reason: string;
  /** The least relative change to each entry of A and b that makes x exact. Null where A is a function. */
  backwardError: number | null;
  /** An estimate of `‖x - x*‖∞ / ‖x‖∞` for the exact solution x*, where complete factors were at hand; else null. */
  errorEstimate: number | null;
  /** Empty when all is well. */
  warnings: SolveWarning[];
}

type OptionsOf<F extends Field, Extra, Without extends keyof SolverOptions> = Omit<SolverOptions<F>, Without> & Extra;

/** The call signatures of a linear solver: the result is complex if any of A, b, x0 or the weight is. */
export interface LinearSolver<Extra = unknown, Without extends keyof SolverOptions = never> {
  (A: Operator<'real'>, b: VectorInput<'real'>, options?: OptionsOf<'real', Extra, Without>): SolveResult<'real'>;
  (
    A: Operator<'complex'>,
    b: VectorInput<'complex'>,
    options?: OptionsOf<'complex', Extra, Without>,
  ): SolveResult<'complex'>;
  (A: MatrixInput<'complex'>, b: VectorInput, options?: OptionsOf<'complex', Extra, Without>): SolveResult<'complex'>;
  (
    A: Operator<'complex'>,
    b: VectorInput,
    options: OptionsOf<'complex', Extra, Without> &
      ({ x0: VectorInput<'complex'> } | { weight: MatrixInput<'complex'> }),
  ): SolveResult<'complex'>;
  (A: Operator, b: VectorInput, options?: OptionsOf<Field, Extra, Without>): SolveResult;
}
