/**
 * The weighted Arnoldi process (Essai, Numer. Algorithms 18, 1998): A V_k = V_{k+1} H_k with V* M V = I.
 * It is the weighted QR factorization of [r_0, A v_0, A v_1, ...].
 *
 * With `NEARLY_ORTHOGONAL` the basis is W = V S for a well-conditioned triangular S, and A W_k = V_{k+1} H_k. FOM and
 * GMRES read their iterates off this H in the same way, and a step often needs one pass over the basis instead of two.
 */
import type { InnerProduct } from '../../orthogonal/inner-product.js';
import { type Guess, type QrColumn, WeightedQr } from '../../orthogonal/weighted-qr.js';
import { copy, type LinearMap } from '../../space/space.js';

/** In roundings. The iterates feel a loss of orthogonality in proportion: in doubles, this is about 1e-11. */
export const ALLOWED_LOSS = 2 ** 16;

/** As in the Lanczos process, A w_k lies mostly along w_k and w_{k-1} unless A is far from normal. */
export const NEARLY_ORTHOGONAL: Guess<never> = { projection: 2, maxGrowth: 4 };

export class Arnoldi<S, V> {
  private readonly qr: WeightedQr<S, V>;

  constructor(
    private readonly inner: InnerProduct<S, V>,
    private readonly apply: LinearMap<V>,
    allowedLoss = ALLOWED_LOSS,
  ) {
    this.qr = new WeightedQr(inner, allowedLoss);
  }

  /** v_0, v_1, ... */
  get basis(): readonly V[] {
    return this.qr.q;
  }

  /** Starts again from r_0 = β v_0, and returns β. There is no step to take unless β is finite and positive. */
  start(residual: V): S {
    this.qr.reset();
    copy(this.inner.space, residual, this.qr.next);
    return this.qr.append().norm;
  }

  /** The next column of H. If it is not independent the Krylov space is invariant (k = k0), and the process is over. */
  step(guess?: Guess<S>): QrColumn<S> {
    const { qr } = this;
    this.apply(qr.q[qr.q.length - 1], qr.next);
    return qr.append(qr.next, guess);
  }
}
