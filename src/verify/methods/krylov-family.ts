/** FOM and GMRES on (I - T) x = d, by the solvers' own Arnoldi process and projections. */

import { galerkin } from '../../krylov/methods/fom.js';
import { minimalResidual } from '../../krylov/methods/gmres.js';
import { Arnoldi } from '../../krylov/processes/arnoldi.js';
import { Hessenberg, type Projection } from '../../krylov/processes/hessenberg.js';
import { irregularFactor } from '../../orthogonal/weighted-qr.js';
import { isZero } from '../../scalar/arithmetic.js';
import { add, clear, copy } from '../../space/space.js';
import type { DefectNorm } from '../identities/defect-norm.js';
import type { PlainProduct } from '../identities/plain-product.js';
import {
  type Family,
  type Indicator,
  type Indicators,
  type Iterate,
  type IterateStorage,
  type Products,
  UNIT_PIVOT,
} from './family.js';
import type { SchemeSystem } from './system.js';

export class KrylovFamily<S, V> implements Family<S, V> {
  readonly metric: DefectNorm<S, V>;
  readonly plain: PlainProduct<S, V>;
  x0: V;
  hasStopped = false;
  readonly tests: { galerkin: V; minimal: V };
  private readonly arnoldi: Arnoldi<S, V>;
  private readonly scratch: { first: V; residual: V; image: V };
  private hessenberg: Hessenberg<S>;
  /** log₂ of the largest ‖(I - T) v‖ / ‖v‖ seen. */
  scale = -Infinity;

  constructor(
    private readonly system: SchemeSystem<S, V>,
    { metric, plain }: Products<S, V>,
  ) {
    [this.metric, this.plain, this.x0] = [metric, plain, system.x0];
    this.arnoldi = new Arnoldi(metric.inner, system.apply);
    this.hessenberg = new Hessenberg(metric.arithmetic, metric.arithmetic.zero);
    const { space } = system;
    this.scratch = { first: space.allocate(), residual: space.allocate(), image: space.allocate() };
    this.tests = { galerkin: space.allocate(), minimal: space.allocate() };
  }

  /** Sets the start of the next cycle, and keeps the vector. */
  restart(x0: V): void {
    this.x0 = x0;
  }

  start(residual: V): Indicators {
    const { system, metric, arnoldi } = this;
    for (const test of Object.values(this.tests)) clear(system.space, test);
    system.apply(system.irregular, residual);
    this.scale = metric.log2Norm(residual) - metric.log2Norm(system.irregular);
    system.writeResidual(this.x0, residual);
    copy(system.space, residual, this.scratch.first);
    const beta = arnoldi.start(residual);
    this.hessenberg = new Hessenberg(metric.arithmetic, beta);
    this.hasStopped = arnoldi.basis.length === 0;
    return { remainder: this.indicator(beta, this.scale + metric.log2Norm(this.x0), false), pivot: UNIT_PIVOT };
  }

  advance(): Indicators {
    const { steps } = this.hessenberg;
    if (!this.hasStopped) this.step();
    const { subdiagonal, pivot, isSingular } = steps[steps.length - 1];
    return {
      remainder: this.indicator(subdiagonal, this.scale, this.hasStopped),
      pivot: this.indicator(pivot, this.scale, isSingular),
    };
  }

  galerkin(storage: IterateStorage<V>): Iterate<S, V> | null {
    const { steps, isRankDeficient, arithmetic } = this.hessenberg;
    const last = steps[steps.length - 1];
    if (isRankDeficient || isZero(arithmetic, last.pivot)) return null;
    // Whether a small pivot is a zero is for the verdict to settle, not for the solver.
    steps[steps.length - 1] = { ...last, isSingular: false };
    return this.iterate(galerkin, storage);
  }

  minimal(storage: IterateStorage<V>): Iterate<S, V> {
    return this.iterate(minimalResidual, storage);
  }

  /** The residual of x0 + correction, valid until the next call. */
  residualOf(x0: V, correction: V, out = this.scratch.residual): V {
    add(this.system.space, x0, correction, out);
    this.system.writeResidual(out, out);
    return out;
  }

  /** log₂ of the distance from that residual to r_0 - (I - T) correction, which only rounding keeps from zero. */
  residualError(correction: V): number {
    const { system, metric, scratch } = this;
    const { one, from } = metric.arithmetic;
    system.apply(correction, scratch.image);
    return metric.log2Norm(
      metric.combination([one, one, from(-1)], [this.residualOf(this.x0, correction), scratch.image, scratch.first]),
    );
  }

  private step(): void {
    const { system, arnoldi, tests } = this;
    const { arithmetic } = this.metric;
    const k = arnoldi.basis.length;
    const sigma = arithmetic.from(irregularFactor(-k));
    system.space.combine([arithmetic.one, sigma], [tests.galerkin, arnoldi.basis[k - 1]], tests.galerkin);
    system.apply(tests.galerkin, tests.minimal);
    const column = arnoldi.step();
    this.hessenberg.push(column);
    this.hasStopped = !column.isIndependent;
    this.scale = Math.max(this.scale, arithmetic.log2Abs(column.norm));
  }

  /** Arnoldi's error in a true zero is a fixed multiple of the roundoff, so with enough bits it is below half of them. */
  private indicator(value: S, scale: number, isTakenForZero: boolean): Indicator {
    const { arithmetic } = this.metric;
    const log2 = arithmetic.log2Abs(value);
    return {
      log2,
      log2Relative: log2 - scale,
      isAtRoundingLevel: isTakenForZero || log2 <= scale - arithmetic.bits / 2,
    };
  }

  private iterate(projection: Projection, { correction, residual }: IterateStorage<V>): Iterate<S, V> {
    this.system.space.combine(projection.coefficients(this.hessenberg), this.arnoldi.basis, correction);
    this.residualOf(this.x0, correction, residual);
    return { correction, residual, residualNorm: this.metric.inner.norm(residual) };
  }
}
