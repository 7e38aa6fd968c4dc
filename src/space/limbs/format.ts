/**
 * How many digits a precision takes, and numbers to and from digits.
 *
 * Rounding. Each real number that a kernel gives stands for a sum s of m products t_j of stored numbers. With
 * u = 2^-bits, t = max |t_j|, and D digits to a number,
 *
 *     |computed - s| ≤ (1 + 2^-21) u (|s| + m t / 8).
 *
 * 1. A nonzero number is at least about half its leading digit, since every digit is within ±β / 2.
 * 2. Arithmetic on digits is exact. So the sum errs only by the positions that it leaves out.
 * 3. Leaving out those from P on, counted from the exponent e of some t_j, takes at most D digit products from each
 *    position of each term: about D (β/2)² β^(e-P) for a term. `positionsFor` picks P to make that at most u |t_j| / 16.
 * 4. A sum has at least bits / 23 + 3 positions, which by 1 are enough for any t_j. Moving it down for a larger term,
 *    or adding a number or another sum to it, therefore loses far less than another u t / 16 for a term.
 * 5. The sum is rounded to the nearest number of `bits` bits, as far as the next digit tells.
 *
 * Floating-point arithmetic of the same precision has the bound m u Σ |t_j|, which this one exceeds by an eighth at
 * most. No other entry of a vector appears in the bound, so it holds under any weight and any scaling.
 *
 * A row of a sparse product uses all positions and two more, which lowers the m t / 8 to m t / 2^56. The image M z under
 * an ill-conditioned weight then keeps the accuracy of an exact sum, and <z, z> its sign.
 */
import { KrylovError } from '../../errors.js';
import { ldexp, log2 } from '../../scalar/elementary.js';
import { type Float, scaled, shiftOf, WORD, ZERO } from '../../scalar/multiprecision/float.js';
import {
  CARRY_DIGITS,
  DIGIT_BITS,
  EXTRA_POSITIONS,
  GROUP,
  MAX_EXPONENT,
  SUM_DIGITS,
  WIDE_DIGITS,
  ZERO_EXPONENT,
} from './layout.js';

/** Up to here the digit products of one term add up exactly in doubles. BigInt is as fast above. */
export const MAX_LIMB_BITS = 2 ** 13;

const BASE = 2 ** DIGIT_BITS;
const PAIR_BITS = /* @__PURE__ */ BigInt(2 * DIGIT_BITS);

export interface Format {
  /** bits + log₂(16 D) */
  readonly guardedBits: number;
  /** Of a number, and of a sum. */
  readonly digits: number;
  readonly positions: number;
  /** Of a real number: stored, widened, and as a sum. */
  readonly numberBytes: number;
  readonly wideBytes: number;
  readonly sumBytes: number;
}

export function formatOf(bits: number): Format {
  const needed = Math.ceil(bits / DIGIT_BITS) + 1;
  const digits = GROUP * Math.ceil(needed / GROUP);
  const positions = 2 * Math.ceil((needed + 2) / 2);
  return {
    guardedBits: bits + 4 + Math.ceil(log2(digits)),
    digits,
    positions,
    numberBytes: 4 + 4 * digits,
    wideBytes: WIDE_DIGITS + 8 * (positions + EXTRA_POSITIONS),
    sumBytes: SUM_DIGITS + 8 * (CARRY_DIGITS + positions + EXTRA_POSITIONS + digits),
  };
}

export function outOfRange(): KrylovError {
  return new KrylovError(
    'A number has left the range of the multiprecision arithmetic, from about 1e-460000000 to 1e+460000000. ' +
      'Scale the matrix, or use another scheme.',
  );
}

/** Writes a finite double, exactly, as the number of `digits` digits at word `at`. */
export function storeDouble(words: Int32Array, at: number, digits: number, value: number): void {
  if (!Number.isFinite(value)) throw new RangeError(`${value} has no multiprecision form.`);
  let exponent = value === 0 ? 0 : Math.floor(log2(Math.abs(value)) / DIGIT_BITS);
  let rest = ldexp(value, -exponent * DIGIT_BITS);
  if (Math.abs(rest) > BASE / 2) [rest, exponent] = [rest / BASE, exponent + 1];
  words[at] = value === 0 ? ZERO_EXPONENT : exponent;
  for (let a = 1; a <= digits; a++) {
    const digit = Math.sign(rest) * Math.round(Math.abs(rest));
    words[at + a] = digit;
    rest = (rest - digit) * BASE;
  }
}

const lowToHigh: number[] = [];

/** The same for a float, which must have no more bits than `digits` hold. */
export function storeFloat(words: Int32Array, at: number, digits: number, { m, e }: Float): void {
  const lowest = Math.floor((e * WORD) / DIGIT_BITS);
  let count = 0;
  // Two digits at a time, since an operation on a BigInt costs as much as many on doubles.
  for (let rest = m << shiftOf(e * WORD - lowest * DIGIT_BITS), carry = 0; ; rest >>= PAIR_BITS) {
    const pair = Number(BigInt.asUintN(2 * DIGIT_BITS, rest)) + carry;
    const middle = Math.round(pair / BASE);
    carry = Math.round(middle / BASE);
    lowToHigh[count++] = pair - middle * BASE;
    lowToHigh[count++] = middle - carry * BASE;
    if (rest === (carry ? -1n : 0n)) break;
  }
  while (count > 0 && lowToHigh[count - 1] === 0) count--;
  words[at] = count === 0 ? ZERO_EXPONENT : lowest + count - 1;
  if (count > 0 && Math.abs(lowest + count - 1) > MAX_EXPONENT) throw outOfRange();
  for (let a = 1; a <= digits; a++) words[at + a] = a <= count ? lowToHigh[count - a] : 0;
}

export function loadFloat(words: Int32Array, at: number, digits: number): Float {
  if (words[at] === ZERO_EXPONENT) return ZERO;
  let [m, used] = [0n, digits];
  while (words[at + used] === 0 && words[at + used - 1] === 0) used -= 2;
  for (let a = 1; a < used; a += 2) {
    m = (m << PAIR_BITS) + BigInt(words[at + a] * BASE + words[at + a + 1]);
  }
  return scaled(m, (words[at] - used + 1) * DIGIT_BITS);
}

/** Whether the number at word `at` is larger in magnitude than that at `other`, as far as doubles tell. */
export function isLarger(words: Int32Array, at: number, other: number): boolean {
  const gap = words[at] - words[other];
  if (Math.abs(gap) > 1) return gap > 0;
  return ldexp(leadingPart(words, at), gap * DIGIT_BITS) > leadingPart(words, other);
}

/** log₂ of the Euclidean norm of the numbers from word `first` to `end`, to the accuracy of a sum of doubles. */
export function log2Length(words: Int32Array, first: number, end: number, digits: number): number {
  let [top, squares] = [ZERO_EXPONENT, 0];
  for (let at = first; at < end; at += 1 + digits) {
    if (words[at] > top) {
      squares *= squaredScale(words[at] - top);
      top = words[at];
    }
    const leading = leadingPart(words, at);
    squares += leading * leading * squaredScale(top - words[at]);
  }
  return squares === 0 ? -Infinity : top * DIGIT_BITS + log2(squares) / 2;
}

const SQUARED_SCALES = /* @__PURE__ */ Float64Array.from({ length: 4 }, (_, gap) => ldexp(1, -2 * gap * DIGIT_BITS));

/** β^(-2 gap), or 0 where a double would not feel such a square. */
function squaredScale(gap: number): number {
  return gap < SQUARED_SCALES.length ? SQUARED_SCALES[gap] : 0;
}

function leadingPart(words: Int32Array, at: number): number {
  return Math.abs(words[at + 1] + (words[at + 2] + (words[at + 3] + words[at + 4] / BASE) / BASE) / BASE);
}
