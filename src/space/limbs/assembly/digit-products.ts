/**
 * Products of digits, which are exact in doubles, summed by position. The digits of a factor w are widened to doubles
 * and lie between zeros, so that lining a product up with a sum only moves a pointer.
 */
import { GROUP, WIDE_DIGITS } from '../layout';
import { totals } from './job';
import { POSITIONS } from './sum';

/** So many groups of digits add at most 2^53 to a position. */
export const GROUPS_PER_FLUSH = 128;
/** 1.5 · 2^52. With a whole number within ±2^51 added, its bits less those of the bias are that number. */
const BIAS: f64 = 6755399441055744;

const BAND = 18;
export function addDigitProducts(first: usize, end: usize, xPart: u32, wPart: u32, digits: i32, exponent: i32, limit: i32): void {
  for (; limit > 0; limit -= BAND) { const at = totals + 8 * (limit - BAND);
  for (let pair = first; pair < end; pair += 8) {
    let x = load<usize>(pair) + xPart;
    let w = load<usize>(pair, 4) + wPart;
    const shift = exponent - load<i32>(x) - load<i32>(w);
    let width = limit - (shift & -GROUP);
    const least = max(width - digits, 0);
    w += WIDE_DIGITS + 8 * (limit - BAND - shift - (GROUP - 1));
    for (; width > least; width -= GROUP, x += 4 * GROUP, w -= 8 * GROUP) {
      const d0 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 4));
      const d1 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 8));
      const d2 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 12));
      const d3 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 16));
let a1 = v128.load(w, 152); let a0 = v128.load(w, 144); let b1 = a1; let b0 = a0;
    b1 = v128.load(w, 136); b0 = v128.load(w, 128);
    v128.store(at, f64x2.add(v128.load(at, 128), f64x2.add(inline.always(twoProducts(d0, a1, d1, a0)), inline.always(twoProducts(d2, b1, d3, b0)))), 128);
    if (width <= 2) continue;
    a1 = v128.load(w, 120); a0 = v128.load(w, 112);
    v128.store(at, f64x2.add(v128.load(at, 112), f64x2.add(inline.always(twoProducts(d0, b1, d1, b0)), inline.always(twoProducts(d2, a1, d3, a0)))), 112);
    if (width <= 4) continue;
    b1 = v128.load(w, 104); b0 = v128.load(w, 96);
    v128.store(at, f64x2.add(v128.load(at, 96), f64x2.add(inline.always(twoProducts(d0, a1, d1, a0)), inline.always(twoProducts(d2, b1, d3, b0)))), 96);
    if (width <= 6) continue;
    a1 = v128.load(w, 88); a0 = v128.load(w, 80);
    v128.store(at, f64x2.add(v128.load(at, 80), f64x2.add(inline.always(twoProducts(d0, b1, d1, b0)), inline.always(twoProducts(d2, a1, d3, a0)))), 80);
    if (width <= 8) continue;
    b1 = v128.load(w, 72); b0 = v128.load(w, 64);
    v128.store(at, f64x2.add(v128.load(at, 64), f64x2.add(inline.always(twoProducts(d0, a1, d1, a0)), inline.always(twoProducts(d2, b1, d3, b0)))), 64);
    if (width <= 10) continue;
    a1 = v128.load(w, 56); a0 = v128.load(w, 48);
    v128.store(at, f64x2.add(v128.load(at, 48), f64x2.add(inline.always(twoProducts(d0, b1, d1, b0)), inline.always(twoProducts(d2, a1, d3, a0)))), 48);
    if (width <= 12) continue;
    b1 = v128.load(w, 40); b0 = v128.load(w, 32);
    v128.store(at, f64x2.add(v128.load(at, 32), f64x2.add(inline.always(twoProducts(d0, a1, d1, a0)), inline.always(twoProducts(d2, b1, d3, b0)))), 32);
    if (width <= 14) continue;
    a1 = v128.load(w, 24); a0 = v128.load(w, 16);
    v128.store(at, f64x2.add(v128.load(at, 16), f64x2.add(inline.always(twoProducts(d0, b1, d1, b0)), inline.always(twoProducts(d2, a1, d3, a0)))), 16);
    if (width <= 16) continue;
    b1 = v128.load(w, 8); b0 = v128.load(w, 0);
    v128.store(at, f64x2.add(v128.load(at, 0), f64x2.add(inline.always(twoProducts(d0, a1, d1, a0)), inline.always(twoProducts(d2, b1, d3, b0)))), 0);
}}}}

/** a b + c d */
function twoProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** Moves the totals of the positions before `limit` into a sum. */
export function flush(sum: usize, limit: i32, isNegated: bool): void {
  const sign = f64x2.splat(isNegated ? -1 : 1);
  const bias = f64x2.splat(BIAS);
  const coarseBias = f64x2.splat(4 * BIAS);
  const biases = i64x2.add(i64x2.shl(coarseBias, 2), bias);
  const from = totals;
  for (let at = 0; at < 8 * limit; at += 16) {
    // total = 4 q + r, with both parts in the range of the bias.
    const total = f64x2.mul(sign, v128.load(from + at));
    const q = f64x2.add(total, coarseBias);
    const r = f64x2.add(f64x2.sub(total, f64x2.sub(q, coarseBias)), bias);
    const whole = i64x2.sub(i64x2.add(i64x2.shl(q, 2), r), biases);
    v128.store(sum + at, i64x2.add(v128.load(sum + at, POSITIONS), whole), POSITIONS);
    v128.store(from + at, f64x2.splat(0));
  }
}
