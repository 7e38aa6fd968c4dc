import { get, set } from './matrix';

const MAX_RANKED: u32 = 96;

/**
 * Sorts `count` distinct indices below `bound`, and returns where they then are: at `keys` or at `spare`.
 * Both have room for four more, and `scratch` holds 1 KiB.
 */
export function sortIndices(keys: usize, count: u32, bound: u32, spare: usize, scratch: usize): usize {
  if (count <= MAX_RANKED) {
    sortByRank(keys, count, spare);
    return spare;
  }
  for (let shift: u32 = 0; shift < 32 && (bound - 1) >> shift > 0; shift += 8) {
    sortByByte(keys, count, shift, spare, scratch);
    const sorted = spare;
    spare = keys;
    keys = sorted;
  }
  return keys;
}

/** The place of a key is the number of smaller ones. Four keys are ranked at once, with no branch. */
function sortByRank(keys: usize, count: u32, sorted: usize): void {
  v128.store(keys + 4 * count, i32x4.splat(i32.MAX_VALUE));
  const end = keys + 4 * count;
  for (let group = keys; group < end; group += 16) {
    const four = v128.load(group);
    let ranks = i32x4.splat(0);
    for (let other = keys; other < end; other += 8) {
      const first = i32x4.gt_s(four, v128.load32_splat(other));
      ranks = i32x4.sub(ranks, i32x4.add(first, i32x4.gt_s(four, v128.load32_splat(other, 4))));
    }
    v128.store32_lane(sorted + (i32x4.extract_lane(ranks, 0) << 2), four, 0);
    v128.store32_lane(sorted + (i32x4.extract_lane(ranks, 1) << 2), four, 1);
    v128.store32_lane(sorted + (i32x4.extract_lane(ranks, 2) << 2), four, 2);
    v128.store32_lane(sorted + (i32x4.extract_lane(ranks, 3) << 2), four, 3);
  }
}

/** One pass of a radix sort. */
function sortByByte(keys: usize, count: u32, shift: u32, sorted: usize, places: usize): void {
  memory.fill(places, 0, 1024);
  for (let p: u32 = 0; p < count; p++) {
    const digit = (get<u32>(keys, p) >> shift) & 255;
    set<u32>(places, digit, get<u32>(places, digit) + 1);
  }
  for (let digit: u32 = 0, place: u32 = 0; digit < 256; digit++) {
    const size = get<u32>(places, digit);
    set<u32>(places, digit, place);
    place += size;
  }
  for (let p: u32 = 0; p < count; p++) {
    const key = get<u32>(keys, p);
    const place = get<u32>(places, (key >> shift) & 255);
    set<u32>(sorted, place, key);
    set<u32>(places, (key >> shift) & 255, place + 1);
  }
}
