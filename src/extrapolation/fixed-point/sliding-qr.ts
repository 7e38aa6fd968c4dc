/** A weighted QR factorization that gains columns on the right and loses them on the left. */
import { GivensRotation } from '../../orthogonal/givens.js';
import type { InnerProduct } from '../../orthogonal/inner-product.js';
import { solveUpper } from '../../orthogonal/triangular.js';
import { WeightedQr } from '../../orthogonal/weighted-qr.js';
import { isNegligible } from '../../scalar/arithmetic.js';
import { copy } from '../../space/space.js';

/** A column whose new part is within this many roundings of its norm adds noise, not information. */
const DEPENDENCE_ROUNDINGS = 2 ** 20;

export class SlidingQr<S, V> {
  private readonly qr: WeightedQr<S, V>;
  /** By columns. */
  private readonly R: S[][] = [];
  private readonly spare: V;

  constructor(private readonly inner: InnerProduct<S, V>) {
    // Gram-Schmidt is always done twice, since its test for a loss of orthogonality does not follow the rotations.
    this.qr = new WeightedQr(inner, 0);
    this.spare = inner.space.allocate();
  }

  get columns(): number {
    return this.R.length;
  }

  /** Adds a column, unless it depends on those held. */
  append(column: V): boolean {
    const { space } = this.inner;
    copy(space, column, this.qr.next);
    const { entries, norm, isIndependent } = this.qr.append();
    if (!isIndependent) return false;
    const isUseful = !isNegligible(space.arithmetic, entries[this.columns], norm, DEPENDENCE_ROUNDINGS);
    if (isUseful) this.R.push(entries);
    else this.qr.q.pop();
    return isUseful;
  }

  /** Without its first column R is Hessenberg, and rotations make it triangular again. */
  removeFirst(): void {
    this.R.shift();
    for (let j = 0; j < this.R.length; j++) this.rotate(j);
    this.qr.q.pop();
  }

  /** The γ that minimizes ‖z - Q R γ‖. */
  leastSquares(z: V): S[] {
    return solveUpper(this.inner.space.arithmetic, this.R, this.inner.dots(this.qr.q, z));
  }

  /** R ← G R and Q ← Q G*, for the rotation G of rows j and j + 1 that clears r_{j+1,j}. */
  private rotate(j: number): void {
    const { space } = this.inner;
    const { R, spare } = this;
    const { q } = this.qr;
    const rotation = new GivensRotation(space.arithmetic, R[j][j], R[j][j + 1]);
    for (const column of R.slice(j)) rotation.apply(column, j);
    R[j].pop();
    copy(space, q[j], spare);
    space.combine([rotation.cosine, rotation.sine], [q[j], q[j + 1]], q[j]);
    space.combine(
      [rotation.conjugateCosine, space.arithmetic.negate(rotation.conjugateSine)],
      [q[j + 1], spare],
      q[j + 1],
    );
  }
}
