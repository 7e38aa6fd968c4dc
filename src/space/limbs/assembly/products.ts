/** The inner loop of every kernel: adds a batch of products x · w to a sum. */
import { DIGIT_BITS, GROUP, WIDE_DIGITS, ZERO_EXPONENT } from '../layout';
import { addBand, BAND, flush, GROUPS_PER_FLUSH } from './digit-products';
import { bytesOf, job, numberBytes, pairs } from './job';
import { admit, carry, isZero } from './sum';

/** Writes the entry at x in the form of a factor w. The zeros around its digits must be in place. */
export function widen(x: usize, wide: usize): void {
  widenPart(x, wide);
  if (job.parts === 2) widenPart(x + numberBytes, wide + job.wideBytes);
}

function widenPart(x: usize, wide: usize): void {
  store<i64>(wide, load<i64>(x));
  for (const end = x + 4 * job.digits; x < end; x += 16, wide += 32) {
    v128.store(wide, f64x2.convert_low_i32x4_s(v128.load(x, 4)), WIDE_DIGITS);
    v128.store(wide, f64x2.convert_low_i32x4_s(v128.load64_zero(x, 12)), WIDE_DIGITS + 16);
  }
}

export function setPair(pair: usize, x: usize, wide: usize): void {
  store<usize>(pair, x);
  store<usize>(pair, wide, 4);
}

/** Adds Σ x w, or Σ conj(x) w, over `count` pairs to the sums of an entry. Each x has these `digits` and `parts`. */
export function addProducts(sums: usize, count: u32, digits: u32, parts: u32, isConjugate: bool): void {
  addRealProducts(sums, count, digits, 0, 0, false);
  if (job.parts === 2) addRealProducts(sums + job.sumBytes, count, digits, 0, job.wideBytes, false);
  if (parts === 2) {
    addRealProducts(sums, count, digits, bytesOf(digits), job.wideBytes, !isConjugate);
    addRealProducts(sums + job.sumBytes, count, digits, bytesOf(digits), 0, isConjugate);
  }
  carry(sums);
}

/** `xPart` and `wPart` are the offsets of the real numbers within their entries. */
function addRealProducts(sum: usize, count: u32, digits: u32, xPart: u32, wPart: u32, isNegated: bool): void {
  const end = pairs + 8 * count;
  let top = ZERO_EXPONENT;
  let largest = pairs;
  for (let pair = pairs; pair < end; pair += 8) {
    const exponent = load<i32>(load<usize>(pair) + xPart) + load<i32>(load<usize>(pair, 4) + wPart);
    largest = select<usize>(pair, largest, exponent > top);
    top = max(top, exponent);
  }
  if (isZero(top)) return;
  const exponent = admit(sum, top);
  const needed = positionsFor(load<usize>(largest) + xPart, load<usize>(largest, 4) + wPart) + exponent - top;
  const limit = min<i32>(needed, job.positions);
  // The pairs whose totals stay exact.
  const bytes = (8 * GROUPS_PER_FLUSH * GROUP) >> (32 - clz(digits - 1));
  for (let first = pairs; first < end; first += bytes) {
    const last = min(first + bytes, end);
    for (let band = limit; band > 0; band -= BAND) addBand(first, last, xPart, wPart, digits, exponent, band);
    flush(sum, limit, isNegated);
  }
}

/** The least P with (β/2)² β^-P ≤ 2^-guardedBits · x w, for nonzero numbers taken with the exponent 0. */
function positionsFor(x: usize, w: usize): i32 {
  // Each number is at least half its leading digit.
  const leading = <u64>abs(<i64>load<i32>(x, 4) * <i64>load<i32>(w, 4));
  const bits = job.guardedBits + 2 * (DIGIT_BITS - 1) - (61 - <i32>clz(leading));
  return <u32>(bits + DIGIT_BITS - 1) / DIGIT_BITS;
}
