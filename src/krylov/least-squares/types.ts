/** The arguments and the result of `lsmr`. */
import type { OperatorFunction } from '../../space/operator.js';
import type { Field } from '../../sparse/vector.js';
import type { SolveResult, SolverOptions } from '../types.js';

/** A matrix of any shape, known only by its products, for a problem over the field `F`. */
export interface RectangularOperator<F extends Field = Field> {
  rows: number;
  columns: number;
  /** Applies A to a vector of length `columns`. */
  apply: OperatorFunction<F>;
  /** Applies the conjugate transpose of A to a vector of length `rows`. */
  applyAdjoint: OperatorFunction<F>;
}

/** Options of `lsmr`. */
export interface LsmrOptions<F extends Field = Field>
  extends Pick<SolverOptions<F>, 'x0' | 'maxIterations' | 'timeLimit' | 'onIteration' | 'threads'> {
  /** Adds `damp² ‖x‖²` to what is minimized, by stacking `damp I` under A and zeros under b. Default: 0. */
  damp?: number;
  /** Stop when the residual r has `‖r‖ <= max(rtol ‖b‖, atol)` or `‖A* r‖ <= rtol ‖A‖ ‖r‖`. Default: 1e-8. */
  rtol?: number;
  /** See `rtol`. Default: 0. */
  atol?: number;
}

/** What `lsmr` returns, whether or not it converged. */
export interface LsmrResult<F extends Field = Field>
  extends Omit<SolveResult<F>, 'method' | 'preconditioner' | 'backwardError' | 'errorEstimate'> {
  method: 'lsmr';
  /** Products with A and with its adjoint. */
  operatorCalls: number;
  /** `‖A* (b - A x) - damp² x‖`, recomputed. It is zero at the solution. */
  normalResidualNorm: number;
  /** The estimate of `√(‖b - A x‖² + damp² ‖x‖²)` after each step from 0. */
  history: number[];
}
