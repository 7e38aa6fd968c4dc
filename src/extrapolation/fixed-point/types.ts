import type { Weight } from '../../orthogonal/weight.js';
import type { IterationCallback, Status } from '../../space/status.js';
import type { Field, Vector } from '../../sparse/vector.js';

/** Options of `fixedPoint` and `fixedPointAsync`. `Value` is what `objective` returns. */
export interface FixedPointOptions<F extends Field = Field, Value = number> {
  /** Cycled RRE or MPE, Anderson acceleration, or the plain iteration. Default: RRE, and Anderson where that is slow. */
  method?: 'rre' | 'mpe' | 'anderson' | 'none';
  /** The order of a cycle, or Anderson's depth. No more than the length of x is used. Default: 5. */
  order?: number;
  /** Plain steps, taken once, before the first cycle. Default: 0. */
  warmup?: number;
  /** The M of the norm in which residuals are minimized and measured. Default: the identity. */
  weight?: Weight<F>;
  /** A function that the iteration minimizes. The safeguard then judges a step by it, not by the residual. */
  objective?: (x: Vector<F>) => Value;
  /** Whether a step that is not finite, throws or is worse is shortened or dropped. Default: true. */
  safeguard?: boolean;
  /**
   * Stop when `‖f(x) - x‖ <= max(rtol ‖f(x0) - x0‖, atol)`. Default: 1e-8. With no `rtol`, `atol` or `weight`, each
   * component must also have settled beside its own size.
   */
  rtol?: number;
  /** See `rtol`. Default: 0. */
  atol?: number;
  /** The most calls of f. Default: 10000. */
  maxEvaluations?: number;
  /** Called after each evaluation of f, counted from 1. Returning `false` stops. It never changes the numbers. */
  onIteration?: IterationCallback<F>;
}

/** What `fixedPoint` returns, whether or not it converged. */
export interface FixedPointResult<F extends Field = Field> {
  /** The fixed point, or the approximation that `status` describes. It is always finite. */
  x: Vector<F>;
  /** Whether x meets the stopping rule: see `rtol`. A start that is already a fixed point meets it too. */
  converged: boolean;
  /** Why the iteration ended. */
  status: Status;
  /** Calls of f. */
  evaluations: number;
  /** Extrapolations made, whether or not the safeguard let them stand. */
  cycles: number;
  /** `‖f(x) - x‖` for the x returned. */
  residualNorm: number;
  /** `‖f(x) - x‖` at each evaluation, rejected ones included; `Infinity` where f threw or was not finite. */
  history: number[];
  /** A sentence for people. */
  reason: string;
}
