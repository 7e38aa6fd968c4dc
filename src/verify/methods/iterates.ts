/** The sequence x_0, x_1, ... that MPE and RRE are given, with the rounding error of each member. */
import { copy, type Space } from '../../space/space.js';
import type { Vector } from '../../sparse/vector.js';
import type { DefectNorm } from '../identities/defect-norm.js';
import { ODD_SCALE } from '../identities/plain-product.js';
import { log2Norm } from '../precision/logarithms.js';
import type { SchemeSystem } from './system.js';

/** Writes the next iterate, and returns the log₂ of its rounding error. */
export type IterateSource<V> = (out: V) => number;

/** The user's iterates, which are taken as exact. */
export function givenIterates<S, V>(space: Space<S, V>, sequence: readonly Vector[]): IterateSource<V> {
  let count = 0;
  return (out) => {
    space.write(sequence[count++], out);
    return -Infinity;
  };
}

/**
 * x_{m+1} = T x_m + d. No formula knows how much P⁻¹ or a user's function loses, or how T amplifies it, so the error
 * is measured: it is the distance to a scaled copy of the sequence, whose last bits are disturbed at every step.
 */
export function schemeIterates<S, V>(system: SchemeSystem<S, V>, metric: DefectNorm<S, V>): IterateSource<V> {
  const { space, b, x0, irregular } = system;
  const { arithmetic } = space;
  const [scale, lastBits] = [arithmetic.from(ODD_SCALE), arithmetic.ldexp(arithmetic.one, 1 - arithmetic.bits)];
  const [last, scaled, disturbed, scaledB] = [space.allocate(), space.allocate(), space.allocate(), space.allocate()];
  space.combine([scale], [b], scaledB);
  const [sweep, copySweep] = [system.sweep(b), system.sweep(scaledB)];
  let [hasStarted, error] = [false, -Infinity];
  return (out) => {
    if (hasStarted) {
      sweep(last, out);
      space.multiplyEntries(irregular, scaled, disturbed);
      space.combine([lastBits, arithmetic.one], [disturbed, scaled], disturbed);
      copySweep(disturbed, scaled);
    } else {
      copy(space, x0, out);
      space.combine([scale], [x0], scaled);
    }
    hasStarted = true;
    copy(space, out, last);
    const drift = metric.log2Norm(metric.combination([scale, arithmetic.from(-1)], [out, scaled]));
    // Every s_k and w_k is built on x_0, so the error of an early, large iterate stays with them.
    error = Math.max(error, log2Norm([drift, metric.log2Norm(out) - arithmetic.bits]));
    return error;
  };
}
