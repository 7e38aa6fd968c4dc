/** The iterates of one family from step to step, as the identities need them. */
import { clear } from '../../space/space.js';
import {
  type Family,
  type Indicators,
  type Iterate,
  type IterateStorage,
  iterateStorage,
  type Member,
} from './family.js';

/** What a pass takes a step for. Unless it holds by dimension, it is believed only if more bits agree. */
export interface Claims {
  /** k = k0 */
  readonly isLast: boolean;
  /** The Galerkin iterate does not exist. */
  readonly isMissing: boolean;
}

export class IterateHistory<S, V> {
  /** Those of step 0 of this cycle. */
  start!: Indicators;
  /** The FOM or MPE iterate of this step. */
  galerkin: Iterate<S, V> | null = null;
  /** The GMRES or RRE iterates of this step and the one before. */
  minimal!: Iterate<S, V>;
  previous!: Iterate<S, V>;
  /** log₂ of the distance between those two. */
  log2StepLength = -Infinity;
  /** The residual norms of the Galerkin iterates that exist, from k = 0. */
  galerkinNorms: S[] = [];
  /** The minimal iterates take turns in their two places. */
  private readonly storage: { galerkin: IterateStorage<V>; minimal: IterateStorage<V>[] };

  constructor(readonly family: Family<S, V>) {
    const { space } = family.metric.inner;
    this.storage = { galerkin: iterateStorage(space), minimal: [iterateStorage(space), iterateStorage(space)] };
    this.restart();
  }

  /** Takes step 0 of a cycle. */
  restart(): void {
    const { family, storage } = this;
    const { inner } = family.metric;
    const [first] = storage.minimal;
    for (const { correction } of [first, storage.galerkin]) clear(inner.space, correction);
    this.start = family.start(first.residual);
    const residualNorm = inner.norm(first.residual);
    this.galerkin = null;
    this.minimal = this.previous = { ...first, residualNorm };
    this.galerkinNorms = [residualNorm];
  }

  /** The last iterate of this cycle that exists, less x_0: the one from which the solvers restart. */
  lastCorrection(member: Member): V {
    return (member === 'galerkin' ? this.storage.galerkin : this.minimal).correction;
  }

  /** log₂‖r_0‖ */
  get log2FirstNorm(): number {
    return this.family.metric.arithmetic.log2Abs(this.galerkinNorms[0]);
  }

  /** Forms the iterates of the step that the family has just taken. */
  update({ isLast, isMissing }: Claims): void {
    const { family, storage } = this;
    this.previous = this.minimal;
    this.galerkin = isMissing ? null : family.galerkin(storage.galerkin);
    if (this.galerkin) this.galerkinNorms.push(this.galerkin.residualNorm);
    // At a k0 with no Galerkin iterate the minimizer is not unique, and is by convention the one before.
    if (!(isLast && isMissing)) this.minimal = family.minimal(storage.minimal.reverse()[0]);
    this.log2StepLength = family.metric.log2Distance(this.minimal.correction, this.previous.correction);
  }
}
