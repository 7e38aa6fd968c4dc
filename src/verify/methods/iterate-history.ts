/** The iterates of one family from step to step, as the identities need them. */
import { type Family, type Indicators, type Iterate, type IterateStorage, iterateStorage } from './family.js';

/** What a pass takes a step for. Unless it holds by dimension, it is believed only if more bits agree. */
export interface Claims {
  /** k = k0 */
  readonly isLast: boolean;
  /** The Galerkin iterate does not exist. */
  readonly isMissing: boolean;
}

export class IterateHistory<S, V> {
  readonly start: Indicators;
  /** ‖r_0‖ */
  readonly firstNorm: S;
  /** The FOM or MPE iterate of this step. */
  galerkin: Iterate<S, V> | null = null;
  /** The GMRES or RRE iterates of this step and the one before. */
  minimal: Iterate<S, V>;
  previous: Iterate<S, V>;
  /** log₂ of the distance between those two. */
  log2StepLength = -Infinity;
  /** The residual norms of the Galerkin iterates that exist, from k = 0. */
  readonly galerkinNorms: S[];
  private readonly storage: { galerkin: IterateStorage<V>; spare: IterateStorage<V> };

  constructor(readonly family: Family<S, V>) {
    const { inner } = family.metric;
    const first = iterateStorage(inner.space);
    this.start = family.start(first.residual);
    this.firstNorm = inner.norm(first.residual);
    this.minimal = this.previous = { ...first, residualNorm: this.firstNorm };
    this.galerkinNorms = [this.firstNorm];
    this.storage = { galerkin: iterateStorage(inner.space), spare: iterateStorage(inner.space) };
  }

  /** log₂‖r_0‖ */
  get log2FirstNorm(): number {
    return this.family.metric.arithmetic.log2Abs(this.firstNorm);
  }

  /** Forms the iterates of the step that the family has just taken. */
  update({ isLast, isMissing }: Claims): void {
    const { family, storage } = this;
    this.previous = this.minimal;
    this.galerkin = isMissing ? null : family.galerkin(storage.galerkin);
    if (this.galerkin) this.galerkinNorms.push(this.galerkin.residualNorm);
    // At a k0 with no Galerkin iterate the minimizer is not unique, and is by convention the one before.
    if (!(isLast && isMissing)) {
      this.minimal = family.minimal(storage.spare);
      storage.spare = this.previous;
    }
    this.log2StepLength = family.metric.log2Distance(this.minimal.correction, this.previous.correction);
  }
}
