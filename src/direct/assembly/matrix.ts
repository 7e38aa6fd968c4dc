/** A square matrix in compressed rows, as it was copied from JavaScript. */
import { Ints, record, Slice } from '../../ordering/assembly/memory';

@unmanaged
export class Matrix {
  order: i32;
  pointers: Ints;
  columns: Ints;
  re: Slice<f64>;
  /** 0 for a real matrix. */
  im: usize;

  /** As (re, im), in either field. */
  @inline
  entry(position: i32): v128 {
    const z = v128.load64_zero(changetype<usize>(this.re.from(position)));
    return this.im ? v128.load64_lane(this.im + ((<usize>position) << 3), z, 1) : z;
  }

  /** As a scalar of the dense kernels. */
  @inline
  entryAs<T>(position: i32): v128 {
    return isVector<T>() ? this.entry(position) : v128.load64_splat(changetype<usize>(this.re.from(position)));
  }

  @inline
  clear(position: i32): void {
    this.re[position] = 0;
    if (this.im) store<f64>(this.im + ((<usize>position) << 3), 0);
  }

  /** a_ij, found by bisection. */
  at(i: i32, j: i32): v128 {
    let p = this.pointers[i];
    let count = this.pointers[i + 1] - p;
    if (count === 0) return f64x2.splat(0);
    for (; count > 1; count -= count >> 1) p = select<i32>(p + (count >> 1), p, this.columns[p + (count >> 1)] <= j);
    return this.columns[p] === j ? this.entry(p) : f64x2.splat(0);
  }

  @inline
  length(i: i32): i32 {
    return this.pointers[i + 1] - this.pointers[i];
  }
}

export function createMatrix(order: i32, pointers: Ints, columns: Ints, re: Slice<f64>, im: usize): Matrix {
  const matrix = record<Matrix>();
  matrix.order = order;
  matrix.pointers = pointers;
  matrix.columns = columns;
  matrix.re = re;
  matrix.im = im;
  return matrix;
}

/** Turns counts into the positions where each list starts. The array has one more entry, which gets the total. */
export function accumulate(counts: Ints, length: i32): i32 {
  let total = 0;
  for (let i = 0; i < length; i++) {
    const count = counts[i];
    counts[i] = total;
    total += count;
  }
  counts[length] = total;
  return total;
}
