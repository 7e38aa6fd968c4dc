/** Takes the scale out of A e = r by powers of two, which is exact. The short recurrences can then square freely. */
import { copy, type LinearMap, type Space } from '../../space/space.js';
import type { System } from '../method.js';

/** No convergent recurrence raises the residual by this much: it has lost its way, and its cycle ends. */
const RUNAWAY = 2 ** 36;

/** The binary exponent of the largest entry of x; 0 where that is zero or not finite. */
function exponentOf<S, V>(space: Space<S, V>, x: V): number {
  const exponent = Math.floor(space.arithmetic.log2Abs(space.largestPart(x)));
  return Number.isFinite(exponent) ? exponent : 0;
}

function scaleDown<S, V>(space: Space<S, V>, x: V, exponent: number): void {
  space.divide(x, space.arithmetic.ldexp(space.arithmetic.one, exponent));
}

/** F / 2^exponent, with the exponent that leaves the size of its first argument unchanged. */
class ScaledMap<S, V> {
  exponent = NaN;

  constructor(
    private readonly space: Space<S, V>,
    private readonly map: LinearMap<V>,
  ) {}

  readonly apply: LinearMap<V> = (x, out) => {
    const { space } = this;
    this.map(x, out);
    if (Number.isNaN(this.exponent)) this.exponent = exponentOf(space, out) - exponentOf(space, x);
    scaleDown(space, out, this.exponent);
  };
}

/** A, P⁻¹ and r, each of a size near 1, and the correction that a cycle builds for them. */
export class ScaledSystem<S, V> {
  readonly applyA: LinearMap<V>;
  readonly precondition: LinearMap<V> | null;
  private readonly space: Space<S, V>;
  private readonly A: ScaledMap<S, V>;
  private readonly P: ScaledMap<S, V> | null;
  private readonly correction: V;
  private hasCorrection = false;
  private residualExponent = 0;

  constructor({ space, applyA, precondition }: System<S, V>) {
    this.space = space;
    this.A = new ScaledMap(space, applyA);
    this.P = precondition && new ScaledMap(space, precondition);
    this.applyA = this.A.apply;
    this.precondition = this.P?.apply ?? null;
    this.correction = space.allocate();
  }

  /** Starts from e = 0, and writes the scaled residual. */
  start(residual: V, out: V): void {
    this.residualExponent = exponentOf(this.space, residual);
    this.hasCorrection = false;
    this.scale(residual, out);
  }

  /** Scales any residual as the first of this cycle was. */
  scale(residual: V, out: V): void {
    copy(this.space, residual, out);
    scaleDown(this.space, out, this.residualExponent);
  }

  /** The true size of a scaled norm in which P⁻¹ stands to the given power. */
  unscale(norm: S, powerOfP: 0 | 0.5 | 1 = 0): number {
    const { arithmetic } = this.space;
    const exponent = this.residualExponent + (this.P && powerOfP > 0 ? powerOfP * this.P.exponent : 0);
    const whole = Math.floor(exponent);
    return arithmetic.real(arithmetic.ldexp(norm, whole)) * (exponent > whole ? Math.SQRT2 : 1);
  }

  /** e ← e + Σ coefficients[i] · vectors[i] */
  advance(coefficients: readonly S[], vectors: readonly V[]): void {
    const { space, correction } = this;
    if (this.hasCorrection)
      space.combine([space.arithmetic.one, ...coefficients], [correction, ...vectors], correction);
    else space.combine(coefficients, vectors, correction);
    this.hasCorrection = true;
  }

  /** As `Cycle.correction`. */
  writeCorrection(out: V): boolean {
    if (!this.hasCorrection) return false;
    const { arithmetic } = this.space;
    // In two halves, since the factor may overflow where the correction does not.
    const exponent = this.residualExponent - this.A.exponent;
    const half = Math.floor(exponent / 2);
    this.space.combine([arithmetic.ldexp(arithmetic.one, half)], [this.correction], out);
    this.space.combine([arithmetic.ldexp(arithmetic.one, exponent - half)], [out], out);
    return true;
  }
}

export function hasRunAway(estimate: number, start: number): boolean {
  return estimate / start > RUNAWAY;
}
