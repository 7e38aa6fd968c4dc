/**
 * Operations on runs of entries, given by their addresses and their length in bytes. They work on 16 bytes at a time,
 * so all but `copyColumn` also take in the entry after a real run of odd length. Columns are padded with zeros for that.
 */
import { lessProduct, loadScalar, magnitude, storeScalar, times } from './scalar';

/** y ← y - x w */
export function subtractMultiple<T>(y: usize, x: usize, w: v128, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(y + at, inline.always(lessProduct<T>(v128.load(y + at), v128.load(x + at), w)));
  }
}

export function scaleColumn<T>(x: usize, w: v128, bytes: usize): void {
  for (const end = x + bytes; x < end; x += 16) v128.store(x, inline.always(times<T>(v128.load(x), w)));
}

export function largestMagnitude(x: usize, bytes: usize): f64 {
  let largest = f64x2.splat(0);
  for (const end = x + bytes; x < end; x += 16) largest = f64x2.pmax(largest, f64x2.abs(v128.load(x)));
  return magnitude(largest);
}

export function clearColumn(x: usize, bytes: usize): void {
  const zero = f64x2.splat(0);
  for (const end = x + bytes; x < end; x += 16) v128.store(x, zero);
}

/** For runs that do not overlap. On short ones it is several times as fast as `memory.copy`. */
export function copyColumn(to: usize, from: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) v128.store(to + at, v128.load(from + at));
  if (at < bytes) store<f64>(to + at, load<f64>(from + at));
}

/** Exchanges `count` entries, which lie `step` bytes apart. */
export function swapEntries<T>(x: usize, y: usize, step: usize, count: i32): void {
  for (let i = 0; i < count; i++, x += step, y += step) {
    const kept = loadScalar<T>(x);
    storeScalar<T>(x, loadScalar<T>(y));
    storeScalar<T>(y, kept);
  }
}
