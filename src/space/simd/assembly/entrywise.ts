import { times } from './complex';

/** out_i = d_i x_i */
export function multiply(isComplex: bool, diagonal: usize, x: usize, out: usize, from: usize, to: usize): void {
  if (isComplex) {
    for (let i = from; i < to; i += 16) v128.store(out + i, inline.always(times(diagonal + i, v128.load(x + i))));
    return;
  }
  for (let i = from; i < to; i += 32) {
    v128.store(out + i, f64x2.mul(v128.load(diagonal + i), v128.load(x + i)));
    v128.store(out + i, f64x2.mul(v128.load(diagonal + i, 16), v128.load(x + i, 16)), 16);
  }
}

/** out_i = x[source_i] */
export function permute(isComplex: bool, source: usize, x: usize, out: usize, from: usize, to: usize): void {
  if (isComplex) {
    for (let i = from; i < to; i += 16) v128.store(out + i, v128.load(x + (load<usize>(source + (i >> 2)) << 4)));
  } else {
    for (let i = from; i < to; i += 8) store<f64>(out + i, load<f64>(x + (load<usize>(source + (i >> 1)) << 3)));
  }
}

/** The largest magnitude among the doubles of a vector, or NaN if one is. */
export function largestPart(x: usize, bytes: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  let hasNan = low;
  // f64x2.max, which passes a NaN on, takes several instructions.
  for (let i: usize = 0; i < bytes; i += 32) {
    const first = f64x2.abs(v128.load(x + i));
    const second = f64x2.abs(v128.load(x + i, 16));
    const sum = f64x2.add(first, second);
    low = f64x2.pmax(low, first);
    high = f64x2.pmax(high, second);
    hasNan = v128.or(hasNan, f64x2.ne(sum, sum));
  }
  low = f64x2.pmax(low, high);
  return v128.any_true(hasNan) ? NaN : max(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1));
}
