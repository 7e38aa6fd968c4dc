import type { Arithmetic } from '../scalar/arithmetic.js';

/** The Givens rotation G = [c* s*; -s c] that takes (a, b) to (length, 0). It needs (a, b) ≠ 0. */
export class GivensRotation<S> {
  readonly length: S;
  readonly cosine: S;
  readonly sine: S;
  readonly conjugateCosine: S;
  readonly conjugateSine: S;

  constructor(
    private readonly arithmetic: Arithmetic<S>,
    a: S,
    b: S,
  ) {
    this.length = arithmetic.hypot(a, b);
    this.cosine = arithmetic.divide(a, this.length);
    this.sine = arithmetic.divide(b, this.length);
    this.conjugateCosine = arithmetic.conjugate(this.cosine);
    this.conjugateSine = arithmetic.conjugate(this.sine);
  }

  /** Applies G to entries i and i + 1 of `column`, in place. */
  apply(column: S[], i = 0): S[] {
    const { arithmetic, cosine, sine, conjugateCosine, conjugateSine } = this;
    const upper = column[i];
    const lower = column[i + 1];
    column[i] = arithmetic.add(arithmetic.multiply(conjugateCosine, upper), arithmetic.multiply(conjugateSine, lower));
    column[i + 1] = arithmetic.subtract(arithmetic.multiply(cosine, lower), arithmetic.multiply(sine, upper));
    return column;
  }
}
