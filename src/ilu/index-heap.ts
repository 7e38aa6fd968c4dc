/** A binary heap of distinct indices, least key first. */
export class IndexHeap {
  size = 0;
  private readonly indices: Int32Array;
  /** One more than an index's place in `indices`; 0 when it is not in the heap. */
  private readonly places: Int32Array;

  /** `keys[i]` is the key of index i. While i is in the heap it may only fall, and `push` must follow. */
  constructor(private readonly keys: Float64Array) {
    this.indices = new Int32Array(keys.length);
    this.places = new Int32Array(keys.length);
  }

  /** Adds an index, or moves it up after its key fell. */
  push(index: number): void {
    const { keys, indices, places } = this;
    let place = places[index] > 0 ? places[index] - 1 : this.size++;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (keys[indices[parent]] <= keys[index]) break;
      this.put(indices[parent], place);
      place = parent;
    }
    this.put(index, place);
  }

  pop(): number {
    const { keys, indices } = this;
    const least = indices[0];
    const last = indices[--this.size];
    let place = 0;
    for (let child = 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && keys[indices[child + 1]] < keys[indices[child]]) child++;
      if (keys[last] <= keys[indices[child]]) break;
      this.put(indices[child], place);
      place = child;
    }
    this.put(last, place);
    this.places[least] = 0;
    return least;
  }

  clear(): void {
    while (this.size > 0) this.places[this.indices[--this.size]] = 0;
  }

  private put(index: number, place: number): void {
    this.indices[place] = index;
    this.places[index] = place + 1;
  }
}
