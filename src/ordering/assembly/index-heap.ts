import { array, Ints, record, Slice } from './memory';

/** A binary heap of distinct indices: least key first, and among equal keys the latest to change. */
@unmanaged
export class IndexHeap<Key> {
  size: i32;
  private indices: Ints;
  private keys: Slice<Key>;
  /** Where each index of the heap lies in `indices`. */
  private places: Ints;

  static create<Key>(capacity: i32): IndexHeap<Key> {
    const heap = record<IndexHeap<Key>>();
    heap.size = 0;
    heap.indices = array<i32>(capacity);
    heap.keys = array<Key>(capacity + 1);
    heap.places = array<i32>(capacity);
    return heap;
  }

  @inline
  push(index: i32, key: Key): void {
    this.raise(index, key, this.size++);
  }

  @inline
  lowerKey(index: i32, amount: Key): void {
    const place = this.places[index];
    this.raise(index, this.keys[place] - amount, place);
  }

  @inline
  leastKey(): Key {
    return this.keys[0];
  }

  pop(): i32 {
    const indices = this.indices;
    const keys = this.keys;
    const least = indices[0];
    const size = --this.size;
    const key = keys[size];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      child += i32(keys[child + 1] < keys[child]) & i32(child + 1 < size);
      if (key < keys[child]) break;
      this.put(indices[child], keys[child], place);
      place = child;
    }
    this.put(indices[size], key, place);
    return least;
  }

  private raise(index: i32, key: Key, place: i32): void {
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (this.keys[parent] < key) break;
      this.put(this.indices[parent], this.keys[parent], place);
      place = parent;
    }
    this.put(index, key, place);
  }

  @inline
  private put(index: i32, key: Key, place: i32): void {
    this.indices[place] = index;
    this.keys[place] = key;
    this.places[index] = place;
  }
}
