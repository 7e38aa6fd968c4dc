/** Step 1 of the unified algorithm (Sidi 2017, Table 1): u_i = x_{i+1} - x_i, and U_k = Q_k R_k. */
import type { InnerProduct } from '../orthogonal/inner-product.js';
import { solveUpper } from '../orthogonal/triangular.js';
import { WeightedQr } from '../orthogonal/weighted-qr.js';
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

  get Q(): readonly V[] {
    return this.qr.q;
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
      this.factorDifference(this.reach);
    }
    if (this.isFinite) copy(space, x, this.last);
  }

  /** Starts a new sequence in the same storage. */
  reset(): void {
    this.qr.reset();
    this.R.length = 0;
    this.scales.length = 0;
    this.reach = null;
    this.isDependent = false;
    this.isFinite = true;
  }

  private factorDifference(reach: S): void {
    const { arithmetic } = this.space;
    const { entries, norm, isIndependent } = this.qr.append();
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
