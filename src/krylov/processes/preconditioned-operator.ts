import type { System } from '../method.js';

/** The B on which a Krylov space is built: P⁻¹ A on the left, A P⁻¹ on the right, or A. */
export class PreconditionedOperator<S, V> {
  /** Whether P may change, so that each P⁻¹ v must be kept (Saad, SIAM J. Sci. Comput. 14, 1993). */
  readonly isVarying: boolean;
  private spare?: V;

  constructor(private readonly system: System<S, V>) {
    this.isVarying = system.flexible && system.precondition !== null && system.side === 'right';
  }

  /** out = B v. Where P varies, `kept` receives P⁻¹ v. */
  apply(v: V, out: V, kept?: V): void {
    const { applyA, precondition, side } = this.system;
    if (!precondition) {
      applyA(v, out);
      return;
    }
    const between = kept ?? this.scratch;
    const [first, second] = side === 'left' ? [applyA, precondition] : [precondition, applyA];
    first(v, between);
    second(between, out);
  }

  /** Where P varies, the place in `store` for one P⁻¹ v. */
  placeIn(store: V[], index: number): V | undefined {
    if (this.isVarying) store[index] ??= this.system.space.allocate();
    return store[index];
  }

  /** The change of x for the combination y of `basis`, whose images under a varying P⁻¹ are `kept`. */
  correct(y: readonly S[], basis: readonly V[], kept: readonly V[], out: V): void {
    const { space, precondition, side } = this.system;
    if (!precondition || side === 'left' || this.isVarying) {
      space.combine(y, this.isVarying ? kept : basis, out);
    } else {
      space.combine(y, basis, this.scratch);
      precondition(this.scratch, out);
    }
  }

  /** P⁻¹ r on the left, else r. */
  ownResidual(residual: V): V {
    const { precondition, side } = this.system;
    if (!precondition || side === 'right') return residual;
    precondition(residual, this.scratch);
    return this.scratch;
  }

  measure(residual: V): number {
    const { space, inner } = this.system;
    return space.arithmetic.real(inner.norm(this.ownResidual(residual)));
  }

  private get scratch(): V {
    this.spare ??= this.system.space.allocate();
    return this.spare;
  }
}
