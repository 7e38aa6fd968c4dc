/** An estimate of the largest defect that rounding can cause, to first order and with a margin. All sizes are log₂. */

import { ALLOWED_LOSS } from '../../krylov/processes/arnoldi.js';
import { log2 } from '../../scalar/elementary.js';
import type { StepState } from '../identities/identities.js';
import type { Indicators } from '../methods/family.js';
import type { IterateHistory } from '../methods/iterate-history.js';

/** For the constants that a first-order estimate leaves out, and the luck of a sampled error. */
const MARGIN_BITS = 10;
/** Within this exponent, a double's own rounding error is still a normal number, with room to spare. */
const SAFE_EXPONENT = 900;

/** The bound never falls from one step to the next. */
export class RoundingBound {
  /** The relative error of the worst direction q_j so far. It grows as the condition of U_k does. */
  private basisError: number;
  /** The largest ‖δx‖ / ‖δr‖ so far, which estimates the norm of the projected (I - T)⁻¹. */
  private inverseNorm = -Infinity;
  private lastRemainder: number;

  /**
   * `isOnlyPass` is true where no second pass can check the bound, and the margin is then doubled.
   * `value` is the bound at the end of the cycle before.
   */
  constructor(
    start: Indicators,
    noise: number,
    private readonly isOnlyPass: boolean,
    public value: number,
  ) {
    this.lastRemainder = start.remainder.log2;
    this.basisError = noise - this.lastRemainder;
  }

  /** Takes in a step, with the indicators of MPE and RRE and the error of their U_k c. */
  advance<S, V>(state: StepState<S, V>, { remainder, pivot }: Indicators, noise: number): number {
    const { extrapolation, isLast, isMissing } = state;
    const before = extrapolation.family.metric.arithmetic.log2Abs(extrapolation.previous.residualNorm);
    // Near stagnation, 1 - ρ_k² / ρ_{k-1}² cancels as (ρ_k / φ_k)². The other family may see the peak more clearly.
    const peak = isLast || isMissing ? 0 : Math.min(peakOf(extrapolation), peakOf(state.linear?.krylov));
    if (!isLast) this.basisError = Math.max(this.basisError, noise - remainder.log2);
    else if (!isMissing) this.basisError = Math.max(this.basisError, noise - pivot.log2 - before);
    if (!isMissing) this.inverseNorm = Math.max(this.inverseNorm, extrapolation.log2StepLength + peak - before);
    else if (!isLast) this.inverseNorm = Math.max(this.inverseNorm, this.lastRemainder - remainder.log2);
    this.lastRemainder = remainder.log2;

    const related = Object.values(state.related ?? {}).map((comparison) => comparison?.error ?? -Infinity);
    const error = Math.max(2 * peak + this.propagatedError(state, before), ...related);
    const bound = (this.isOnlyPass ? 2 : 1) * MARGIN_BITS + error;
    this.value = bound < 0 ? Math.max(this.value, bound) : 0;
    return this.value;
  }

  /** The error of the basis, as it reaches the iterates and, through I - T, their residuals. */
  private propagatedError<S, V>(state: StepState<S, V>, before: number): number {
    const { extrapolation, linear, isLast, isAtStart } = state;
    const { family, minimal, log2FirstNorm } = extrapolation;
    const { bits, log2Abs } = family.metric.arithmetic;
    const correction = correctionSize(state);
    const toIterates = Math.max(0, this.inverseNorm + before - (isAtStart ? log2FirstNorm : correction));
    if (!linear) return this.basisError + toIterates;
    const image = linear.family.scale + correction;
    // The disturbed sequence can miss an error that only some vectors meet. With no second pass, the iterates are tested.
    const seen = this.isOnlyPass
      ? [extrapolation, linear.krylov].map((history) => linear.family.residualError(history.minimal.correction))
      : [];
    return Math.max(
      this.basisError + Math.max(toIterates, image - log2FirstNorm),
      Math.max(image - bits, ...seen) - (isLast ? before : log2Abs(minimal.residualNorm)),
      // Arnoldi lets its basis lose some orthogonality. That limit has a margin of its own.
      log2(ALLOWED_LOSS) - bits - MARGIN_BITS / 2 + toIterates,
    );
  }

  /** From here on, rounding can explain anything. */
  saturate(): void {
    this.value = 0;
  }
}

/** Whether a product of I - T, M and a residual or a correction comes near overflow or underflow in doubles. */
export function isNearRangeLimit<S, V>(state: StepState<S, V>): boolean {
  const { isLast, isAtStart } = state;
  const { family, minimal, log2FirstNorm } = state.extrapolation;
  const { metric } = family;
  const exponentOf = (x: V) => metric.arithmetic.log2Abs(metric.inner.space.largestPart(x));
  const x = isLast && !isAtStart ? minimal.correction : minimal.residual;
  const weight = 2 * (metric.log2Norm(x) - exponentOf(x));
  const operator = isAtStart ? 0 : log2FirstNorm - correctionSize(state);
  return !(Math.abs(exponentOf(x)) + Math.abs(weight) + Math.abs(operator) < SAFE_EXPONENT);
}

/** ‖s_k - x_0‖ of RRE. If RRE alone has not moved, as under control, GMRES gives the scale. */
function correctionSize<S, V>({ extrapolation: { family, minimal }, linear }: StepState<S, V>): number {
  const size = family.metric.log2Norm(minimal.correction);
  return size === -Infinity && linear ? family.metric.log2Norm(linear.krylov.minimal.correction) : size;
}

/** φ_k / ρ_k */
function peakOf<S, V>(history: IterateHistory<S, V> | undefined): number {
  if (!history?.galerkin) return Infinity;
  const { log2Abs } = history.family.metric.arithmetic;
  return Math.max(0, log2Abs(history.galerkin.residualNorm) - log2Abs(history.minimal.residualNorm));
}
