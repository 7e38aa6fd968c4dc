import type { Space } from '../../space/space.js';
import { imaginaryPart, realPart } from '../../sparse/vector.js';

/**
 * The work entry by entry that `Space` has no operation for. The arrays hold the entries that `space.read` gives, and
 * every decision goes through `largest`, so it is the same wherever the parts of a vector are kept.
 */
export class Entrywise<S, V> {
  private buffer?: V;

  constructor(readonly space: Space<S, V>) {}

  /** |re| + |im| for each entry. */
  magnitudes(x: V): Float64Array {
    const entries = this.space.read(x);
    const [re, im] = [realPart(entries), imaginaryPart(entries)];
    for (let i = 0; i < re.length; i++) re[i] = Math.abs(re[i]) + (im ? Math.abs(im[i]) : 0);
    return re;
  }

  largest(values: Float64Array): number {
    const { space } = this;
    this.buffer ??= space.allocate();
    space.write(values, this.buffer);
    return space.arithmetic.real(space.largestPart(this.buffer));
  }

  /** max_i numerators_i / denominators_i, where 0 / 0 counts as 0. */
  largestRatio(numerators: Float64Array, denominators: Float64Array): number {
    return this.largest(numerators.map((value, i) => value && Math.min(value / denominators[i], Number.MAX_VALUE)));
  }
}
