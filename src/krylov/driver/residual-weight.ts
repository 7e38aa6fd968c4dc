import { InnerProduct } from '../../orthogonal/inner-product.js';
import { hypot } from '../../scalar/elementary.js';
import type { Space } from '../../space/space.js';
import { imaginaryPart, realPart, type Vector, zeroVector } from '../../sparse/vector.js';

/** Keeps the weight positive definite where the residual has zeros. */
const LEAST_WEIGHT = 1e-10;

/** The diagonal weight max(|r_i| / max |r|, 1e-10), which stresses the equations that are furthest from solved. */
export class ResidualWeight<S, V> {
  readonly inner: InnerProduct<S, V>;
  private readonly diagonal: V;
  private readonly buffer: Vector;

  constructor(private readonly space: Space<S, V>) {
    this.diagonal = space.allocate();
    this.buffer = zeroVector((space.part?.space ?? space).dimension, space.field);
    this.inner = new InnerProduct(space, (z, out) => space.multiplyEntries(this.diagonal, z, out));
  }

  /** Takes the weight from a finite, nonzero residual. */
  renew(residual: V): void {
    const { space, diagonal } = this;
    const entries = space.read(residual, this.buffer);
    const [sizes, im] = [realPart(entries), imaginaryPart(entries)];
    for (let i = 0; i < sizes.length; i++) sizes[i] = im ? hypot(sizes[i], im[i]) : Math.abs(sizes[i]);
    space.write(sizes, diagonal);
    const largest = space.arithmetic.real(space.largestPart(diagonal));
    for (let i = 0; i < sizes.length; i++) sizes[i] = Math.max(sizes[i] / largest, LEAST_WEIGHT);
    space.write(sizes, diagonal);
  }
}
