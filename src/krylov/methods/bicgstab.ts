/**
 * BiCGSTAB (van der Vorst, SIAM J. Sci. Stat. Comput. 13, 1992) in the weighted inner product, on B = P⁻¹ A or A P⁻¹.
 * Where a divisor vanishes the cycle ends, and the next one takes the true residual as its shadow.
 */
import { KrylovError } from '../../errors.js';
import { isFiniteScalar, isNegligible, isZero } from '../../scalar/arithmetic.js';
import { copy } from '../../space/space.js';
import { linearSolver } from '../driver/linear-solver.js';
import { type Cycle, type Failure, type MethodDefinition, NON_FINITE, type Step, type System } from '../method.js';
import { hasRunAway, ScaledSystem } from '../processes/scaled-system.js';
import type { LinearSolver } from '../types.js';

const BREAKDOWN: Failure = { code: 'bicgstab-breakdown' };

class BicgstabCycle<S, V> implements Cycle<V> {
  private readonly scaled: ScaledSystem<S, V>;
  /** The residual; halfway through a step it is called s. */
  private readonly r: V;
  private readonly shadow: V;
  private readonly p: V;
  /** B p and B s */
  private readonly v: V;
  private readonly t: V;
  /** Between the two factors of B. */
  private readonly between: V;
  /** <shadow, r> and <shadow, shadow> */
  private rho: S;
  private shadowSquare: S;
  private startNorm = 0;
  private steps = 0;

  constructor(private readonly system: System<S, V>) {
    const { space } = system;
    this.scaled = new ScaledSystem(system);
    [this.r, this.shadow, this.p, this.v, this.t] = Array.from({ length: 5 }, () => space.allocate());
    this.between = system.precondition ? space.allocate() : this.t;
    this.rho = this.shadowSquare = space.arithmetic.zero;
  }

  start(residual: V): number {
    const { space, inner } = this.system;
    const { r, scaled } = this;
    scaled.start(residual, r);
    if (this.isLeft) {
      scaled.precondition?.(r, this.t);
      copy(space, this.t, r);
    }
    copy(space, r, this.shadow);
    copy(space, r, this.p);
    [this.rho] = inner.dots([r], r);
    this.shadowSquare = this.rho;
    this.steps = 0;
    this.startNorm = this.trueNorm(r, this.rho);
    return this.startNorm;
  }

  step(): Step {
    const { space, inner } = this.system;
    const { arithmetic } = space;
    const { r, shadow, p, v, rho } = this;
    const direction = this.applyB(p, v);
    const [sigma, vSquare] = inner.dots([shadow, v], v);
    if (!isFiniteScalar(arithmetic, vSquare)) return { estimate: NaN, failure: NON_FINITE };
    if (this.isOrthogonal(sigma, vSquare)) {
      return { estimate: NaN, isLast: true, failure: this.steps === 0 ? BREAKDOWN : undefined };
    }
    this.steps++;
    const alpha = arithmetic.divide(rho, sigma);
    this.move(alpha, direction, v);

    const omega = this.stabilize();
    if (omega === null) return { estimate: NaN, failure: NON_FINITE };
    const [nextRho, rSquare] = inner.dots([shadow, r], r);
    const estimate = this.trueNorm(r, rSquare);
    if (!Number.isFinite(estimate)) return { estimate: NaN, failure: NON_FINITE };
    const isLast = isZero(arithmetic, omega) || this.isOrthogonal(nextRho, rSquare);
    if (isLast || hasRunAway(estimate, this.startNorm)) return { estimate, isLast: true };

    // p ← r + β (p - ω v), with β = (ρ' / ρ) (α / ω)
    const betaOmega = arithmetic.divide(nextRho, sigma);
    space.combine([arithmetic.divide(betaOmega, omega), arithmetic.negate(betaOmega), arithmetic.one], [p, v, r], p);
    this.rho = nextRho;
    return { estimate };
  }

  correction(out: V): boolean {
    return this.scaled.writeCorrection(out);
  }

  measure(residual: V): number {
    const { space, inner, precondition } = this.system;
    if (this.isLeft) precondition?.(residual, this.t);
    return space.arithmetic.real(inner.norm(this.isLeft ? this.t : residual));
  }

  private get isLeft(): boolean {
    return this.system.side === 'left' && this.system.precondition !== null;
  }

  /** r ← s - ω B s for the ω that minimizes it. Null if B s is not finite. */
  private stabilize(): S | null {
    const { arithmetic } = this.system.space;
    const { r: s, t } = this;
    const direction = this.applyB(s, t);
    const [overlap, tSquare] = this.system.inner.dots([s, t], t);
    if (!isFiniteScalar(arithmetic, tSquare)) return null;
    if (isZero(arithmetic, tSquare)) return arithmetic.zero;
    const omega = arithmetic.divide(arithmetic.conjugate(overlap), tSquare);
    this.move(omega, direction, t);
    return omega;
  }

  /** e ← e + length · direction, and r ← r - length · image */
  private move(length: S, direction: V, image: V): void {
    const { space } = this.system;
    this.scaled.advance([length], [direction]);
    space.combine([space.arithmetic.one, space.arithmetic.negate(length)], [this.r, image], this.r);
  }

  /** out = B x. Returns the vector that A was applied to. */
  private applyB(x: V, out: V): V {
    const { applyA, precondition } = this.scaled;
    if (!precondition) {
      applyA(x, out);
      return x;
    }
    const [first, second] = this.isLeft ? [applyA, precondition] : [precondition, applyA];
    first(x, this.between);
    second(this.between, out);
    return this.isLeft ? x : this.between;
  }

  /** Whether <shadow, x> = `product` is within a rounding of zero, where <x, x> = `square`. */
  private isOrthogonal(product: S, square: S): boolean {
    const { arithmetic } = this.system.space;
    const lengths = arithmetic.multiply(arithmetic.sqrt(this.shadowSquare), arithmetic.sqrt(arithmetic.abs(square)));
    return isNegligible(arithmetic, product, lengths, 1);
  }

  private trueNorm(r: V, square: S): number {
    return this.scaled.unscale(this.system.inner.normFromSquare(r, square), this.isLeft ? 1 : 0);
  }
}

export const bicgstabMethod: MethodDefinition = {
  name: 'bicgstab',
  options: ['weight', 'side'],
  defaultRestart: Infinity,
  minimizes: false,
  estimatesResidual: true,
  check({ weight }) {
    if (weight !== 'residual') return;
    throw new KrylovError(
      "weight 'residual' is renewed at each restart, but bicgstab has no restart. Give a fixed weight, or use gmres.",
    );
  },
  createCycle: (system) => new BicgstabCycle(system),
};

/**
 * Solves `A x = b` by BiCGSTAB, for any square A. It keeps no basis, and a step takes two products with A.
 *
 * @example
 * const { x, converged } = bicgstab([[2, 1], [0, 3]], [4, 6]); // x = [1, 2]
 */
export const bicgstab: LinearSolver<unknown, 'restart' | 'flexible' | 'deflate'> =
  /* @__PURE__ */ linearSolver(bicgstabMethod);
