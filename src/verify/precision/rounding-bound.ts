/** The largest defect that rounding can explain, to first order and with a margin. All sizes are log₂. */

import { ALLOWED_LOSS } from '../../krylov/processes/arnoldi.js';
import { log2 } from '../../scalar/elementary.js';
import type { Scene } from '../identities/identities.js';
import type { Indicators } from '../methods/family.js';
import type { IterateHistory } from '../methods/iterate-history.js';

/** For the constants that a first-order estimate leaves out, and the luck of a sampled error. */
const MARGIN_BITS = 10;
/** Within this exponent, a double's own rounding error is still a normal number, with room to spare. */
const SAFE_EXPONENT = 900;

/** The bound never falls from one step to the next. */
export class RoundingBound {
  private value = -Infinity;
  /** The relative error of the worst direction q_j so far. It grows as the condition of U_k does. */
  private basisError: number;
  /** The largest ‖δx‖ / ‖δr‖ so far, which estimates the norm of the projected (I - T)⁻¹. */
  private inverseNorm = -Infinity;
  private lastRemainder: number;

  /** `isSoleJudge` is true where no second pass can check the bound. The margin is then doubled. */
  constructor(
    start: Indicators,
    noise: number,
    private readonly isSoleJudge: boolean,
  ) {
    this.lastRemainder = start.remainder.log2;
    this.basisError = noise - this.lastRemainder;
  }

  /** Takes in a step, with the indicators of MPE and RRE and the error of their U_k c. */
  advance<S, V>(scene: Scene<S, V>, { remainder, pivot }: Indicators, noise: number): number {
    const { extrapolation, isLast, isMissing } = scene;
    const before = extrapolation.family.ruler.arithmetic.log2Abs(extrapolation.previous.residualNorm);
    // Near stagnation, 1 - ρ_k² / ρ_{k-1}² cancels as (ρ_k / φ_k)². The other family may see the peak more clearly.
    const peak = isLast || isMissing ? 0 : Math.min(peakOf(extrapolation), peakOf(scene.linear?.krylov));
    if (!isLast) this.basisError = Math.max(this.basisError, noise - remainder.log2);
    else if (!isMissing) this.basisError = Math.max(this.basisError, noise - pivot.log2 - before);
    if (!isMissing) this.inverseNorm = Math.max(this.inverseNorm, extrapolation.stride + peak - before);
    else if (!isLast) this.inverseNorm = Math.max(this.inverseNorm, this.lastRemainder - remainder.log2);
    this.lastRemainder = remainder.log2;

    const bound = (this.isSoleJudge ? 2 : 1) * MARGIN_BITS + 2 * peak + this.propagatedError(scene, before);
    this.value = bound < 0 ? Math.max(this.value, bound) : 0;
    return this.value;
  }

  /** The error of the basis, as it reaches the iterates and, through I - T, their residuals. */
  private propagatedError<S, V>(scene: Scene<S, V>, before: number): number {
    const { extrapolation, linear, isLast, isStill } = scene;
    const { family, minimal, firstSize } = extrapolation;
    const { bits, log2Abs } = family.ruler.arithmetic;
    const correction = correctionSize(scene);
    const toIterates = Math.max(0, this.inverseNorm + before - (isStill ? firstSize : correction));
    if (!linear) return this.basisError + toIterates;
    const image = linear.family.scale + correction;
    // The twin sequence can miss an error that only some vectors meet, so a sole judge looks at the iterates themselves.
    const seen = this.isSoleJudge
      ? [extrapolation, linear.krylov].map((track) => linear.family.residualError(track.minimal.correction))
      : [];
    return Math.max(
      this.basisError + Math.max(toIterates, image - firstSize),
      Math.max(image - bits, ...seen) - (isLast ? before : log2Abs(minimal.residualNorm)),
      // Arnoldi lets its basis lose some orthogonality. That limit has a margin of its own.
      log2(ALLOWED_LOSS) - bits - MARGIN_BITS / 2 + toIterates,
    );
  }

  /** From here on, rounding can explain anything. */
  exhaust(): void {
    this.value = 0;
  }
}

/** Whether a product of I - T, M and a residual or a correction comes near overflow or underflow in doubles. */
export function isNearRangeLimit<S, V>(scene: Scene<S, V>): boolean {
  const { isLast, isStill } = scene;
  const { family, minimal, firstSize } = scene.extrapolation;
  const { ruler } = family;
  const exponentOf = (x: V) => ruler.arithmetic.log2Abs(ruler.inner.space.largestPart(x));
  const x = isLast && !isStill ? minimal.correction : minimal.residual;
  const weight = 2 * (ruler.size(x) - exponentOf(x));
  const operator = isStill ? 0 : firstSize - correctionSize(scene);
  return !(Math.abs(exponentOf(x)) + Math.abs(weight) + Math.abs(operator) < SAFE_EXPONENT);
}

/** ‖s_k - x_0‖ of RRE. If RRE alone has not moved, as under control, GMRES gives the scale. */
function correctionSize<S, V>({ extrapolation: { family, minimal }, linear }: Scene<S, V>): number {
  const size = family.ruler.size(minimal.correction);
  return size === -Infinity && linear ? family.ruler.size(linear.krylov.minimal.correction) : size;
}

/** φ_k / ρ_k */
function peakOf<S, V>(track: IterateHistory<S, V> | undefined): number {
  if (!track?.galerkin) return Infinity;
  const { log2Abs } = track.family.ruler.arithmetic;
  return Math.max(0, log2Abs(track.galerkin.residualNorm) - log2Abs(track.minimal.residualNorm));
}
