/** Scalar arithmetic for the small dense work. A real quantity is a scalar with no imaginary part. */
import { log2 } from './elementary.js';

export interface Arithmetic<S> {
  /** Significand bits: the unit roundoff is 2^-bits. */
  readonly bits: number;
  readonly zero: S;
  readonly one: S;
  /** Exact. A real arithmetic ignores `im`. */
  from(re: number, im?: number): S;
  /** A number of the user's. It is `from`, unless the arithmetic takes such numbers as the decimals that were typed. */
  fromInput(re: number, im?: number): S;
  /** Both parts in decimal, with the digits that tell them from their neighbours at this precision. */
  toDecimal(a: S): { re: string; im: string };
  /** The real part, rounded to a double. */
  real(a: S): number;
  /** The imaginary part, rounded to a double. */
  imaginary(a: S): number;
  add(a: S, b: S): S;
  subtract(a: S, b: S): S;
  multiply(a: S, b: S): S;
  divide(a: S, b: S): S;
  negate(a: S): S;
  conjugate(a: S): S;
  abs(a: S): S;
  /** √(|a|² + |b|²), without overflow. */
  hypot(a: S, b: S): S;
  /** The square root of the real part, which must not be negative. */
  sqrt(a: S): S;
  /** The sign of the real part: -1, 0 or 1, or NaN. */
  sign(a: S): number;
  /** a · 2^exponent, exactly, for a whole exponent. */
  ldexp(a: S, exponent: number): S;
  /** log₂|a|: -Infinity for zero, Infinity or NaN where a is not finite. Sizes are compared by it, at any precision. */
  log2Abs(a: S): number;
  /** A new, empty sum. Above double precision it is rounded only once, which is faster too. */
  createSum(): Sum<S>;
  /** Whether the exponent has no limit, so that nothing overflows or underflows. */
  readonly isUnbounded?: boolean;
}

export interface Sum<S> {
  add(a: S): void;
  /** Adds a · b. */
  addProduct(a: S, b: S): void;
  /** Adds conj(a) · b. */
  addConjugateProduct(a: S, b: S): void;
  /** The rounded total. The sum is then empty again. */
  take(): S;
}

export function isZero<S>(arithmetic: Arithmetic<S>, a: S): boolean {
  return arithmetic.log2Abs(a) === -Infinity;
}

export function isFiniteScalar<S>(arithmetic: Arithmetic<S>, a: S): boolean {
  return arithmetic.log2Abs(a) < Infinity;
}

/** Whether |a| is at most `roundings` unit roundoffs of |reference|. */
export function isNegligible<S>(arithmetic: Arithmetic<S>, a: S, reference: S, roundings: number): boolean {
  return arithmetic.log2Abs(a) <= arithmetic.log2Abs(reference) + log2(roundings) - arithmetic.bits;
}

export function sum<S>(arithmetic: Arithmetic<S>, terms: readonly S[]): S {
  let total = arithmetic.zero;
  for (const term of terms) total = arithmetic.add(total, term);
  return total;
}

/** The Euclidean norm of a short vector. */
export function euclideanNorm<S>(arithmetic: Arithmetic<S>, entries: readonly S[]): S {
  if (arithmetic.isUnbounded) {
    const squares = arithmetic.createSum();
    for (const entry of entries) squares.addConjugateProduct(entry, entry);
    return arithmetic.sqrt(squares.take());
  }
  let norm = arithmetic.zero;
  for (const entry of entries) norm = arithmetic.hypot(norm, entry);
  return norm;
}

/** The real part of x, with all its bits: x - (x - conj x) / 2. */
export function realScalar<S>({ subtract, conjugate, ldexp }: Arithmetic<S>, x: S): S {
  return subtract(x, ldexp(subtract(x, conjugate(x)), -1));
}
