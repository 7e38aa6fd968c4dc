/** Up to sixteen digits at once. */
import { LANE_CONSTANTS, RIGHT_ALIGNMENTS } from './layout';

/** Sixteen bytes of text, with each digit turned into its value. */
export function digitsAt(at: usize): v128 {
  return v128.xor(v128.load(at), v128.load(LANE_CONSTANTS));
}

/** A bit for each byte of `digits` that is none, and one for the byte after them. */
export function gapsIn(digits: v128): u32 {
  return i8x16.bitmask(i8x16.add_sat_u(digits, v128.load(LANE_CONSTANTS + 16))) | 0x10000;
}

/** The numbers that the two halves of `digits` spell, in the two halves of the result: joined in twos, fours and eights. */
export function valuesOfHalves(digits: v128): u64 {
  const twos = i16x8.shr_u(i16x8.mul(digits, v128.load(LANE_CONSTANTS + 32)), 8);
  const fours = i32x4.dot_i16x8_s(twos, v128.load(LANE_CONSTANTS + 48));
  return i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(LANE_CONSTANTS + 64)), 0);
}

/** The number that the first `count` of `digits` spell. */
export function valueOfFirst(digits: v128, count: u32): u64 {
  const halves = valuesOfHalves(i8x16.swizzle(digits, v128.load(RIGHT_ALIGNMENTS + count)));
  return (halves as u32 as u64) * 100000000 + (halves >> 32);
}
