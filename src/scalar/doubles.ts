/** Real and complex arithmetic in double precision. */

import type { Arithmetic, Sum } from './arithmetic.js';
import { hypot, ldexp, log2 } from './elementary.js';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Adds its terms in the order in which they come. */
class RunningSum<S> implements Sum<S> {
  private total: S;

  constructor(private readonly arithmetic: Arithmetic<S>) {
    this.total = arithmetic.zero;
  }

  add(a: S): void {
    this.total = this.arithmetic.add(this.total, a);
  }

  addProduct(a: S, b: S): void {
    this.add(this.arithmetic.multiply(a, b));
  }

  addConjugateProduct(a: S, b: S): void {
    this.addProduct(this.arithmetic.conjugate(a), b);
  }

  take(): S {
    const { total } = this;
    this.total = this.arithmetic.zero;
    return total;
  }
}

export const realDoubles: Arithmetic<number> = {
  bits: 53,
  zero: 0,
  one: 1,
  from: (re) => re,
  fromInput: (re) => re,
  toDecimal: (a) => ({ re: String(a), im: '0' }),
  real: (a) => a,
  imaginary: () => 0,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
  conjugate: (a) => a,
  abs: (a) => Math.abs(a),
  hypot,
  sqrt: (a) => Math.sqrt(a),
  sign: (a) => Math.sign(a),
  ldexp,
  log2Abs: (a) => log2(Math.abs(a)),
  createSum: () => new RunningSum(realDoubles),
};

/** Smith's division, which never squares the divisor. */
function divideComplex(a: Complex, b: Complex): Complex {
  if (Math.abs(b.re) >= Math.abs(b.im)) {
    const ratio = b.im / b.re;
    const denominator = b.re + b.im * ratio;
    return { re: (a.re + a.im * ratio) / denominator, im: (a.im - a.re * ratio) / denominator };
  }
  const ratio = b.re / b.im;
  const denominator = b.re * ratio + b.im;
  return { re: (a.re * ratio + a.im) / denominator, im: (a.im * ratio - a.re) / denominator };
}

export const complexDoubles: Arithmetic<Complex> = {
  bits: 53,
  zero: { re: 0, im: 0 },
  one: { re: 1, im: 0 },
  from: (re, im = 0) => ({ re, im }),
  fromInput: (re, im = 0) => ({ re, im }),
  toDecimal: (a) => ({ re: String(a.re), im: String(a.im) }),
  real: (a) => a.re,
  imaginary: (a) => a.im,
  add: (a, b) => ({ re: a.re + b.re, im: a.im + b.im }),
  subtract: (a, b) => ({ re: a.re - b.re, im: a.im - b.im }),
  multiply: (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }),
  divide: divideComplex,
  negate: (a) => ({ re: -a.re, im: -a.im }),
  conjugate: (a) => ({ re: a.re, im: -a.im }),
  abs: (a) => ({ re: hypot(a.re, a.im), im: 0 }),
  hypot: (a, b) => ({ re: hypot(hypot(a.re, a.im), hypot(b.re, b.im)), im: 0 }),
  sqrt: (a) => ({ re: Math.sqrt(a.re), im: 0 }),
  sign: (a) => Math.sign(a.re),
  ldexp: (a, exponent) => ({ re: ldexp(a.re, exponent), im: ldexp(a.im, exponent) }),
  log2Abs: (a) => log2(hypot(a.re, a.im)),
  createSum: () => new RunningSum(complexDoubles),
};
