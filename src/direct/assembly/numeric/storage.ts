/** How the factors of a front and its contribution to its parent are stored, and the bytes that each takes. */
import { entriesBefore } from '../../../dense/assembly/trapezoid';
import { LDLT, LU, PANEL_BYTES } from '../../../dense/layout';
import { Ints } from '../../../ordering/assembly/memory';

/**
 * The factors L D U of a front, with unit triangles. After these fields come the steps of its rows and, for LU, of its
 * columns, pivots first. At `values` follow the diagonal of D⁻¹; for LDLᵀ, its subdiagonal; the trapezoid L; for LU, the
 * trapezoid Uᵀ; and a zero.
 */
@unmanaged
export class Supernode {
  rows: i32;
  columns: i32;
  pivots: i32;
  values: usize;

  @inline
  get rowSteps(): Ints {
    return changetype<Ints>(changetype<usize>(this) + offsetof<Supernode>());
  }

  @inline
  columnSteps(method: i32): Ints {
    return this.rowSteps.from(method === LU ? this.rows : 0);
  }

  @inline
  lower<T>(method: i32): usize {
    return this.values + ((<usize>this.pivots) << (alignof<T>() + <usize>(method === LDLT)));
  }

  @inline
  upper<T>(method: i32): usize {
    return this.lower<T>(method) + (method === LU ? (<usize>entriesBefore(this.rows, this.pivots)) << alignof<T>() : 0);
  }
}

/**
 * The Schur complement of a front, whose rows and columns are the last of its supernode. After these fields come
 * their places in the parent, and at `headerBytes` the entries, column after column: for a symmetric front, the lower
 * triangle only.
 */
@unmanaged
export class Contribution {
  rows: i32;
  columns: i32;
  /** The leading rows and columns that are fully summed but found no pivot. */
  delayed: i32;
  bytes: usize;

  @inline
  get rowPlaces(): Ints {
    return changetype<Ints>(changetype<usize>(this) + offsetof<Contribution>());
  }

  @inline
  columnPlaces(method: i32): Ints {
    return this.rowPlaces.from(method === LU ? this.rows : 0);
  }

  @inline
  values(method: i32): usize {
    return changetype<usize>(this) + <usize>headerBytes(method, this.rows, this.columns);
  }
}

function aligned(bytes: i64): i64 {
  return (bytes + 15) & ~15;
}

/** The fields and the index lists, of a supernode or of a contribution. */
export function headerBytes(method: i32, rows: i32, columns: i32): i64 {
  return aligned(16 + 4 * (method === LU ? <i64>rows + columns : <i64>rows));
}

/** Those of L, D and U. */
export function storedEntries(method: i32, rows: i32, columns: i32, pivots: i32): i64 {
  return pivots + entriesBefore(rows, pivots) + (method === LU ? entriesBefore(columns, pivots) : 0);
}

export function supernodeBytes(method: i32, size: i32, rows: i32, columns: i32, pivots: i32): i64 {
  const entries = storedEntries(method, rows, columns, pivots) + (method === LDLT ? pivots : 0);
  return headerBytes(method, rows, columns) + aligned(entries * size + 8);
}

export function contributionEntries(method: i32, rows: i32, columns: i32): i64 {
  return method === LU ? <i64>rows * columns : (<i64>rows * (rows + 1)) >> 1;
}

export function contributionBytes(method: i32, size: i32, rows: i32, columns: i32): i64 {
  return headerBytes(method, rows, columns) + aligned(contributionEntries(method, rows, columns) * size);
}

/** Never a multiple of 256 bytes, so that the columns do not compete for cache sets. */
export function strideOf(size: i32, rows: i32): i64 {
  const stride = aligned((<i64>rows + 3) * size);
  return stride & 255 ? stride : stride + 32;
}

/** A front is laid out as its entries, the subdiagonal of D with a margin on each side, and the packed columns. */
export function entryBytes(size: i32, rows: i32, columns: i32): i64 {
  return strideOf(size, rows) * (columns + 3);
}

export function subdiagonalBytes(size: i32, summed: i32): i64 {
  return aligned(<i64>summed * size + 32);
}

export function frontBytes(size: i32, rows: i32, columns: i32, summed: i32): i64 {
  const packed = (<i64>rows + 3) * min(<i64>summed * size, PANEL_BYTES) * (size >> 3);
  return entryBytes(size, rows, columns) + subdiagonalBytes(size, summed) + aligned(packed) + 64;
}
