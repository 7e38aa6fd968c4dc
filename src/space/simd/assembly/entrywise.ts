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
  let largest = f64x2.splat(0);
  for (let i: usize = 0; i < bytes; i += 16) largest = f64x2.max(largest, f64x2.abs(v128.load(x + i)));
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}
