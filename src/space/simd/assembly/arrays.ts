/** Arrays in a heap, given by their addresses. */

export function get<T>(array: usize, index: usize): T {
  return load<T>(array + index * sizeof<T>());
}

export function set<T>(array: usize, index: usize, value: T): void {
  store<T>(array + index * sizeof<T>(), value);
}

/** The doubles of x at two indices of type `I`, which stand from `indices` on. */
export function gather<I>(x: usize, indices: usize): v128 {
  const first = v128.load64_zero(x + ((load<I>(indices) as usize) << 3));
  return v128.load64_lane(x + ((load<I>(indices, sizeof<I>()) as usize) << 3), first, 1);
}

export function scatter<I>(x: usize, indices: usize, pair: v128): void {
  v128.store64_lane(x + ((load<I>(indices) as usize) << 3), pair, 0);
  v128.store64_lane(x + ((load<I>(indices, sizeof<I>()) as usize) << 3), pair, 1);
}

/** A stable counting sort of `count` words by `keys[item]`, which is at most `maxKey`. `counts` holds `maxKey + 2`. */
export function sortByKey(items: usize, count: usize, keys: usize, maxKey: usize, counts: usize, out: usize): void {
  memory.fill(counts, 0, 4 * (maxKey + 2));
  for (let i: usize = 0; i < count; i++) {
    const next = get<u32>(keys, get<u32>(items, i)) + 1;
    set<u32>(counts, next, get<u32>(counts, next) + 1);
  }
  for (let key: usize = 1, total: usize = 0; total < count; key++) {
    total += get<u32>(counts, key);
    set<u32>(counts, key, total);
  }
  for (let i: usize = 0; i < count; i++) {
    const item = get<u32>(items, i);
    const key = get<u32>(keys, item);
    set<u32>(out, get<u32>(counts, key), item);
    set<u32>(counts, key, get<u32>(counts, key) + 1);
  }
}
