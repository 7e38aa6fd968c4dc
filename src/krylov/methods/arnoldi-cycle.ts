/** One cycle of FOM or GMRES: Arnoldi on P⁻¹ A or A P⁻¹, and a projection that reads the iterate off H. */
import { isFiniteScalar } from '../../scalar/arithmetic.js';
import { type Cycle, type Failure, NON_FINITE, type Step, type System } from '../method.js';
import { Arnoldi, NEARLY_ORTHOGONAL } from '../processes/arnoldi.js';
import { Hessenberg, type Projection } from '../processes/hessenberg.js';

const SINGULAR: Failure = { code: 'singular-projection', mayRestart: true };

export class ArnoldiCycle<S, V> implements Cycle<V> {
  private readonly arnoldi: Arnoldi<S, V>;
  private hessenberg: Hessenberg<S>;
  /** Scratch; when flexible, z_j = P⁻¹ v_j for each step (Saad, SIAM J. Sci. Comput. 14, 1993). */
  private readonly z: V[] = [];

  constructor(
    private readonly system: System<S, V>,
    private readonly projection: Projection,
  ) {
    const { arithmetic } = system.space;
    this.arnoldi = new Arnoldi(system.inner, (v, out) => this.applyPreconditioned(v, out));
    this.hessenberg = new Hessenberg(arithmetic, arithmetic.zero);
  }

  start(residual: V): number {
    const { arithmetic } = this.system.space;
    this.hessenberg = new Hessenberg(arithmetic, this.arnoldi.start(this.ownResidual(residual)));
    return arithmetic.real(this.hessenberg.beta);
  }

  step(): Step {
    const { arithmetic } = this.system.space;
    const column = this.arnoldi.step(NEARLY_ORTHOGONAL);
    if (!isFiniteScalar(arithmetic, column.norm)) return { estimate: NaN, failure: NON_FINITE };
    this.hessenberg.push(column);
    const norm = this.projection.residualNorm(this.hessenberg);
    return {
      estimate: norm === null ? Infinity : arithmetic.real(norm),
      isLast: !column.isIndependent,
      failure: this.hessenberg.isRankDeficient ? SINGULAR : undefined,
    };
  }

  correction(out: V, isSalvage = false): boolean {
    const { space, precondition, side, flexible } = this.system;
    const y = this.projection.coefficients(this.hessenberg, isSalvage && this.hessenberg.isRankDeficient);
    if (y.length === 0) return false;
    if (!precondition || side === 'left') {
      space.combine(y, this.arnoldi.basis, out);
    } else if (flexible) {
      space.combine(y, this.z, out);
    } else {
      space.combine(y, this.arnoldi.basis, this.scratch(0));
      precondition(this.scratch(0), out);
    }
    return true;
  }

  measure(residual: V): number {
    const { space, inner } = this.system;
    return space.arithmetic.real(inner.norm(this.ownResidual(residual)));
  }

  private applyPreconditioned(v: V, out: V): void {
    const { applyA, precondition, side, flexible } = this.system;
    if (!precondition) {
      applyA(v, out);
      return;
    }
    const between = this.scratch(flexible ? this.hessenberg.steps.length : 0);
    const [first, second] = side === 'left' ? [applyA, precondition] : [precondition, applyA];
    first(v, between);
    second(between, out);
  }

  /** P⁻¹ r on the left, else r. */
  private ownResidual(residual: V): V {
    const { precondition, side } = this.system;
    if (!precondition || side === 'right') return residual;
    precondition(residual, this.scratch(0));
    return this.scratch(0);
  }

  private scratch(index: number): V {
    this.z[index] ??= this.system.space.allocate();
    return this.z[index];
  }
}
