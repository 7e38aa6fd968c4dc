/** Gustavson's sparse accumulator, which sums multiples of sparse rows. Between uses it holds zeros. */
import { get, Matrix, set } from './matrix';
import { fromReal, plus, times } from './scalar';

@unmanaged
export class Accumulator {
  /** For each column: its sum, and a byte that is 1 if the sum has a term. */
  sums: usize;
  flags: usize;
  /** The columns that have a term, in the order in which they got their first. */
  touched: usize;
  /** Room for one row, for the kernel's own use. */
  spareIndices: usize;
  spareValues: usize;

  /** Adds `term` to column j, where `count` columns are touched, and returns their new number. */
  add<T>(count: u32, j: u32, term: T): u32 {
    const flag = this.flags + j;
    set<u32>(this.touched, count, j);
    count += load<u8>(flag) ^ 1;
    store<u8>(flag, 1);
    set<T>(this.sums, j, plus<T>(get<T>(this.sums, j), term));
    return count;
  }

  /** Sums values[p] · (row indices[p] of B) over p < length, and returns the number of columns touched. */
  combineRows<T>(indices: usize, values: usize, length: u32, B: Matrix): u32 {
    const sums = this.sums;
    const flags = this.flags;
    const pointers = B.pointers;
    const columns = B.indices;
    const entries = B.values;
    let next = this.touched;
    // WebAssembly has no prefetch. This loop has no branch to wait for, so the cache misses of all rows overlap.
    let fetched: u32 = 0;
    for (let p: u32 = 0; p < length; p++) {
      const start = get<u32>(pointers, get<u32>(indices, p));
      fetched ^= get<u32>(columns, start) ^ load<u32>(entries + sizeof<T>() * start);
    }
    store<u32>(next, fetched);
    for (let p: u32 = 0; p < length; p++) {
      const row = get<u32>(indices, p);
      const factor = get<T>(values, p);
      const end = get<u32>(pointers, row + 1);
      for (let q = get<u32>(pointers, row); q < end; q++) {
        const j = get<u32>(columns, q);
        if (!load<u8>(flags + j)) {
          store<u8>(flags + j, 1);
          store<u32>(next, j);
          next += 4;
        }
        set<T>(sums, j, plus<T>(get<T>(sums, j), times<T>(factor, get<T>(entries, q))));
      }
    }
    return ((next - this.touched) >> 2) as u32;
  }

  /** Row `row` of A B. */
  multiplyRow<T>(A: Matrix, row: u32, B: Matrix): u32 {
    const start = A.start(row);
    return this.combineRows<T>(A.indices + 4 * start, A.values + sizeof<T>() * start, A.end(row) - start, B);
  }

  /** Moves the sums of the `count` columns listed at `order` out as a sparse row. `indices` may be `order`. */
  drain<T>(order: usize, count: u32, indices: usize, values: usize): void {
    const sums = this.sums;
    const flags = this.flags;
    for (let p: u32 = 0; p < count; p++) {
      const j = get<u32>(order, p);
      set<u32>(indices, p, j);
      set<T>(values, p, get<T>(sums, j));
      set<T>(sums, j, fromReal<T>(0));
      store<u8>(flags + j, 0);
    }
  }
}
