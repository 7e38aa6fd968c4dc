/** The sequence x_0, x_1, ... that MPE and RRE are given, with the rounding error of each member. */
import { copy } from '../../space/space.js';
import type { DefectNorm } from '../identities/defect-norm.js';
import { ODD_SCALE } from '../identities/plain-product.js';
import { log2Norm } from '../precision/logarithms.js';
import type { SequenceProblem } from '../problem.js';
import type { SchemeSystem } from './system.js';

export interface IterateSource<V> {
  /** Writes the next iterate, and returns the log₂ of its rounding error. */
  next(out: V): number;
}

/** The user's iterates. They are exact, but for the one rounding of a decimal. */
export function givenIterates<S, V>({ sequence, inputs }: SequenceProblem, metric: DefectNorm<S, V>): IterateSource<V> {
  let count = 0;
  return {
    next(out) {
      metric.inner.space.write(sequence[count++], out);
      return inputs === 'decimal' ? metric.log2Norm(out) - metric.arithmetic.bits : -Infinity;
    },
  };
}

/**
 * x_{m+1} = T x_m + d. No formula knows how much P⁻¹ or a user's function loses, or how T amplifies it, so the error
 * is measured: it is the distance to a scaled copy of the sequence, whose last bits are disturbed at every step.
 */
export class SchemeIterates<S, V> implements IterateSource<V> {
  private readonly scale: S;
  private readonly last: V;
  private readonly scaled: V;
  private readonly disturbed: V;
  private readonly sweep: (x: V, out: V) => void;
  private readonly scaledSweep: (x: V, out: V) => void;
  private hasStarted = false;
  private error = -Infinity;

  constructor(
    private readonly system: SchemeSystem<S, V>,
    private readonly metric: DefectNorm<S, V>,
  ) {
    const { space, b, x0 } = system;
    this.scale = space.arithmetic.from(ODD_SCALE);
    [this.last, this.scaled, this.disturbed] = [space.allocate(), space.allocate(), space.allocate()];
    const scaledB = space.allocate();
    space.combine([this.scale], [b], scaledB);
    this.sweep = system.sweep(b);
    this.scaledSweep = system.sweep(scaledB);
    this.restart(x0, x0);
  }

  /** Starts again from `x0`. The copy starts from `nearby`, whose distance from it stands for the error of `x0`. */
  restart(x0: V, nearby: V): void {
    const { space } = this.system;
    copy(space, x0, this.last);
    space.combine([this.scale], [nearby], this.scaled);
    this.hasStarted = false;
    this.error = -Infinity;
  }

  next(out: V): number {
    const { system, metric, last, scaled, disturbed } = this;
    const { space } = system;
    if (this.hasStarted) {
      this.sweep(last, out);
      copy(space, out, last);
      system.disturb(scaled, disturbed);
      this.scaledSweep(disturbed, scaled);
    } else {
      copy(space, last, out);
    }
    this.hasStarted = true;
    const drift = metric.log2Norm(metric.combination([this.scale, space.arithmetic.from(-1)], [out, scaled]));
    // Every s_k and w_k is built on x_0, so the error of an early, large iterate stays with them.
    this.error = Math.max(this.error, log2Norm([drift, metric.log2Norm(out) - space.arithmetic.bits]));
    return this.error;
  }
}
