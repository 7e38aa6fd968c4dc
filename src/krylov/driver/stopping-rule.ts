/** When an iterate is good enough. */
import type { InnerProduct } from '../../orthogonal/inner-product.js';
import type { EndingCode } from '../../outcome/outcome.js';
import type { Tolerance } from './problem.js';

/** An iterate in a space. */
export interface Iterate<V> {
  /** b - A x */
  readonly residual: V;
  /** The largest real or imaginary part in x. */
  readonly size: number;
  /** |A| |x|, which takes a pass over A. */
  termSizes(): Float64Array;
}

/** What a rule makes of an iterate. */
export interface Assessment {
  /** The norm of the residual, as it is reported. */
  readonly norm: number;
  /** The size of the residual by which iterates are compared, in the units of `norm`. */
  readonly merit: number;
  /** Where the rule has two tests, the smaller of their residuals in the same units. It tells divergence. */
  readonly lowerMerit: number;
  /** The factor by which the residual has yet to fall. */
  readonly remaining: number;
  /** How the iterate counts as converged if the run ends with it, or null if it does not. */
  readonly pass: EndingCode | null;
  /** Whether it passes, and further steps would gain nothing that was asked for. */
  readonly isDone: boolean;
}

export interface StoppingRule<S, V> {
  readonly normOfB: number;
  /** The inner product in which a method does best by this rule. */
  readonly inner: InnerProduct<S, V>;
  assess(iterate: Iterate<V>): Assessment;
  /** Called between cycles, when `inner` may change. */
  renew?(): void;
}

/** ‖r‖ <= max(rtol ‖b‖, atol) */
export class TextbookRule<S, V> implements StoppingRule<S, V> {
  readonly normOfB: number;
  private readonly target: number;

  constructor(
    readonly inner: InnerProduct<S, V>,
    b: V,
    { rtol, atol }: Tolerance,
  ) {
    this.normOfB = inner.space.arithmetic.real(inner.norm(b));
    this.target = Math.max(rtol * this.normOfB, atol);
  }

  assess({ residual }: Iterate<V>): Assessment {
    const norm = this.inner.space.arithmetic.real(this.inner.norm(residual));
    const isDone = norm <= this.target;
    return {
      norm,
      merit: norm,
      lowerMerit: norm,
      remaining: this.target / norm,
      pass: isDone ? 'converged' : null,
      isDone,
    };
  }
}
