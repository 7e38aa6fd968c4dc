const NONE = -1;

/** Items below `count`, each in at most one of the buckets 0..count, with insertion and removal in constant time. */
export class Buckets {
  /** The item last put in each bucket, or -1. */
  readonly first: Int32Array;
  /** The next item in the same bucket, or -1. */
  readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest = 0;

  constructor(count: number) {
    this.first = new Int32Array(count + 1).fill(NONE);
    this.next = new Int32Array(count);
    this.previous = new Int32Array(count);
  }

  insert(item: number, bucket: number): void {
    const following = this.first[bucket];
    this.next[item] = following;
    this.previous[item] = NONE;
    if (following !== NONE) this.previous[following] = item;
    this.first[bucket] = item;
    if (bucket < this.lowest) this.lowest = bucket;
  }

  remove(item: number, bucket: number): void {
    const before = this.previous[item];
    const after = this.next[item];
    if (after !== NONE) this.previous[after] = before;
    if (before === NONE) this.first[bucket] = after;
    else this.next[before] = after;
  }

  /** Takes an item out of the lowest bucket that has one. There must be one. */
  takeLowest(): number {
    while (this.first[this.lowest] === NONE) this.lowest++;
    const item = this.first[this.lowest];
    this.remove(item, this.lowest);
    return item;
  }
}
