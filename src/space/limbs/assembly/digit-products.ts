/**
 * Products of digits, which are exact in doubles, summed by position. The digits of a factor w are widened to doubles
 * and lie between zeros, so that lining a product up with a sum only moves a pointer.
 */
import { GROUP, WIDE_DIGITS } from '../layout';
import { totals } from './job';
import { POSITIONS } from './sum';

/** So many groups of digits add at most 2^53 to a position. */
export const GROUPS_PER_FLUSH = 128;
/** The most positions that one call of `addBand` covers. */
export const BAND = 18;
/** 1.5 · 2^52. With a whole number within ±2^51 added, its bits less those of the bias are that number. */
const BIAS: f64 = 6755399441055744;

/**
 * Adds the products of the pairs from `first` to `end` to the totals of the last `BAND` positions before `limit`,
 * counted from `exponent`. `xPart` and `wPart` are the offsets of the real factors within their entries.
 */
export function addBand(
  first: usize,
  end: usize,
  xPart: u32,
  wPart: u32,
  digits: i32,
  exponent: i32,
  limit: i32,
): void {
  const at = totals + 8 * (limit - BAND);
  for (let pair = first; pair < end; pair += 8) {
    let x = load<usize>(pair) + xPart;
    let w = load<usize>(pair, 4) + wPart;
    const shift = exponent - load<i32>(x) - load<i32>(w);
    // The positions that a group of x reaches.
    let width = limit - shift;
    const least = max(width - digits, 0);
    w += WIDE_DIGITS + 8 * (limit - BAND - shift - (GROUP - 1));
    for (; width > least; width -= GROUP, x += 4 * GROUP, w -= 8 * GROUP) {
      const x0 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 4));
      const x1 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 8));
      const x2 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 12));
      const x3 = f64x2.convert_low_i32x4_s(v128.load32_splat(x, 16));
      // Two positions at a time, from the last: t_p += x0 w_p + x1 w_(p-1) + x2 w_(p-2) + x3 w_(p-3). A loop is a tenth slower.
      let a = v128.load(w, 152);
      let b = v128.load(w, 144);
      let c = v128.load(w, 136);
      let d = v128.load(w, 128);
      v128.store(at, inline.always(addFour(v128.load(at, 128), x0, a, x1, b, x2, c, x3, d)), 128);
      if (width <= 2) continue;
      a = v128.load(w, 120);
      b = v128.load(w, 112);
      v128.store(at, inline.always(addFour(v128.load(at, 112), x0, c, x1, d, x2, a, x3, b)), 112);
      if (width <= 4) continue;
      c = v128.load(w, 104);
      d = v128.load(w, 96);
      v128.store(at, inline.always(addFour(v128.load(at, 96), x0, a, x1, b, x2, c, x3, d)), 96);
      if (width <= 6) continue;
      a = v128.load(w, 88);
      b = v128.load(w, 80);
      v128.store(at, inline.always(addFour(v128.load(at, 80), x0, c, x1, d, x2, a, x3, b)), 80);
      if (width <= 8) continue;
      c = v128.load(w, 72);
      d = v128.load(w, 64);
      v128.store(at, inline.always(addFour(v128.load(at, 64), x0, a, x1, b, x2, c, x3, d)), 64);
      if (width <= 10) continue;
      a = v128.load(w, 56);
      b = v128.load(w, 48);
      v128.store(at, inline.always(addFour(v128.load(at, 48), x0, c, x1, d, x2, a, x3, b)), 48);
      if (width <= 12) continue;
      c = v128.load(w, 40);
      d = v128.load(w, 32);
      v128.store(at, inline.always(addFour(v128.load(at, 32), x0, a, x1, b, x2, c, x3, d)), 32);
      if (width <= 14) continue;
      a = v128.load(w, 24);
      b = v128.load(w, 16);
      v128.store(at, inline.always(addFour(v128.load(at, 16), x0, c, x1, d, x2, a, x3, b)), 16);
      if (width <= 16) continue;
      c = v128.load(w, 8);
      d = v128.load(w);
      v128.store(at, inline.always(addFour(v128.load(at), x0, a, x1, b, x2, c, x3, d)));
    }
  }
}

function addFour(total: v128, x0: v128, w0: v128, x1: v128, w1: v128, x2: v128, w2: v128, x3: v128, w3: v128): v128 {
  const near = f64x2.add(f64x2.mul(x0, w0), f64x2.mul(x1, w1));
  const far = f64x2.add(f64x2.mul(x2, w2), f64x2.mul(x3, w3));
  return f64x2.add(total, f64x2.add(near, far));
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
