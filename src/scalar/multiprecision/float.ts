/** Binary floating-point numbers on BigInt, with any number of bits and no limit to the exponent. */
import { ldexp, log2 } from '../elementary.js';

/** Exponents count words of this many bits, so that most terms of a sum line up with no shift. */
export const WORD = 32;

/** m · 2^(WORD · e). Zero is always the one object `ZERO`. */
export interface Float {
  readonly m: bigint;
  readonly e: number;
}

export const ZERO: Float = { m: 0n, e: 0 };
export const ONE: Float = { m: 1n, e: 0 };

const pattern = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
const shifts: bigint[] = [];

/** `BigInt(count)`, which is slow enough to be worth remembering. */
export function shiftOf(count: number): bigint {
  if (count >= 4096) return BigInt(count);
  while (shifts.length <= count) shifts.push(BigInt(shifts.length));
  return shifts[count];
}

/** m · 2^exponent, exactly, for m ≠ 0. */
export function scaled(m: bigint, exponent: number): Float {
  const e = Math.floor(exponent / WORD);
  return { m: exponent === e * WORD ? m : m << shiftOf(exponent - e * WORD), e };
}

export function fromDouble(value: number): Float {
  if (value === 0) return ZERO;
  if (!Number.isFinite(value)) throw new RangeError(`${value} has no multiprecision form.`);
  if (Number.isSafeInteger(value)) return { m: BigInt(value), e: 0 };
  pattern.setFloat64(0, value);
  const lastPlace = Math.max((pattern.getUint16(0) >> 4) & 0x7ff, 1) - 1075;
  const e = Math.floor(lastPlace / WORD);
  return { m: BigInt(ldexp(value, -e * WORD)), e };
}

/** The length of |m| in bits, for m ≠ 0. A long m is measured fastest if it has about `usual` bits, or twice that. */
export function bitLength(m: bigint, usual = 0): number {
  let top = Number(m);
  let dropped = 0;
  for (let multiple = 2; !Number.isFinite(top) || (dropped > 0 && Math.abs(top) < 2); multiple--) {
    dropped = multiple > 0 ? Math.max(multiple * usual - 500, 0) : 4 * m.toString(16).length - 64;
    top = Number(m >> shiftOf(dropped));
  }
  pattern.setFloat64(0, top);
  const high = pattern.getUint32(0);
  const length = ((high >>> 20) & 0x7ff) - 1022 + dropped;
  // `top` may have been rounded up to a power of two.
  const isPowerOfTwo = (high & 0xfffff) === 0 && pattern.getUint32(4) === 0;
  return isPowerOfTwo && (m < 0n ? -m : m) >> shiftOf(length - 1) === 0n ? length - 1 : length;
}

/** m · 2^(WORD · e), rounded to the nearest number of `bits` significant bits. */
export function round(m: bigint, e: number, bits: number): Float {
  if (m === 0n) return ZERO;
  const excess = bitLength(m, bits) - bits;
  if (excess <= 0) return { m, e };
  return scaled(((m >> shiftOf(excess - 1)) + 1n) >> 1n, e * WORD + excess);
}

/** a = fraction · 2^exponent with |fraction| from 1/2 to 1, rounded to a double, for a ≠ 0. */
function split({ m, e }: Float): { fraction: number; exponent: number } {
  const length = bitLength(m);
  const dropped = Math.max(length - 1000, 0);
  return { fraction: ldexp(Number(m >> shiftOf(dropped)), dropped - length), exponent: length + e * WORD };
}

export function toDouble(a: Float): number {
  if (a === ZERO) return 0;
  const { fraction, exponent } = split(a);
  return ldexp(fraction, exponent);
}

export function log2Abs(a: Float): number {
  if (a === ZERO) return -Infinity;
  const { fraction, exponent } = split(a);
  return exponent + log2(Math.abs(fraction));
}

export function negate(a: Float): Float {
  return a === ZERO ? a : { m: -a.m, e: a.e };
}

export function divide(a: Float, b: Float, bits: number): Float {
  if (b === ZERO) throw new RangeError('Division by zero.');
  if (a === ZERO) return ZERO;
  const words = Math.max(Math.ceil((bits + bitLength(b.m, bits) - bitLength(a.m, bits)) / WORD), 0) + 1;
  return round((a.m << shiftOf(words * WORD)) / b.m, a.e - b.e - words, bits);
}

export function sqrt(a: Float, bits: number): Float {
  if (a === ZERO) return ZERO;
  if (a.m < 0n) throw new RangeError('Square root of a negative number.');
  const least = Math.max(Math.ceil((2 * bits - bitLength(a.m, bits)) / WORD), 0) + 1;
  const words = least + Math.abs((a.e - least) % 2);
  const square = a.m << shiftOf(words * WORD);
  return round(integerRoot(square, bitLength(square, bits)), (a.e - words) / 2, bits);
}

/** √n to within one, for n of the given length: one Newton step from the root of its upper half. */
function integerRoot(n: bigint, length: number): bigint {
  if (length <= 100) return BigInt(Math.floor(Math.sqrt(Number(n))));
  const half = (length >> 2) - 2;
  const guess = integerRoot(n >> shiftOf(2 * half), length - 2 * half) << shiftOf(half);
  return (guess + n / guess) >> 1n;
}
