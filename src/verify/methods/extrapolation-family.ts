/** MPE and RRE on a sequence, by the library's own unified algorithm. */
import { Differences } from '../../extrapolation/differences.js';
import { mpeCombination, scaledToUnitSum } from '../../extrapolation/mpe.js';
import { rreCombination } from '../../extrapolation/rre.js';
import { type Combination, writeCorrection } from '../../extrapolation/unified.js';
import { irregularFactor } from '../../orthogonal/weighted-qr.js';
import { isZero, sum } from '../../scalar/arithmetic.js';
import { clear, copy, type Space, subtract } from '../../space/space.js';
import type { DefectNorm } from '../identities/defect-norm.js';
import type { PlainProduct } from '../identities/plain-product.js';
import { Conditioning } from '../precision/conditioning.js';
import { log2Norm } from '../precision/logarithms.js';
import {
  type Family,
  type Indicator,
  type Indicators,
  type Iterate,
  type IterateStorage,
  type Products,
  UNIT_PIVOT,
} from './family.js';
import type { IterateSource } from './iterates.js';

/**
 * The rounding level is above the estimated error by this share of the bits. However far out the estimate is, enough
 * bits then put a true zero below the level and anything else above it.
 */
export const LEVEL_SHARE = 1 / 8;

export class ExtrapolationFamily<S, V> implements Family<S, V> {
  readonly metric: DefectNorm<S, V>;
  readonly plain: PlainProduct<S, V>;
  conditioning = new Conditioning();
  readonly tests: { galerkin: V; minimal: V };
  private readonly space: Space<S, V>;
  private readonly differences: Differences<S, V>;
  /** u_0, ..., u_k, taken from the iterates and not from Q R, and then vectors that are free. */
  private readonly U: V[] = [];
  private latest: { x: V; error: number };
  private spare: V;
  /** log₂ of the relative error of an inner product. */
  private roundoff: number;
  /** log₂ of the least residual norm so far. */
  private least = Infinity;

  constructor(
    private readonly source: IterateSource<V>,
    { metric, plain }: Products<S, V>,
  ) {
    [this.metric, this.plain] = [metric, plain];
    const { space } = metric.inner;
    this.space = space;
    this.differences = new Differences(metric.inner);
    this.tests = { galerkin: space.allocate(), minimal: space.allocate() };
    this.latest = { x: space.allocate(), error: -Infinity };
    this.spare = space.allocate();
    this.roundoff = -space.arithmetic.bits;
  }

  get x0(): V {
    return this.differences.x0;
  }

  /** R_k, by columns. */
  get R(): readonly (readonly S[])[] {
    return this.differences.R;
  }

  get hasStopped(): boolean {
    return this.differences.isDependent || !this.differences.isFinite;
  }

  start(residual: V): Indicators {
    this.differences.reset();
    this.conditioning = new Conditioning();
    for (const test of Object.values(this.tests)) clear(this.space, test);
    this.latest.error = this.source.next(this.latest.x);
    this.differences.push(this.latest.x);
    this.pushDifference();
    copy(this.space, this.U[0], residual);
    this.least = this.metric.log2Norm(residual);
    return { remainder: this.indicator(this.least, 0, false), pivot: UNIT_PIVOT };
  }

  advance(): Indicators {
    const { differences } = this;
    const { arithmetic } = this.space;
    if (!this.hasStopped) {
      this.pushDifference();
      if (differences.isFinite) this.extendTests();
    }
    const { R, c, order: k, isDependent } = differences;
    return {
      remainder: this.indicator(arithmetic.log2Abs(R[k][k]), 0, isDependent),
      pivot: this.indicator(arithmetic.log2Abs(sum(arithmetic, c)), this.least, mpeCombination(differences) === null),
    };
  }

  galerkin(storage: IterateStorage<V>): Iterate<S, V> | null {
    const { differences } = this;
    const alpha = sum(this.space.arithmetic, differences.c);
    if (isZero(this.space.arithmetic, alpha)) return null;
    // Whether a small α is a zero is for the verdict to settle, not for MPE.
    return this.iterate(mpeCombination(differences) ?? scaledToUnitSum(differences, alpha), storage);
  }

  minimal(storage: IterateStorage<V>): Iterate<S, V> {
    const iterate = this.iterate(rreCombination(this.differences), storage);
    this.least = this.space.arithmetic.log2Abs(iterate.residualNorm);
    return iterate;
  }

  private pushDifference(): void {
    const { space, differences, latest, spare: x } = this;
    const error = this.source.next(x);
    const k = differences.order + 1;
    this.U[k] ??= space.allocate();
    subtract(space, x, latest.x, this.U[k]);
    differences.push(x);
    [this.latest, this.spare] = [{ x, error }, latest.x];
    if (!differences.isFinite) return;
    const q = differences.Q[differences.order];
    if (q) this.roundoff = Math.max(this.roundoff, this.plain.roundoff(q));
    this.conditioning.push(differences, log2Norm([error, latest.error]), this.roundoff);
  }

  /** MPE's residual is orthogonal to u_j, and RRE's to u_{j+1} - u_j, for j < k. */
  private extendTests(): void {
    const { space, tests, U, differences } = this;
    const { arithmetic } = space;
    const j = differences.order - 1;
    const sigma = arithmetic.from(irregularFactor(-1 - j));
    space.combine([arithmetic.one, sigma], [tests.galerkin, differences.Q[j]], tests.galerkin);
    const factor = arithmetic.ldexp(sigma, -Math.round(log2Norm(differences.R[j].map(arithmetic.log2Abs))));
    space.combine([arithmetic.one, factor, arithmetic.negate(factor)], [tests.minimal, U[j + 1], U[j]], tests.minimal);
  }

  private indicator(log2: number, factor: number, isTakenForZero: boolean): Indicator {
    const [{ noise }, { bits }] = [this.conditioning, this.space.arithmetic];
    const level = noise + LEVEL_SHARE * bits;
    return {
      log2,
      log2Relative: log2 + factor - noise - bits,
      isAtRoundingLevel: isTakenForZero || log2 + factor <= level,
    };
  }

  private iterate({ gamma, residualNorm }: Combination<S>, { correction, residual }: IterateStorage<V>): Iterate<S, V> {
    writeCorrection(this.differences, gamma, correction);
    this.space.combine(gamma, this.U, residual);
    return { correction, residual, residualNorm: this.metric.inner.norm(residual), formulaNorm: residualNorm, gamma };
  }
}
