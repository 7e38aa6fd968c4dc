/** Sums of products, accumulated exactly and rounded once. Every multiprecision kernel is a loop around one. */
import type { Sum } from '../arithmetic.js';
import { type Float, ONE, round, shiftOf, WORD, ZERO } from './float.js';

/** Terms are gathered by exponent, so that entries of any range of sizes cost no shifts until the end. */
export class RealSum implements Sum<Float> {
  /** `slots[i]` totals the terms with the exponent `origin + i`. Only those from `low` to `high` are in use. */
  private slots: (bigint | null)[] = new Array(64).fill(null);
  private origin = 0;
  private low = 0;
  private high = -1;
  /** A total this many words above a slot cannot feel it. */
  private readonly reach: number;
  private readonly ample: bigint;

  constructor(private readonly bits: number) {
    this.reach = Math.ceil((3 * Math.max(bits, 53)) / WORD) + 5;
    this.ample = 1n << BigInt(this.reach * WORD);
  }

  add(a: Float): void {
    if (a !== ZERO) this.addTerm(a.m, a.e);
  }

  addProduct(a: Float, b: Float): void {
    if (a !== ZERO && b !== ZERO) this.addTerm(a === ONE ? b.m : a.m * b.m, a.e + b.e);
  }

  addConjugateProduct(a: Float, b: Float): void {
    this.addProduct(a, b);
  }

  subtractProduct(a: Float, b: Float): void {
    if (a === ZERO || b === ZERO) return;
    const i = this.slotOf(a.e + b.e);
    this.slots[i] = (this.slots[i] ?? 0n) - a.m * b.m;
  }

  take(): Float {
    const { slots, low, high } = this;
    if (high < low) return ZERO;
    let total = slots[high] as bigint;
    let at = high;
    slots[high] = null;
    for (let i = high - 1; i >= low; i--) {
      const slot = slots[i];
      if (slot === null) continue;
      slots[i] = null;
      if (high - i > this.reach && this.outweighs(total, at - i)) continue;
      total = total === 0n ? slot : (total << shiftOf((at - i) * WORD)) + slot;
      at = i;
    }
    this.high = low - 1;
    return round(total, this.origin + at, this.bits);
  }

  private outweighs(total: bigint, gap: number): boolean {
    return total !== 0n && (gap > this.reach || total > this.ample || -total > this.ample);
  }

  private addTerm(m: bigint, e: number): void {
    const i = this.slotOf(e);
    const slot = this.slots[i];
    this.slots[i] = slot === null ? m : slot + m;
  }

  private slotOf(e: number): number {
    const i = e - this.origin;
    if (i >= this.low && i <= this.high) return i;
    if (this.high < this.low) {
      this.low = this.high = this.slots.length >> 1;
      this.origin = e - this.low;
      return this.low;
    }
    if (i < 0 || i >= this.slots.length) {
      this.widen();
      return this.slotOf(e);
    }
    if (i < this.low) this.low = i;
    else this.high = i;
    return i;
  }

  private widen(): void {
    const added = this.slots.length;
    const empty = new Array<null>(added).fill(null);
    this.slots = [...empty, ...this.slots, ...empty];
    this.origin -= added;
    this.low += added;
    this.high += added;
  }
}

export interface ComplexFloat {
  readonly re: Float;
  readonly im: Float;
}

export class ComplexSum implements Sum<ComplexFloat> {
  private readonly re: RealSum;
  private readonly im: RealSum;

  constructor(bits: number) {
    this.re = new RealSum(bits);
    this.im = new RealSum(bits);
  }

  add(a: ComplexFloat): void {
    this.re.add(a.re);
    this.im.add(a.im);
  }

  addProduct(a: ComplexFloat, b: ComplexFloat): void {
    this.re.addProduct(a.re, b.re);
    this.re.subtractProduct(a.im, b.im);
    this.im.addProduct(a.re, b.im);
    this.im.addProduct(a.im, b.re);
  }

  addConjugateProduct(a: ComplexFloat, b: ComplexFloat): void {
    this.re.addProduct(a.re, b.re);
    this.re.addProduct(a.im, b.im);
    if (a === b) return;
    this.im.addProduct(a.re, b.im);
    this.im.subtractProduct(a.im, b.re);
  }

  take(): ComplexFloat {
    return { re: this.re.take(), im: this.im.take() };
  }
}
