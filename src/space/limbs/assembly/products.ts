/**
 * The inner loop of every kernel: adds a batch of products x · w to a sum. The digits of w are widened to doubles and
 * lie between zeros, so that lining a product up with the sum only moves a pointer. Digit products are exact in doubles.
 */
import { GROUP, WIDE_DIGITS, ZERO_EXPONENT } from '../layout';
import { bytesOf, job, numberBytes, pairs } from './job';
import { admit, carry, isZero, POSITIONS } from './sum';

/** The positions that are summed at a time, two to a register. */
const BAND = 18;
/** 1.5 · 2^52. With a whole number below 2^51 added, its bits less those of the bias are that number. */
const BIAS: f64 = 6755399441055744;
/** So many groups of digits add less than 2^51 to a position. */
const GROUPS_PER_FLUSH = 31;

/** Writes the entry at x in the form of a factor w. The zeros around its digits must be in place. */
export function widen(x: usize, wide: usize): void {
  for (let part: u32 = 0; part < job.parts; part++) {
    const from = x + part * numberBytes;
    const to = wide + part * job.wideBytes;
    const end = job.digits * 4;
    store<i32>(to, load<i32>(from));
    for (let at: u32 = 0; at < end; at += 16) {
      v128.store(to + 2 * at, f64x2.convert_low_i32x4_s(v128.load64_zero(from + at, 4)), WIDE_DIGITS);
      v128.store(to + 2 * at, f64x2.convert_low_i32x4_s(v128.load64_zero(from + at, 12)), WIDE_DIGITS + 16);
    }
  }
}

export function setPair(index: u32, x: usize, wide: usize): void {
  store<usize>(pairs + 8 * index, x);
  store<usize>(pairs + 8 * index, wide, 4);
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
  const first = pairs;
  const end = first + 8 * count;
  let top = ZERO_EXPONENT;
  for (let pair = first; pair < end; pair += 8) {
    top = max(top, load<i32>(load<usize>(pair) + xPart) + load<i32>(load<usize>(pair, 4) + wPart));
  }
  if (isZero(top)) return;
  top = admit(sum, top);
  const bias = f64x2.splat(BIAS);
  const sign = i64x2.splat(isNegated ? -1 : 0);
  // A band is the positions from `limit - BAND` up to `limit`, with the last two in s0.
  for (let limit: i32 = job.positions; limit > 0; limit -= BAND) {
    let pair = first;
    // The digits of x from `x` on are still to do; `reach` counts the positions of the band that they can touch.
    let x: usize = 0;
    let xEnd: usize = 0;
    let w: usize = 0;
    let reach: i32 = 0;
    do {
      let s0 = bias;
      let s1 = bias;
      let s2 = bias;
      let s3 = bias;
      let s4 = bias;
      let s5 = bias;
      let s6 = bias;
      let s7 = bias;
      let s8 = bias;
      for (let left = GROUPS_PER_FLUSH; left > 0; left--, x += 4 * GROUP, w -= 8 * GROUP, reach -= GROUP) {
        if (x >= xEnd) {
          if (pair === end) break;
          x = load<usize>(pair) + xPart;
          w = load<usize>(pair, 4) + wPart;
          pair += 8;
          const shift = top - load<i32>(x) - load<i32>(w);
          // In whole groups, so that the branches below go the same way for terms of about the same size.
          reach = limit - (shift & -GROUP);
          xEnd = x + 4 * max(min(reach, <i32>digits), 0);
          if (reach <= 0) continue;
          w += WIDE_DIGITS + 8 * (limit - BAND - shift - (GROUP - 1));
        }
        const d0 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 4));
        const d1 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 8));
        const d2 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 12));
        const d3 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 16));
        s0 = inline.always(addTwo(s0, d0, v128.load(w, 152), d1, v128.load(w, 144)));
        s0 = inline.always(addTwo(s0, d2, v128.load(w, 136), d3, v128.load(w, 128)));
        if (reach <= 2) continue;
        s1 = inline.always(addTwo(s1, d0, v128.load(w, 136), d1, v128.load(w, 128)));
        s1 = inline.always(addTwo(s1, d2, v128.load(w, 120), d3, v128.load(w, 112)));
        if (reach <= 4) continue;
        s2 = inline.always(addTwo(s2, d0, v128.load(w, 120), d1, v128.load(w, 112)));
        s2 = inline.always(addTwo(s2, d2, v128.load(w, 104), d3, v128.load(w, 96)));
        if (reach <= 6) continue;
        s3 = inline.always(addTwo(s3, d0, v128.load(w, 104), d1, v128.load(w, 96)));
        s3 = inline.always(addTwo(s3, d2, v128.load(w, 88), d3, v128.load(w, 80)));
        if (reach <= 8) continue;
        s4 = inline.always(addTwo(s4, d0, v128.load(w, 88), d1, v128.load(w, 80)));
        s4 = inline.always(addTwo(s4, d2, v128.load(w, 72), d3, v128.load(w, 64)));
        if (reach <= 10) continue;
        s5 = inline.always(addTwo(s5, d0, v128.load(w, 72), d1, v128.load(w, 64)));
        s5 = inline.always(addTwo(s5, d2, v128.load(w, 56), d3, v128.load(w, 48)));
        if (reach <= 12) continue;
        s6 = inline.always(addTwo(s6, d0, v128.load(w, 56), d1, v128.load(w, 48)));
        s6 = inline.always(addTwo(s6, d2, v128.load(w, 40), d3, v128.load(w, 32)));
        if (reach <= 14) continue;
        s7 = inline.always(addTwo(s7, d0, v128.load(w, 40), d1, v128.load(w, 32)));
        s7 = inline.always(addTwo(s7, d2, v128.load(w, 24), d3, v128.load(w, 16)));
        if (reach <= 16) continue;
        s8 = inline.always(addTwo(s8, d0, v128.load(w, 24), d1, v128.load(w, 16)));
        s8 = inline.always(addTwo(s8, d2, v128.load(w, 8), d3, v128.load(w, 0)));
      }
      const at = sum + POSITIONS + 8 * (limit - BAND);
      inline.always(flush(at + 128, s0, bias, sign));
      if (limit > 2) inline.always(flush(at + 112, s1, bias, sign));
      if (limit > 4) inline.always(flush(at + 96, s2, bias, sign));
      if (limit > 6) inline.always(flush(at + 80, s3, bias, sign));
      if (limit > 8) inline.always(flush(at + 64, s4, bias, sign));
      if (limit > 10) inline.always(flush(at + 48, s5, bias, sign));
      if (limit > 12) inline.always(flush(at + 32, s6, bias, sign));
      if (limit > 14) inline.always(flush(at + 16, s7, bias, sign));
      if (limit > 16) inline.always(flush(at, s8, bias, sign));
    } while (pair < end || x < xEnd);
  }
}

/** s + a b + c d */
function addTwo(s: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(s, f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d)));
}

function flush(at: usize, biased: v128, bias: v128, sign: v128): void {
  const value = i64x2.sub(v128.xor(biased, sign), v128.xor(bias, sign));
  v128.store(at, i64x2.add(v128.load(at), value));
}
