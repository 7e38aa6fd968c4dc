/** Step 1 of the unified algorithm (Sidi 2017, Table 1): u_i = x_{i+1} - x_i, and U_k = Q_k R_k. */
import type { InnerProduct } from '../orthogonal/inner-product.js';
import { multiplyUpper, solveUpper, solveUpperAdjoint } from '../orthogonal/triangular.js';
import { type Guess, type QrColumn, WeightedQr } from '../orthogonal/weighted-qr.js';
import { euclideanNorm, isFiniteScalar, isNegligible } from '../scalar/arithmetic.js';
import { copy, type Space, subtract } from '../space/space.js';

/** In roundings. Differences are nearly dependent by nature, so this asks for the second pass almost always. */
const ALLOWED_LOSS = 4;
/** What is left of U_k c where the differences are dependent, in roundings of its terms. */
const DEPENDENCE_ROUNDINGS = 1;
/**
 * A difference carries the rounding of its iterates, which may be far larger than it is. But a large entry that
 * stays constant carries none, so no more than this many bits are put down to the iterates.
 */
const MAX_CANCELLED_BITS = 10;
/** With a guess, R is that of an inner product within about 2^-37 of the true one. No minimum moves by more. */
const MAX_GROWTH = 2 ** 8;

/** The factored differences of a sequence, in k + 4 vectors. It ignores what comes after k0. */
export class Differences<S, V> {
  readonly space: Space<S, V>;
  readonly x0: V;
  /** R_k, by columns. */
  readonly R: S[][] = [];
  /** The c with c_k = 1 that minimizes the norm of U_k c, which is then r_kk. */
  c: S[] = [];
  /** The size of the terms of U_k c: a rounding of this is the uncertainty of r_kk. */
  cancelled: S;
  /** Whether u_k depends on the differences before it, to working precision: k = k0. */
  isDependent = false;
  /** False if the last difference or its factorization was not finite. That iterate is then left out. */
  isFinite = true;
  private readonly qr: WeightedQr<S, V>;
  private readonly last: V;
  /** For each u_i, the size that its rounding error is relative to. */
  private readonly scales: S[] = [];
  /** A bound on the norms of the iterates; null before x_0. */
  private reach: S | null = null;
  /** The longest result of `adjointSolution` so far. */
  private y: S[] = [];

  constructor(private readonly inner: InnerProduct<S, V>) {
    this.space = inner.space;
    this.qr = new WeightedQr(inner, ALLOWED_LOSS);
    this.x0 = this.space.allocate();
    this.last = this.space.allocate();
    this.cancelled = this.space.arithmetic.zero;
  }

  /** The k of U_k, which x_0, ..., x_{k+1} give: -1 until there are two iterates. */
  get order(): number {
    return this.R.length - 1;
  }

  /** Orthonormal, where the iterates came by `push`. */
  get Q(): readonly V[] {
    return this.qr.q;
  }

  /** y = r_00 R_k^-* e. Its norm is r_00 over the least residual of order k. */
  adjointSolution(k: number): S[] {
    const { space, R, y } = this;
    if (y.length <= k) this.y = solveUpperAdjoint(space.arithmetic, R, new Array<S>(k + 1).fill(R[0][0]), y);
    return this.y.slice(0, k + 1);
  }

  /** Takes the next iterate, and keeps no reference to it. */
  push(x: V): void {
    const { space } = this;
    if (this.isDependent) return;
    if (this.reach === null) {
      this.reach = this.inner.norm(x);
      copy(space, x, this.x0);
    } else {
      subtract(space, x, this.last, this.qr.next);
      this.record(this.qr.append(), this.reach);
    }
    if (this.isFinite) copy(space, x, this.last);
  }

  /**
   * Takes the next difference of a linear iteration, u_{k+1} = T u_k, in place of the iterates: `x0` is then not set.
   * It keeps no reference to u.
   */
  pushDifference(u: V): void {
    if (this.isDependent) return;
    const column = this.qr.append(u, this.qr.takesGuess ? this.guessNextColumn() : undefined);
    this.record(column, this.reach ?? this.space.arithmetic.zero);
  }

  /** out = Q η */
  combine(eta: readonly S[], out: V): void {
    this.qr.combine(eta, out);
  }

  /** Starts a new sequence in the same storage. */
  reset(): void {
    this.qr.reset();
    this.R.length = 0;
    this.scales.length = 0;
    this.y = [];
    this.reach = null;
    this.isDependent = false;
    this.isFinite = true;
  }

  /**
   * With p(z) = Σ c_i z^i, U_k c = p(T) u_0 = r_kk q_k. So (T - θ) p(T) u_0 is u_{k+1} less a known combination of U_k, and
   * is as small as r_kk: subtracting that combination does the work of a first pass. θ is the mean of the zeros of p.
   */
  private guessNextColumn(): Guess<S> {
    const { c, order: k } = this;
    if (k === 0) return { projection: 1, maxGrowth: MAX_GROWTH };
    const { arithmetic } = this.space;
    const theta = arithmetic.divide(c[k - 1], arithmetic.from(-k));
    const combination = c.map((entry, i) =>
      arithmetic.subtract(arithmetic.multiply(theta, entry), c[i - 1] ?? arithmetic.zero),
    );
    return { projection: multiplyUpper(arithmetic, this.R, combination), maxGrowth: MAX_GROWTH };
  }

  private record({ entries, norm, isIndependent }: QrColumn<S>, reach: S): void {
    const { arithmetic } = this.space;
    this.isFinite = isFiniteScalar(arithmetic, norm);
    if (!this.isFinite) return;
    const k = this.R.length;
    this.R.push(entries);
    this.reach = arithmetic.add(reach, norm);
    const cap = arithmetic.ldexp(norm, MAX_CANCELLED_BITS);
    this.scales.push(arithmetic.log2Abs(this.reach) < arithmetic.log2Abs(cap) ? this.reach : cap);

    // R_{k-1} c' = -ρ_k
    const minusRho = entries.slice(0, k).map((entry) => arithmetic.negate(entry));
    this.c = [...solveUpper(arithmetic, this.R, minusRho), arithmetic.one];
    this.cancelled = euclideanNorm(
      arithmetic,
      this.c.map((entry, i) => arithmetic.multiply(entry, this.scales[i])),
    );
    this.isDependent = !isIndependent || isNegligible(arithmetic, entries[k], this.cancelled, DEPENDENCE_ROUNDINGS);
  }
}
