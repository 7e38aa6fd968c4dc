/**
 * The Golub-Kahan process (SIAM J. Numer. Anal. B 2, 1965) on the stacked matrix Ā = [A; λ I]:
 * β u ← Ā v - α u, then α v ← Ā* u - β v. Stacking, unlike the usual extra rotation, lets a damped run start from any x.
 */
import { InnerProduct } from '../../orthogonal/inner-product.js';
import { isFiniteScalar, isZero } from '../../scalar/arithmetic.js';
import { clear, copy, type LinearMap, type Space } from '../../space/space.js';

/** The problem of minimizing ‖b - A x‖² + λ² ‖x‖², where A leads from `domain` to `range`. */
export interface RectangularSystem<S, V> {
  readonly domain: Space<S, V>;
  readonly range: Space<S, V>;
  readonly apply: LinearMap<V>;
  readonly applyAdjoint: LinearMap<V>;
  readonly b: V;
  /** λ */
  readonly damp: number;
}

export class Bidiagonalization<S, V> {
  alpha: S;
  beta: S;
  /** The norm that the upper part of u had before it was divided by β. After `start` it is ‖b - A x‖. */
  upperNorm: S;
  v: V;
  private u: V;
  /** The part of u that faces λ I; null without damping. */
  private readonly lower: V | null;
  /** Each product is updated in place and then trades places with u or v, so that one vector is written, not two. */
  private readonly products: { range: V; domain: V };
  private readonly inner: { readonly range: InnerProduct<S, V>; readonly domain: InnerProduct<S, V> };
  private readonly lambda: S;

  constructor(private readonly system: RectangularSystem<S, V>) {
    const { domain, range, damp } = system;
    this.alpha = this.beta = this.upperNorm = domain.arithmetic.zero;
    this.lambda = domain.arithmetic.fromInput(damp);
    [this.u, this.v, this.lower] = [range.allocate(), domain.allocate(), damp > 0 ? domain.allocate() : null];
    this.products = { range: range.allocate(), domain: domain.allocate() };
    this.inner = { range: new InnerProduct(range, null), domain: new InnerProduct(domain, null) };
  }

  /** Starts from the true residual r̄ = [b - A x; -λ x], where null is x = 0. Then β = ‖r̄‖ and α β = ‖Ā* r̄‖. */
  start(x: V | null): void {
    const { domain, range, apply, b } = this.system;
    const { one, negate } = domain.arithmetic;
    const { u, lower } = this;
    if (x) {
      apply(x, u);
      range.combine([negate(one), one], [u, b], u);
      if (lower) domain.combine([negate(this.lambda)], [x], lower);
    } else {
      copy(range, b, u);
      if (lower) clear(domain, lower);
    }
    clear(domain, this.v);
    this.complete();
  }

  step(): void {
    const { domain, range, apply } = this.system;
    const { u, v, lower, products } = this;
    const minusAlpha = domain.arithmetic.negate(this.alpha);
    apply(v, products.range);
    range.combine([range.arithmetic.one, minusAlpha], [products.range, u], products.range);
    [this.u, products.range] = [products.range, u];
    if (lower) domain.combine([minusAlpha, this.lambda], [lower, v], lower);
    this.complete();
  }

  /** Normalizes u, and forms the next v. If β is zero, so is α; if β is not finite, neither is α. */
  private complete(): void {
    const { domain, range, applyAdjoint } = this.system;
    const { arithmetic } = domain;
    const { u, lower, products, inner } = this;
    const isDivisor = (norm: S) => isFiniteScalar(arithmetic, norm) && !isZero(arithmetic, norm);
    this.upperNorm = inner.range.norm(u);
    this.alpha = this.beta = lower ? arithmetic.hypot(this.upperNorm, inner.domain.norm(lower)) : this.upperNorm;
    if (!isDivisor(this.beta)) return;
    range.divide(u, this.beta);
    if (lower) domain.divide(lower, this.beta);
    const [v, before] = [products.domain, this.v];
    [this.v, products.domain] = [v, before];
    applyAdjoint(u, v);
    const coefficients = [arithmetic.one, arithmetic.negate(this.beta)];
    if (lower) domain.combine([...coefficients, this.lambda], [v, before, lower], v);
    else domain.combine(coefficients, [v, before], v);
    this.alpha = inner.domain.norm(v);
    if (isDivisor(this.alpha)) domain.divide(v, this.alpha);
  }
}
