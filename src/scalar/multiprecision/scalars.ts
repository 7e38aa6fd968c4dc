/** Real and complex arithmetic at any precision. Nothing overflows, so there is no infinity and no NaN. */
import type { Arithmetic } from '../arithmetic.js';
import { fromShortestDecimal, type Inputs, toDecimal } from './decimal.js';
import { type ComplexFloat, ComplexSum, RealSum } from './exact-sum.js';
import {
  divide,
  type Float,
  fromDouble,
  log2Abs,
  negate,
  ONE,
  round,
  scaled,
  sqrt,
  toDouble,
  WORD,
  ZERO,
} from './float.js';

export interface BigArithmetic<S> extends Arithmetic<S> {
  /** What `fromInput` takes a double for. */
  readonly inputs: Inputs;
  /** The real part, and then the imaginary part in a complex arithmetic. */
  partsOf(a: S): readonly Float[];
  fromParts(re: Float, im: Float): S;
  /** The larger of |re| and |im|. */
  largerPart(a: S): S;
}

export function bigFloats(isComplex: boolean, bits: number, inputs?: Inputs): BigArithmetic<unknown> {
  return isComplex ? complexFloats(bits, inputs) : realFloats(bits, inputs);
}

export function realFloats(bits: number, inputs: Inputs = 'binary'): BigArithmetic<Float> {
  const sum = new RealSum(bits);
  const add = (a: Float, b: Float) => {
    sum.add(a);
    sum.add(b);
    return sum.take();
  };
  const abs = (a: Float) => (a.m < 0n ? negate(a) : a);
  return {
    bits,
    zero: ZERO,
    one: ONE,
    from: (re) => fromDouble(re),
    fromInput: (re) => (inputs === 'decimal' ? fromShortestDecimal(re, bits) : fromDouble(re)),
    toDecimal: (a) => ({ re: toDecimal(a, bits), im: '0' }),
    real: toDouble,
    imaginary: () => 0,
    add,
    subtract: (a, b) => add(a, negate(b)),
    multiply: (a, b) => round(a.m * b.m, a.e + b.e, bits),
    divide: (a, b) => divide(a, b, bits),
    negate,
    conjugate: (a) => a,
    abs,
    hypot: (a, b) => sqrt(sumOfSquares(sum, [a, b]), bits),
    sqrt: (a) => sqrt(a, bits),
    sign: (a) => (a === ZERO ? 0 : a.m < 0n ? -1 : 1),
    ldexp: (a, exponent) => (a === ZERO ? a : scaled(a.m, a.e * WORD + exponent)),
    log2Abs,
    inputs,
    isUnbounded: true,
    partsOf: (a) => [a],
    fromParts: (re) => re,
    createSum: () => new RealSum(bits),
    largerPart: abs,
  };
}

function sumOfSquares(sum: RealSum, terms: readonly Float[]): Float {
  for (const term of terms) sum.addProduct(term, term);
  return sum.take();
}

export function complexFloats(bits: number, inputs: Inputs = 'binary'): BigArithmetic<ComplexFloat> {
  const real = realFloats(bits, inputs);
  const [squares, sum] = [new RealSum(bits), new ComplexSum(bits)];
  const lift = (re: Float) => ({ re, im: ZERO });
  const norm = (...parts: Float[]) => lift(sqrt(sumOfSquares(squares, parts), bits));
  const divideByReal = (a: ComplexFloat, b: Float) => ({ re: real.divide(a.re, b), im: real.divide(a.im, b) });
  return {
    bits,
    zero: lift(ZERO),
    one: lift(ONE),
    from: (re, im = 0) => ({ re: fromDouble(re), im: fromDouble(im) }),
    fromInput: (re, im = 0) => ({ re: real.fromInput(re), im: real.fromInput(im) }),
    toDecimal: (a) => ({ re: toDecimal(a.re, bits), im: toDecimal(a.im, bits) }),
    real: (a) => toDouble(a.re),
    imaginary: (a) => toDouble(a.im),
    add: (a, b) => ({ re: real.add(a.re, b.re), im: real.add(a.im, b.im) }),
    subtract: (a, b) => ({ re: real.subtract(a.re, b.re), im: real.subtract(a.im, b.im) }),
    multiply(a, b) {
      sum.addProduct(a, b);
      return sum.take();
    },
    divide(a, b) {
      if (b.im === ZERO) return divideByReal(a, b.re);
      sum.addConjugateProduct(b, a);
      return divideByReal(sum.take(), sumOfSquares(squares, [b.re, b.im]));
    },
    negate: (a) => ({ re: negate(a.re), im: negate(a.im) }),
    conjugate: (a) => ({ re: a.re, im: negate(a.im) }),
    abs: (a) => (a.im === ZERO ? lift(real.abs(a.re)) : norm(a.re, a.im)),
    hypot: (a, b) => norm(a.re, a.im, b.re, b.im),
    sqrt: (a) => lift(real.sqrt(a.re)),
    sign: (a) => real.sign(a.re),
    ldexp: (a, exponent) => ({ re: real.ldexp(a.re, exponent), im: real.ldexp(a.im, exponent) }),
    log2Abs: (a) => (a.im === ZERO ? log2Abs(a.re) : log2Abs(sumOfSquares(squares, [a.re, a.im])) / 2),
    inputs,
    isUnbounded: true,
    partsOf: (a) => [a.re, a.im],
    fromParts: (re, im) => ({ re, im }),
    createSum: () => new ComplexSum(bits),
    largerPart: (a) => lift(real.abs(log2Abs(a.re) < log2Abs(a.im) ? a.im : a.re)),
  };
}
