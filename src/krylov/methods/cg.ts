/** Preconditioned conjugate gradients (Hestenes and Stiefel, J. Res. Nat. Bur. Standards 49, 1952). */
import { isFiniteScalar } from '../../scalar/arithmetic.js';
import { copy } from '../../space/space.js';
import { linearSolver } from '../driver/linear-solver.js';
import { type Cycle, type Failure, type MethodDefinition, NON_FINITE, type Step, type System } from '../method.js';
import { HermitianMaps, P_NOT_DEFINITE, requireHermitian } from '../processes/hermitian.js';
import { hasRunAway, ScaledSystem } from '../processes/scaled-system.js';
import type { LinearSolver } from '../types.js';

const INDEFINITE: Failure = { code: 'indefinite-matrix' };

class CgCycle<S, V> implements Cycle<V> {
  private readonly scaled: ScaledSystem<S, V>;
  private readonly maps: HermitianMaps<S, V>;
  private readonly r: V;
  private readonly p: V;
  /** A p, and then P⁻¹ r. */
  private readonly image: V;
  /** <r, P⁻¹ r> */
  private rho: S;
  /** The sign of the first <p, A p>. A negative definite A serves as well as a positive one. */
  private definiteSign = 0;
  private startNorm = 0;

  constructor(private readonly system: System<S, V>) {
    const { space } = system;
    this.scaled = new ScaledSystem(system);
    this.maps = new HermitianMaps(space, this.scaled);
    [this.r, this.p, this.image] = [space.allocate(), space.allocate(), space.allocate()];
    this.rho = space.arithmetic.zero;
  }

  start(residual: V): number {
    this.scaled.start(residual, this.r);
    const { z, rho, norm } = this.preconditionResidual();
    copy(this.system.space, z, this.p);
    this.rho = rho;
    this.startNorm = norm;
    return norm;
  }

  step(): Step {
    const { r, p, image: Ap, rho } = this;
    const { space } = this.system;
    const { arithmetic } = space;
    if (!isFiniteScalar(arithmetic, rho)) return { estimate: NaN, failure: NON_FINITE };
    if (arithmetic.sign(rho) <= 0) return { estimate: NaN, failure: this.maps.failure ?? P_NOT_DEFINITE };
    this.maps.applyA(p, Ap);
    const [curvature] = space.dots([p], Ap);
    const failure = this.maps.failure ?? this.checkCurvature(curvature);
    if (failure) return { estimate: NaN, failure };

    const alpha = arithmetic.divide(rho, curvature);
    space.combine([arithmetic.one, arithmetic.negate(alpha)], [r, Ap], r);
    const next = this.preconditionResidual();
    // Here the two updates that read p share a sweep.
    this.scaled.advance([alpha], [p]);
    // p ← z + (ρ' / ρ) p
    space.combine([arithmetic.divide(next.rho, rho), arithmetic.one], [p, next.z], p);
    this.rho = next.rho;
    if (!Number.isFinite(next.norm)) return { estimate: NaN, failure: NON_FINITE };
    return { estimate: next.norm, isLast: hasRunAway(next.norm, this.startNorm) };
  }

  correction(out: V): boolean {
    return this.scaled.writeCorrection(out);
  }

  measure(residual: V): number {
    return this.system.space.arithmetic.real(this.system.inner.norm(residual));
  }

  /** z = P⁻¹ r, ρ = <z, r> and the true size of r, in one reduction. A weight changes that size, and no step. */
  private preconditionResidual(): { z: V; rho: S; norm: number } {
    const { r, image, maps } = this;
    const { space, inner } = this.system;
    maps.precondition?.(r, image);
    const [z, weighted] = [maps.precondition ? image : r, inner.weigh(r)];
    const [square, rho = square] = space.dots(z === weighted ? [z] : [weighted, z], r);
    return { z, rho, norm: this.scaled.unscale(space.arithmetic.sqrt(square)) };
  }

  private checkCurvature(curvature: S): Failure | undefined {
    const { arithmetic } = this.system.space;
    if (!isFiniteScalar(arithmetic, curvature)) return NON_FINITE;
    const sign = arithmetic.sign(curvature);
    this.definiteSign ||= sign;
    return sign * this.definiteSign > 0 ? undefined : INDEFINITE;
  }
}

export const cgMethod: MethodDefinition = {
  name: 'cg',
  options: [],
  defaultRestart: Infinity,
  minimizes: false,
  estimatesResidual: true,
  check: (operators) => requireHermitian('cg', operators),
  createCycle: (system) => new CgCycle(system),
};

/**
 * Solves `A x = b` by conjugate gradients, for a Hermitian definite A and a Hermitian positive definite preconditioner.
 * A matrix that is not Hermitian is an error. Any other breach that the steps reveal ends in `'breakdown'`, and
 * `reason` names it.
 *
 * @example
 * const { x, converged } = cg([[2, 1], [1, 3]], [4, 7]); // x = [1, 2]
 */
export const cg: LinearSolver<unknown, 'restart' | 'weight' | 'side' | 'flexible' | 'deflate'> =
  /* @__PURE__ */ linearSolver(cgMethod);
