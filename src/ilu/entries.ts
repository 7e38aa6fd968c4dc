/** The scalar steps of Gaussian elimination, on arrays of real or complex doubles. Only this file tells them apart. */
import { fromParts, imaginaryPart, realPart, type Vector } from '../sparse/vector.js';

export class Entries {
  private constructor(
    public re: Float64Array,
    public im: Float64Array | null,
  ) {}

  /** Shares the storage of `vector`. */
  static of(vector: Vector): Entries {
    return new Entries(realPart(vector), imaginaryPart(vector));
  }

  /** Zeros of the same field. */
  zeros(length: number): Entries {
    return new Entries(new Float64Array(length), this.im && new Float64Array(length));
  }

  get vector(): Vector {
    return fromParts(this.re, this.im);
  }

  /** |re| + |im| of entry p: within √2 of its modulus, with no square to overflow. */
  size(p: number): number {
    return this.im ? Math.abs(this.re[p]) + Math.abs(this.im[p]) : Math.abs(this.re[p]);
  }

  setReal(p: number, value: number): void {
    this.re[p] = value;
    if (this.im) this.im[p] = 0;
  }

  /** this[p] = x[q] */
  set(p: number, x: Entries, q: number): void {
    this.re[p] = x.re[q];
    if (this.im && x.im) this.im[p] = x.im[q];
  }

  /**
   * this[targets[r]] -= this[q] · y[r], for r from start up to end; no target is q. Lists in `wereZero` the targets
   * whose real part was zero before, and returns how many they are. This is the inner loop of elimination.
   */
  subtractMultiple(
    q: number,
    y: Entries,
    targets: Int32Array,
    start: number,
    end: number,
    wereZero: Int32Array,
  ): number {
    const { re, im } = this;
    const { re: yRe, im: yIm } = y;
    const a = re[q];
    let count = 0;
    if (im && yIm) {
      const b = im[q];
      for (let r = start; r < end; r++) {
        const target = targets[r];
        const old = re[target];
        const c = yRe[r];
        const d = yIm[r];
        re[target] = old - (a * c - b * d);
        im[target] -= a * d + b * c;
        if (old === 0) wereZero[count++] = target;
      }
      return count;
    }
    for (let r = start; r < end; r++) {
      const target = targets[r];
      const old = re[target];
      re[target] = old - a * yRe[r];
      if (old === 0) wereZero[count++] = target;
    }
    return count;
  }

  /** this[p] /= x[q] */
  divide(p: number, x: Entries, q: number): void {
    if (!this.im || !x.im) {
      this.re[p] /= x.re[q];
      return;
    }
    // The divisor is scaled first, so that its square stays in range.
    const scale = x.size(q);
    const c = x.re[q] / scale;
    const d = x.im[q] / scale;
    const denominator = (c * c + d * d) * scale;
    const a = this.re[p];
    const b = this.im[p];
    this.re[p] = (a * c + b * d) / denominator;
    this.im[p] = (b * c - a * d) / denominator;
  }
}
