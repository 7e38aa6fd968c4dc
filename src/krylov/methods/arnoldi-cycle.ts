/** One cycle of FOM or GMRES: Arnoldi on P⁻¹ A or A P⁻¹, and a projection that reads the iterate off H. */
import { isFiniteScalar } from '../../scalar/arithmetic.js';
import { type Cycle, NON_FINITE, type Step, type System } from '../method.js';
import { Arnoldi, NEARLY_ORTHOGONAL } from '../processes/arnoldi.js';
import { Hessenberg, type Projection, stepOf } from '../processes/hessenberg.js';
import { PreconditionedOperator } from '../processes/preconditioned-operator.js';

export class ArnoldiCycle<S, V> implements Cycle<V> {
  private readonly arnoldi: Arnoldi<S, V>;
  private hessenberg: Hessenberg<S>;
  private readonly operator: PreconditionedOperator<S, V>;
  /** Where P varies, z_j = P⁻¹ v_j for each step. */
  private readonly z: V[] = [];

  constructor(
    private readonly system: System<S, V>,
    private readonly projection: Projection,
  ) {
    const { arithmetic } = system.space;
    const operator = new PreconditionedOperator(system);
    this.operator = operator;
    this.arnoldi = new Arnoldi(system.inner, (v, out) =>
      operator.apply(v, out, operator.placeIn(this.z, this.hessenberg.steps.length)),
    );
    this.hessenberg = new Hessenberg(arithmetic, arithmetic.zero);
  }

  start(residual: V): number {
    const { arithmetic } = this.system.space;
    this.hessenberg = new Hessenberg(arithmetic, this.arnoldi.start(this.operator.ownResidual(residual)));
    return arithmetic.real(this.hessenberg.beta);
  }

  step(): Step {
    const { arithmetic } = this.system.space;
    const column = this.arnoldi.step(NEARLY_ORTHOGONAL);
    if (!isFiniteScalar(arithmetic, column.norm)) return { estimate: NaN, failure: NON_FINITE };
    this.hessenberg.push(column);
    return stepOf(this.hessenberg, this.projection, column);
  }

  correction(out: V, isSalvage = false): boolean {
    const y = this.projection.coefficients(this.hessenberg, isSalvage && this.hessenberg.isRankDeficient);
    if (y.length > 0) this.operator.correct(y, this.arnoldi.basis, this.z, out);
    return y.length > 0;
  }

  measure(residual: V): number {
    return this.operator.measure(residual);
  }
}
