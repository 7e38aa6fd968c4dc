/**
 * The weighted QR factorization (Sidi 2017, Theorem 1), grown a column at a time: Q* M Q = I.
 *
 * Classical Gram-Schmidt needs one block of inner products and one update for a column, but may lose orthogonality.
 * The loss is measured by one more inner product, with a fixed combination of all earlier columns, and another pass
 * is made only when it is real. M is applied once for a column and once for each pass: twice as a rule.
 *
 * A caller who can guess most of a column's projection may have the guess subtracted first. If the inner products then
 * show that what is left lies well away from the earlier columns, it is stored as it is, and the update is saved. The
 * stored columns are then W = Q S for a well-conditioned triangular S, and R is the same as before.
 */
import { type Arithmetic, euclideanNorm, isFiniteScalar, isNegligible } from '../scalar/arithmetic.js';
import { copy, type Space } from '../space/space.js';
import type { InnerProduct } from './inner-product.js';
import { SkewFactor } from './skew-factor.js';

/** What is left of a column that lies in the span of Q, in roundings of its norm. */
const DEPENDENCE_ROUNDINGS = 4;
/** Two passes are enough unless the column is all but dependent, when the loss that Q is allowed shows. */
const MAX_PASSES = 3;
/** A guess saves one pass over the vectors for k² scalar operations, so it pays only if they are this long. */
const LEAST_DIMENSION_TO_GUESS = 2048;
const LEAST_ROWS_PER_COLUMN = 32;

export interface Guess<S> {
  /** The expected r_0k, ..., r_{k-1,k}; or the number of latest columns onto which to project. */
  readonly projection: readonly S[] | number;
  /** The largest norm allowed for the new column of S⁻¹. Rounding errors in R may grow by its square. */
  readonly maxGrowth: number;
}

export interface QrColumn<S> {
  /** r_0k, ..., r_kk */
  readonly entries: S[];
  /** The norm of the column that came in. */
  readonly norm: S;
  /** False where r_kk is at the level of rounding, or is not finite. Q has then not grown. */
  readonly isIndependent: boolean;
}

/** A column of R, and the norm and the column of S of what is left in `next`. */
interface Remainder<S> {
  readonly entries: S[];
  readonly length: S;
  readonly skewColumn: readonly S[] | null;
}

export class WeightedQr<S, V> {
  /** The columns so far: Q, unless a guess was used, and then W. */
  readonly q: V[] = [];
  private readonly space: Space<S, V>;
  private readonly storage: V[] = [];
  private readonly skew: SkewFactor<S>;
  /** Σ σ_i q_i over the first `probed` columns, for irregular σ_i near ±1: <probe, a> has the size of Q* M a. */
  private readonly probe: V;
  private probed = 0;

  /** `allowedLoss` is how far a column may be from orthogonal to the others, in roundings. */
  constructor(
    private readonly inner: InnerProduct<S, V>,
    private readonly allowedLoss: number,
  ) {
    this.space = inner.space;
    this.skew = new SkewFactor(this.space.arithmetic);
    this.probe = this.space.allocate();
  }

  /** The vector into which the caller may write a column before `append`. */
  get next(): V {
    this.storage[this.q.length] ??= this.space.allocate();
    return this.storage[this.q.length];
  }

  /** Whether `append` would use a guess. */
  get takesGuess(): boolean {
    const count = this.q.length;
    return count > 0 && this.space.dimension >= Math.max(LEAST_DIMENSION_TO_GUESS, LEAST_ROWS_PER_COLUMN * count);
  }

  /** Orthonormalizes `column` against Q. Unless it is `next`, it is left as it is. */
  append(column: V = this.next, guess?: Guess<S>): QrColumn<S> {
    const { space, q, next } = this;
    const { arithmetic } = space;
    const { entries, length, skewColumn } =
      guess && this.takesGuess ? this.tryGuess(column, guess) : this.orthogonalize(column);
    const [diagonal, norm] = [entries[q.length], euclideanNorm(arithmetic, entries)];
    const isIndependent =
      q.length < space.dimension &&
      isFiniteScalar(arithmetic, norm) &&
      !isNegligible(arithmetic, diagonal, norm, DEPENDENCE_ROUNDINGS);
    if (isIndependent) {
      space.divide(next, length);
      q.push(next);
      this.skew.columns.push(skewColumn);
    }
    return { entries, norm, isIndependent };
  }

  /** out = Q r, over the coordinates given. */
  combine(r: readonly S[], out: V): void {
    this.space.combine(this.skew.solve([...r]), this.q, out);
  }

  /** Starts again with no columns, in the same storage. */
  reset(): void {
    this.q.length = this.skew.columns.length = this.probed = 0;
  }

  private orthogonalize(a: V): Remainder<S> {
    const { inner, q, next, skew } = this;
    if (q.length === 0) {
      if (a !== next) copy(this.space, a, next);
      const length = inner.norm(next);
      return { entries: [length], length, skewColumn: null };
    }
    const r = skew.solveAdjoint(inner.dots(q, a));
    this.subtract(skew.solve(r.slice()), a);
    return this.refine(r);
  }

  private tryGuess(a: V, { projection, maxGrowth }: Guess<S>): Remainder<S> {
    const { space, inner, q, next, skew } = this;
    const { arithmetic } = space;
    const guessed = typeof projection === 'number' ? inner.dots(q.slice(-projection), a) : skew.solve([...projection]);
    this.subtract(guessed, a);
    const products = inner.dots([...q, next], next);
    const length = inner.normFromSquare(next, products.pop() as S);
    const s = skew.solveAdjoint(products);
    const t = skew.solve(s.slice());
    const r = skew.addProduct(guessed, s.slice());

    // next / length = Q s / length + sine · q_k, and the new column of S⁻¹ is (-t / length, 1) / sine.
    const skewColumn = s.map((entry) => arithmetic.divide(entry, length));
    const squaredSine = arithmetic.subtract(arithmetic.one, sumOfSquares(arithmetic, skewColumn));
    const spread = sumOfSquares(
      arithmetic,
      t.map((entry) => arithmetic.divide(entry, length)),
    );
    if (1 + arithmetic.real(spread) <= maxGrowth * maxGrowth * arithmetic.real(squaredSine)) {
      const sine = arithmetic.sqrt(squaredSine);
      skewColumn.push(sine);
      r.push(arithmetic.multiply(sine, length));
      return { entries: r, length, skewColumn };
    }
    this.subtract(t, next);
    return this.refine(r);
  }

  /** After a first pass, which took Q r from the column and left the rest in `next`. */
  private refine(r: S[]): Remainder<S> {
    const { space, inner, q, next, skew } = this;
    const { arithmetic } = space;
    this.extendProbe();
    for (let passes = 1, log2Before = Infinity; ; passes++) {
      const image = inner.weigh(next);
      const [square, overlap] = space.dots([next, this.probe], image);
      const length = inner.normFromSquare(next, square);
      // Another pass is of use only if this one removed most of what it found.
      const log2After = arithmetic.log2Abs(length);
      const isSettled = passes === MAX_PASSES || !(log2After < log2Before - 1);
      if (isSettled || isNegligible(arithmetic, overlap, length, this.allowedLoss)) {
        r.push(length);
        return { entries: r, length, skewColumn: null };
      }
      const refinement = skew.solveAdjoint(space.dots(q, image));
      for (let i = 0; i < r.length; i++) r[i] = arithmetic.add(r[i], refinement[i]);
      this.subtract(skew.solve(refinement), next);
      log2Before = log2After;
    }
  }

  /** next = a - Σ t_i w_i over the last columns. Spreading the arrays instead would add a tenth to a small solve. */
  private subtract(t: readonly S[], a: V): void {
    const { space, q } = this;
    const coefficients = new Array<S>(t.length + 1);
    const vectors = new Array<V>(t.length + 1);
    coefficients[0] = space.arithmetic.one;
    vectors[0] = a;
    for (let i = 0; i < t.length; i++) {
      coefficients[i + 1] = space.arithmetic.negate(t[i]);
      vectors[i + 1] = q[q.length - t.length + i];
    }
    space.combine(coefficients, vectors, this.next);
  }

  private extendProbe(): void {
    const { space, q, probe } = this;
    const [coefficients, vectors] = this.probed > 0 ? [[space.arithmetic.one], [probe]] : [[], []];
    for (; this.probed < q.length; this.probed++) {
      coefficients.push(space.arithmetic.from(irregularFactor(this.probed)));
      vectors.push(q[this.probed]);
    }
    space.combine(coefficients, vectors, probe);
  }
}

function sumOfSquares<S>(arithmetic: Arithmetic<S>, entries: readonly S[]): S {
  let total = arithmetic.zero;
  for (const entry of entries) total = arithmetic.add(total, arithmetic.multiply(arithmetic.conjugate(entry), entry));
  return total;
}

/** A hash of k, with a magnitude between 1/2 and 3/2: no regular pattern of losses cancels against it. */
export function irregularFactor(k: number): number {
  const mixed = Math.imul(k + 1, 0x9e3779b9);
  const uniform = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) / 2 ** 31;
  return uniform + (uniform < 0 ? -0.5 : 0.5);
}
