/**
 * Decimal text to the nearest double, by the method of Eisel and Lemire (D. Lemire, "Number parsing at a gigabyte per
 * second", 2021). What it cannot decide for certain is declined, and left to `Number`.
 */
import { LOWER_CASE, LOWER_D, MINUS, PLUS, ZERO } from './characters';
import { digitsAt, gapsIn, valueOfFirst } from './digits';
import { INTEGER_POWERS, MAX_POWER, MIN_POWER, POWERS } from './layout';

export const DECLINED: usize = 0;

/** So many digits always fit in 64 bits. */
const MAX_DIGITS = 19;
const LOW_HALF: u64 = 0xffffffff;

/** Stores the number that starts at `start` at the address `out`, and returns where it ends, or DECLINED. */
export function scanNumber(start: usize, decimalMark: u32, out: usize): usize {
  const sign: u32 = load<u8>(start);
  const first = start + usize(sign === MINUS) + usize(sign === PLUS);
  let at = first;
  let significand: u64 = 0;
  for (let digit: u32 = load<u8>(at) - ZERO; digit <= 9; digit = load<u8>(++at) - ZERO) {
    significand = significand * 10 + digit;
  }
  let digits = (at - first) as i32;
  let power = 0;
  if (load<u8>(at) === decimalMark) {
    const fraction = ++at;
    const text = digitsAt(at);
    const count = ctz(gapsIn(text));
    significand = significand * load<u64>(INTEGER_POWERS + 8 * count) + inline.always(valueOfFirst(text, count));
    at += count;
    for (let digit: u32 = load<u8>(at) - ZERO; digit <= 9; digit = load<u8>(++at) - ZERO) {
      significand = significand * 10 + digit;
    }
    power = (fraction - at) as i32;
    digits -= power;
  }
  if (digits === 0) return DECLINED;

  let dropped = 0;
  if (digits > MAX_DIGITS) {
    significand = 0;
    for (let p = first; p < at; p++) {
      if (load<u8>(p) === decimalMark) continue;
      if (significand < (1000000000 as u64) * 1000000000) significand = significand * 10 + (load<u8>(p) - ZERO);
      else dropped++;
    }
  }

  // The letter is d or e, in either case.
  if (((load<u8>(at) as u32) | LOWER_CASE) - LOWER_D <= 1) {
    const exponentSign: u32 = load<u8>(++at);
    at += usize(exponentSign === MINUS) + usize(exponentSign === PLUS);
    const exponentStart = at;
    let exponent = 0;
    for (let digit: u32 = load<u8>(at) - ZERO; digit <= 9; digit = load<u8>(++at) - ZERO) {
      exponent = exponent * 10 + digit;
    }
    if (at === exponentStart || at > exponentStart + 5) return DECLINED;
    power += select(-exponent, exponent, exponentSign === MINUS);
  }

  const bits = significand === 0 ? (0 as u64) : inline.always(nearestDouble(significand, power + dropped, dropped > 0));
  store<u64>(out, bits | (u64(sign === MINUS) << 63));
  return significand !== 0 && bits === 0 ? DECLINED : at;
}

/** The bits of significand × 10^power, or 0 if that is too near a tie, or is no normal double. */
function nearestDouble(significand: u64, power: i32, isTruncated: bool): u64 {
  if (power < MIN_POWER || power > MAX_POWER) return 0;
  const zeros = clz(significand);
  const factor = significand << zeros;
  const entry = (POWERS + 16 * (power - MIN_POWER)) as usize;
  // The product has 63 or 64 bits: 53 to keep, and `spare` that decide the rounding.
  const product = inline.always(highProduct(factor, load<u64>(entry)));
  const spare = 10 + (product >> 63);
  const half = (1 as u64) << (spare - 1);
  let rest = product & (2 * half - 1);
  // The true product is less than 2 above this one, or 2 + 16 if digits were dropped.
  if (half - rest <= 18) {
    if (isTruncated) return 0;
    const partial = factor * load<u64>(entry);
    const low = partial + highProduct(factor, load<u64>(entry, 8));
    rest += u64(low < partial);
    if ((rest === half && low === 0) || (rest === half - 1 && low + 2 < low)) return 0;
  }
  // 217706 / 2^16 is log2(10), closely enough to give floor(log2(10^power)) throughout the table.
  const exponent = ((217706 * power) >> 16) + 1076 + (spare as i32) - (zeros as i32);
  if (exponent < 1 || exponent > 2045) return 0;
  // The leading bit of the 53 adds one to the exponent, as does a carry out of them.
  return (((exponent - 1) as u64) << 52) + (product >> spare) + u64(rest >= half);
}

/** The upper 64 bits of a × b. */
function highProduct(a: u64, b: u64): u64 {
  const cross = (a >> 32) * (b & LOW_HALF) + (((a & LOW_HALF) * (b & LOW_HALF)) >> 32);
  const other = (a & LOW_HALF) * (b >> 32) + (cross & LOW_HALF);
  return (a >> 32) * (b >> 32) + (cross >> 32) + (other >> 32);
}
