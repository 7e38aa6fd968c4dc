/**
 * A sum in fixed point: Σ t_p β^(e - p) over the positions p < `job.positions`, where e is the exponent of its largest
 * term. What falls below the last position is dropped; format.ts bounds that. Zeros follow, for `round` to read.
 */
import { CARRY_DIGITS, DIGIT_BITS, EXTRA_POSITIONS, GROUP, MAX_EXPONENT, SUM_DIGITS, ZERO_EXPONENT } from '../layout';
import { job, numberBytes } from './job';

/** The byte of a sum at which position 0 lies. */
export const POSITIONS: usize = SUM_DIGITS + 8 * CARRY_DIGITS;
const EMPTY: i32 = 2 * ZERO_EXPONENT;
const HALF_BASE: i64 = 1 << (DIGIT_BITS - 1);

/** Whether a number, a product or a sum with this exponent is zero. */
export function isZero(exponent: i32): bool {
  return exponent < ZERO_EXPONENT / 2;
}

function endOfSum(sum: usize): usize {
  return sum + POSITIONS + 8 * job.positions;
}

/** Empties the sums of all parts of an entry. */
export function clear(sums: usize): void {
  clearPart(sums);
  if (job.parts === 2) clearPart(sums + job.sumBytes);
}

function clearPart(sum: usize): void {
  store<i32>(sum, EMPTY);
  // The job before may have used the extra positions.
  for (let at = endOfSum(sum) + 8 * EXTRA_POSITIONS - 16; at > sum; at -= 16) v128.store(at, i64x2.splat(0));
}

/** Makes room for a term with this exponent, and returns the exponent of the sum. */
export function admit(sum: usize, exponent: i32): i32 {
  const present = load<i32>(sum);
  if (exponent > present) {
    if (present !== EMPTY) shiftDown(sum, exponent - present);
    store<i32>(sum, exponent);
  }
  return max(exponent, present);
}

function shiftDown(sum: usize, shift: i32): void {
  const digits = sum + SUM_DIGITS;
  for (let p: i32 = CARRY_DIGITS + job.positions - 1; p >= 0; p--) {
    store<i64>(digits + 8 * p, p >= shift ? load<i64>(digits + 8 * (p - shift)) : 0);
  }
}

/** Brings every digit of the sums of an entry within ±β / 2. */
export function carry(sums: usize): void {
  carryPart(sums);
  if (job.parts === 2) carryPart(sums + job.sumBytes);
}

function carryPart(sum: usize): void {
  let carried: i64 = 0;
  for (let at = endOfSum(sum) - 16; at > sum; at -= 16) {
    const low = load<i64>(at, 8) + carried;
    const high = load<i64>(at) + ((low + HALF_BASE) >> DIGIT_BITS);
    carried = (high + HALF_BASE) >> DIGIT_BITS;
    store<i64>(at, (low << (64 - DIGIT_BITS)) >> (64 - DIGIT_BITS), 8);
    store<i64>(at, (high << (64 - DIGIT_BITS)) >> (64 - DIGIT_BITS));
  }
}

/** Adds the real number at x to a sum, or subtracts it. */
export function addNumber(sum: usize, x: usize, isNegated: bool): void {
  const exponent = load<i32>(x);
  if (isZero(exponent)) return;
  const shift = admit(sum, exponent) - exponent;
  const sign = i64x2.splat(-(<i64>isNegated));
  const count = min<i32>(job.digits, <i32>job.positions - 1 - shift);
  for (let a = 0, at = sum + 8 * shift; a < count; a += 2, at += 16) {
    const digits = i64x2.sub(v128.xor(v128.load32x2_s(x + 4 * a, 4), sign), sign);
    v128.store(at, i64x2.add(v128.load(at, POSITIONS), digits), POSITIONS);
  }
}

/** Adds the carried sums of one entry to those of another. */
export function merge(sums: usize, others: usize): void {
  for (let part: u32 = 0; part < job.parts; part++) {
    const sum = sums + part * job.sumBytes;
    const other = others + part * job.sumBytes;
    const shift = admit(sum, load<i32>(other)) - load<i32>(other);
    for (let p: i32 = CARRY_DIGITS + job.positions - 1; p >= shift; p--) {
      const at = sum + SUM_DIGITS + 8 * p;
      store<i64>(at, load<i64>(at) + load<i64>(other + SUM_DIGITS + 8 * (p - shift)));
    }
  }
  carry(sums);
}

/** Writes the carried sums of an entry to `out`, each rounded to the nearest number of `job.bits` bits. */
export function round(sums: usize, out: usize): void {
  roundPart(sums, out);
  if (job.parts === 2) roundPart(sums + job.sumBytes, out + numberBytes);
}

function roundPart(sum: usize, out: usize): void {
  const end = endOfSum(sum);
  let first = sum + SUM_DIGITS;
  while (first < end && load<i64>(first) === 0) first += 8;
  const exponent = load<i32>(sum) + CARRY_DIGITS - <i32>((first - sum - SUM_DIGITS) >> 3);
  if (first === end || abs(exponent) > MAX_EXPONENT) {
    if (first < end) job.isOutOfRange = 1;
    store<i32>(out, ZERO_EXPONENT);
    for (let at = out + numberBytes - 16; at > out; at -= 16) v128.store(at, i32x4.splat(0));
    return;
  }
  // The last bit that is kept is bit `cut` of digit `last`.
  const wanted = <u32>(job.bits - 64 + <i32>clz(abs(twoDigits(first))) + DIGIT_BITS - 1);
  const last = wanted / DIGIT_BITS + 1;
  const cut = <i64>(last * DIGIT_BITS - 1 - wanted);
  store<i32>(out, exponent);
  const count = job.digits;
  for (let a: u32 = 0; a < count; a += GROUP) {
    const digits = i32x4.shuffle(v128.load(first + 8 * a), v128.load(first + 8 * a, 16), 0, 2, 4, 6);
    v128.store(out + 4 * a, v128.and(digits, i32x4.gt_s(i32x4.splat(last - a), i32x4(0, 1, 2, 3))), 4);
  }
  const rounded = ((twoDigits(first + 8 * last) + (HALF_BASE << cut)) >> (cut + DIGIT_BITS)) << cut;
  store<i32>(out + 4 * last, <i32>rounded, 4);
}

function twoDigits(at: usize): i64 {
  return (load<i64>(at) << DIGIT_BITS) + load<i64>(at, 8);
}
