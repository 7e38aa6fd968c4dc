/**
 * How many digits a precision takes, and numbers to and from digits.
 *
 * Rounding. Let u = 2^-bits, L = ⌈bits / 23⌉ + 1, and D ≥ L the digits that are stored. Every result of a kernel is a
 * sum s of m products t_j of stored numbers, formed in W ≥ L + 2 positions below the exponent e of its largest term.
 * - All arithmetic on digits is exact, so the only error of the sum is what falls below the last position. For a term
 *   that is at most D digit products at each position, so about D (β/2)² β^(e-W) at most. Moving a partial sum down, or
 *   adding one to another, drops less than that, and happens at most twice for a term.
 * - A nonzero number is at least about half of β to its exponent, so max |t_j| is at least about β^e / 4.
 * - The error is thus below 4 m D β^-L max |t_j| ≤ (m D / 2^21) u max |t_j|, and the sum is then rounded to `bits` bits:
 *
 *     |computed - s| ≤ (1 + 2^-21) u (|s| + (m D / 2^21) max |t_j|).
 *
 * Floating-point arithmetic of the same precision has the bound m u Σ |t_j|, which is never smaller by more than that
 * first factor. No other entry of a vector appears in the bound, so it holds under any weight and any scaling.
 */
import { KrylovError } from '../../errors.js';
import { ldexp, log2 } from '../../scalar/elementary.js';
import { type Float, scaled, shiftOf, WORD, ZERO } from '../../scalar/multiprecision/float.js';
import { CARRY_DIGITS, DIGIT_BITS, GROUP, MAX_EXPONENT, SUM_DIGITS, WIDE_DIGITS, ZERO_EXPONENT } from './layout.js';

/** Up to here a batch of digit products fits in 64 bits with room to spare. BigInt is about as fast above. */
export const MAX_LIMB_BITS = 2 ** 15;

const BASE = 2 ** DIGIT_BITS;
const BIG_DIGIT_BITS = /* @__PURE__ */ BigInt(DIGIT_BITS);

export interface Format {
  readonly guardedBits: number;
  /** D and W */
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
    wideBytes: WIDE_DIGITS + 8 * positions,
    sumBytes: SUM_DIGITS + 8 * (CARRY_DIGITS + positions + digits),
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
  for (let rest = m << shiftOf(e * WORD - lowest * DIGIT_BITS); rest !== 0n; count++) {
    const digit = BigInt.asIntN(DIGIT_BITS, rest);
    lowToHigh[count] = Number(digit);
    rest = (rest - digit) >> BIG_DIGIT_BITS;
  }
  words[at] = count === 0 ? ZERO_EXPONENT : lowest + count - 1;
  if (count > 0 && Math.abs(lowest + count - 1) > MAX_EXPONENT) throw outOfRange();
  for (let a = 1; a <= digits; a++) words[at + a] = a <= count ? lowToHigh[count - a] : 0;
}

export function loadFloat(words: Int32Array, at: number, digits: number): Float {
  if (words[at] === ZERO_EXPONENT) return ZERO;
  let [m, used] = [0n, digits];
  while (words[at + used] === 0 && words[at + used - 1] === 0) used -= 2;
  for (let a = 1; a < used; a += 2) {
    m = (m << shiftOf(2 * DIGIT_BITS)) + BigInt(words[at + a] * BASE + words[at + a + 1]);
  }
  return scaled(m, (words[at] - used + 1) * DIGIT_BITS);
}

/** Whether the number at word `at` is larger in magnitude than that at `other`, as far as doubles tell. */
export function isLarger(words: Int32Array, at: number, other: number): boolean {
  const gap = words[at] - words[other];
  if (Math.abs(gap) > 1) return gap > 0;
  return ldexp(leadingPart(words, at), gap * DIGIT_BITS) > leadingPart(words, other);
}

function leadingPart(words: Int32Array, at: number): number {
  return Math.abs(words[at + 1] + (words[at + 2] + (words[at + 3] + words[at + 4] / BASE) / BASE) / BASE);
}
