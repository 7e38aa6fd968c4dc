/** min ‖β_1 e_1 - T_k y‖ for the real tridiagonal T_k of Lanczos, by rotations. Only the last two are kept. */

import { GivensRotation } from '../../orthogonal/givens.js';
import { type Arithmetic, isNegligible } from '../../scalar/arithmetic.js';
import { hypot as hypotOfDoubles, ldexp } from '../../scalar/elementary.js';

/** What is left of an entry that should be zero, in roundings of ‖T‖. */
const ZERO_ROUNDINGS = 8;

/** Column k of R, from the top down, and entry k of the rotated right side. */
export interface RotatedColumn<S> {
  readonly epsilon: S;
  readonly delta: S;
  readonly gamma: S;
  readonly tau: S;
  /** Whether β_{k+1} is zero to working precision, so that the Krylov space is invariant. */
  readonly isLast: boolean;
  /** Whether no iterate before has a lesser sum of residual and rounding error. */
  readonly isBest: boolean;
}

export class TridiagonalQr<S> {
  /** The last rotation. Each acts on two rows after exchanging them, which makes Paige and Saunders' reflection. */
  private rotation: GivensRotation<S>;
  /** The entries above the diagonal in the next column, after all rotations but the last. */
  private epsilon: S;
  private delta: S;
  /** The largest column norm so far, which estimates ‖T‖. */
  private norm: S;
  private readonly inverse = new InverseColumns();
  /** Rounding spoils the residual by about ε ‖T‖ Σ |τ_j| ‖R⁻¹ e_j‖, which has no bound on a singular system. */
  private pathLength = 0;
  private leastBound: number;

  constructor(
    private readonly arithmetic: Arithmetic<S>,
    public residualNorm: S,
  ) {
    this.rotation = new GivensRotation(arithmetic, arithmetic.zero, arithmetic.from(-1));
    this.epsilon = this.delta = this.norm = arithmetic.zero;
    this.leastBound = arithmetic.real(residualNorm);
  }

  /** Takes the column with the diagonal α_k and β_{k+1} below it. Null once R is singular to working precision. */
  push(alpha: S, beta: S): RotatedColumn<S> | null {
    const { arithmetic, epsilon } = this;
    const { zero, hypot, log2Abs, real } = arithmetic;
    const [delta, pivot] = this.rotation.apply([alpha, this.delta]);
    const gamma = hypot(pivot, beta);
    const norm = hypot(hypot(epsilon, delta), gamma);
    if (log2Abs(norm) > log2Abs(this.norm)) this.norm = norm;
    if (isNegligible(arithmetic, gamma, this.norm, ZERO_ROUNDINGS)) return null;

    [this.epsilon, this.delta] = this.rotation.apply([beta, zero]);
    this.rotation = new GivensRotation(arithmetic, beta, pivot);
    const [tau, residualNorm] = this.rotation.apply([zero, this.residualNorm]);
    this.residualNorm = residualNorm;

    this.pathLength += Math.abs(real(tau)) * this.inverse.push(real(epsilon), real(delta), real(gamma));
    const error = ldexp(ZERO_ROUNDINGS * real(this.norm) * this.pathLength, -arithmetic.bits);
    if (error > this.leastBound) return null;
    const bound = real(this.residualNorm) + error;
    const isBest = bound <= this.leastBound;
    if (isBest) this.leastBound = bound;
    return { epsilon, delta, gamma, tau, isBest, isLast: isNegligible(arithmetic, beta, this.norm, ZERO_ROUNDINGS) };
  }
}

/** The last two columns of R⁻¹, as (a, 0) and (b, c) in an orthonormal frame of their plane. */
class InverseColumns {
  private a = 0;
  private b = 0;
  private c = 0;

  /** Takes the next column of R, and returns the norm of the next column of R⁻¹. */
  push(epsilon: number, delta: number, gamma: number): number {
    const { a, b, c } = this;
    const [x, y, z] = [-(epsilon * a + delta * b) / gamma, (-delta * c) / gamma, 1 / gamma];
    this.a = hypotOfDoubles(b, c);
    const [cosine, sine] = this.a > 0 ? [b / this.a, c / this.a] : [1, 0];
    this.b = cosine * x + sine * y;
    this.c = hypotOfDoubles(sine * x - cosine * y, z);
    return hypotOfDoubles(this.b, this.c);
  }
}
