/** Hashes of entries, signed so that those of a Hermitian matrix add up to 0 modulo 2⁶⁴. */
import { get } from './arrays';

/** 2⁶⁴ over the golden section, which is odd. */
const SCATTER: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

function mix(bits: u64): u64 {
  bits = (bits ^ (bits >> 32)) * SCATTER;
  return bits ^ (bits >> 29);
}

/** It cancels the hash of a_ji if that is the conjugate of a_ij. */
function hashOfEntry(re: usize, im: usize, p: usize, i: u64, j: u64): u64 {
  const side = i64(j > i) - i64(j < i);
  const place = (i + j + ((side * (j - i)) << 32)) * SCATTER;
  const hash = inline.always(mix(get<u64>(re, p) + place));
  if (!im) return side * hash;
  const imaginary = get<f64>(im, p);
  // Adding 0 takes the sign off a zero.
  return side ? side * inline.always(mix(hash ^ reinterpret<u64>(f64(side) * imaginary + 0))) : u64(imaginary !== 0);
}

/** Takes the rows from `from` up to `to` as a `Piece`. */
export function hashRows(from: u32, to: u32, pointers: usize, columns: usize, re: usize, im: usize): u64 {
  const first = load<usize>(pointers);
  let sum: u64 = 0;
  for (let row = from, p: usize = 0; row < to; row++) {
    for (const end = get<usize>(pointers, row - from + 1) - first; p < end; p++) {
      sum += inline.always(hashOfEntry(re, im, p, row, get<u32>(columns, p)));
    }
  }
  return sum;
}
