/**
 * The weighted QR factorization (Sidi 2017, Theorem 1), grown a column at a time: Q* M Q = I.
 *
 * Classical Gram-Schmidt needs one block of inner products and one update for a column, but may lose orthogonality.
 * The loss is measured by one more inner product, with a fixed combination of all earlier columns, and another pass
 * is made only when it is real. M is applied once for a column and once for each pass: twice as a rule.
 */
import { euclideanNorm, isFiniteScalar, isNegligible } from '../scalar/arithmetic.js';
import type { Space } from '../space/space.js';
import type { InnerProduct } from './inner-product.js';

/** What is left of a column that lies in the span of Q, in roundings of its norm. */
const DEPENDENCE_ROUNDINGS = 4;
/** Two passes are enough unless the column is all but dependent, when the loss that Q is allowed shows. */
const MAX_PASSES = 3;

export interface QrColumn<S> {
  /** r_0k, ..., r_kk */
  readonly entries: S[];
  /** The norm of the column that came in. */
  readonly norm: S;
  /** False where r_kk is at the level of rounding, or is not finite. Q has then not grown. */
  readonly isIndependent: boolean;
}

export class WeightedQr<S, V> {
  /** The orthonormal columns so far. */
  readonly q: V[] = [];
  private readonly space: Space<S, V>;
  private readonly storage: V[] = [];
  /** Σ σ_i q_i for irregular σ_i near ±1, so that <probe, a> has the size of Q* M a. */
  private readonly probe: V;

  /** `allowedLoss` is how far a column may be from orthogonal to the others, in roundings. */
  constructor(
    private readonly inner: InnerProduct<S, V>,
    private readonly allowedLoss: number,
  ) {
    this.space = inner.space;
    this.probe = this.space.allocate();
  }

  /** The vector into which the caller writes a column before `append`. */
  get next(): V {
    this.storage[this.q.length] ??= this.space.allocate();
    return this.storage[this.q.length];
  }

  /** Orthonormalizes `next` against Q. */
  append(): QrColumn<S> {
    const { space, q, next } = this;
    const { arithmetic } = space;
    const entries = q.length === 0 ? [this.inner.norm(next)] : this.orthogonalize(next);
    const [diagonal, norm] = [entries[q.length], euclideanNorm(arithmetic, entries)];
    const isIndependent =
      q.length < space.dimension &&
      isFiniteScalar(arithmetic, norm) &&
      !isNegligible(arithmetic, diagonal, norm, DEPENDENCE_ROUNDINGS);
    if (isIndependent) {
      space.divide(next, diagonal);
      q.push(next);
    }
    return { entries, norm, isIndependent };
  }

  /** Starts again with no columns, in the same storage. */
  reset(): void {
    this.q.length = 0;
  }

  private orthogonalize(a: V): S[] {
    const { space, inner, q } = this;
    const { arithmetic } = space;
    let r = inner.dots(q, a);
    this.subtractProjection(r, a);
    this.addLastColumnToProbe();
    for (let passes = 1, log2Before = Infinity; ; passes++) {
      const image = inner.weigh(a);
      const [square, overlap] = space.dots([a, this.probe], image);
      const remainder = inner.normFromSquare(a, square);
      // Another pass is of use only if this one removed most of what it found.
      const log2After = arithmetic.log2Abs(remainder);
      const isSettled = passes === MAX_PASSES || !(log2After < log2Before - 1);
      if (isSettled || isNegligible(arithmetic, overlap, remainder, this.allowedLoss)) {
        r.push(remainder);
        return r;
      }
      const refinement = space.dots(q, image);
      this.subtractProjection(refinement, a);
      r = r.map((entry, i) => arithmetic.add(entry, refinement[i]));
      log2Before = log2After;
    }
  }

  /** a ← a - Q r. Spreading the arrays instead would add a tenth to a small solve. */
  private subtractProjection(r: readonly S[], a: V): void {
    const { arithmetic } = this.space;
    const coefficients = new Array<S>(r.length + 1);
    const vectors = new Array<V>(r.length + 1);
    coefficients[0] = arithmetic.one;
    vectors[0] = a;
    for (let i = 0; i < r.length; i++) {
      coefficients[i + 1] = arithmetic.negate(r[i]);
      vectors[i + 1] = this.q[i];
    }
    this.space.combine(coefficients, vectors, a);
  }

  private addLastColumnToProbe(): void {
    const { space, q, probe } = this;
    const k = q.length - 1;
    const sigma = space.arithmetic.from(irregularFactor(k));
    if (k === 0) space.combine([sigma], [q[0]], probe);
    else space.combine([space.arithmetic.one, sigma], [probe, q[k]], probe);
  }
}

/** A hash of k, with a magnitude between 1/2 and 3/2: no regular pattern of losses cancels against it. */
export function irregularFactor(k: number): number {
  const mixed = Math.imul(k + 1, 0x9e3779b9);
  const uniform = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) / 2 ** 31;
  return uniform + (uniform < 0 ? -0.5 : 0.5);
}
