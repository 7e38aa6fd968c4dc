/**
 * Sparse products. A real matrix is packed in slices of four rows. The entries up to the length of the shortest row are
 * transposed, so that the four sums advance together in two registers; the rest of each row follows as in CSR. Where the
 * four have the same pattern, shifted by one column a row (as stencils and bands do), the slice is *shifted*: it keeps
 * the columns of its first row only, and needs no gathering.
 * Every row is summed from left to right, so packing changes no bit of the result.
 */
import { addTimesI } from './complex';

/** Larger slices are left as they are, which bounds the scratch space for transposing. */
const MAX_PACKED_ENTRIES: usize = 1024;

function at(indices: usize, position: usize): usize {
  return load<u32>(indices + (position << 2));
}

function rowLength(pointers: usize, row: usize): usize {
  return at(pointers, row + 1) - at(pointers, row);
}

/** How many entries of each row of a slice are transposed. */
function widthOf(pointers: usize): usize {
  if (at(pointers, 4) - at(pointers, 0) > MAX_PACKED_ENTRIES) return 0;
  return min(min(rowLength(pointers, 0), rowLength(pointers, 1)), min(rowLength(pointers, 2), rowLength(pointers, 3)));
}

function isShifted(pointers: usize, columns: usize, width: usize): bool {
  const start = at(pointers, 0);
  if (width === 0 || at(pointers, 4) !== start + 4 * width) return false;
  for (let p = start; p < start + 3 * width; p++) if (at(columns, p + width) !== at(columns, p) + 1) return false;
  return true;
}

/**
 * Packs `rows` rows of CSR, a multiple of four, in place. For each slice and one more, `slices` gets the words
 * (first value, first column): a slice is shifted if it has fewer columns than values. `scratch` holds 8 KiB.
 */
export function pack(rows: u32, pointers: usize, columns: usize, values: usize, slices: usize, scratch: usize): void {
  let kept: usize = 0;
  for (let row: usize = 0; row <= rows; row += 4) {
    store<u32>(slices + 2 * row, at(pointers, row));
    store<u32>(slices + 2 * row, kept, 4);
    if (row < rows) kept += packSlice(pointers + (row << 2), columns, kept, values, scratch);
  }
}

/** Moves the columns that the slice keeps down to position `kept`, and returns their number. */
function packSlice(pointers: usize, columns: usize, kept: usize, values: usize, scratch: usize): usize {
  const start = at(pointers, 0);
  const width = inline.always(widthOf(pointers));
  let count = at(pointers, 4) - start;
  if (width > 0) transpose<f64>(pointers, width, values, scratch);
  if (isShifted(pointers, columns, width)) count = width;
  else if (width > 0) transpose<u32>(pointers, width, columns, scratch);
  for (let p: usize = 0; p < count; p++) store<u32>(columns + ((kept + p) << 2), at(columns, start + p));
  return count;
}

/** Interleaves the first `width` items of the four rows, and puts the rest after them. */
function transpose<T>(pointers: usize, width: usize, items: usize, scratch: usize): void {
  const size = sizeof<T>();
  const slice = items + at(pointers, 0) * size;
  const bytes = (at(pointers, 4) - at(pointers, 0)) * size;
  for (let i: usize = 0; i < bytes; i += 16) v128.store(scratch + i, v128.load(slice + i));
  let source = scratch;
  let rest = slice + 4 * width * size;
  for (let row: usize = 0; row < 4; row++) {
    const end = source + rowLength(pointers, row) * size;
    for (let j: usize = 0; j < width; j++, source += size) store<T>(slice + (4 * j + row) * size, load<T>(source));
    for (; source < end; source += size, rest += size) store<T>(rest, load<T>(source));
  }
}

/** The entries of x at the two columns from `column` on. */
function gather(x: usize, column: usize): v128 {
  return v128.load64_lane(x + (at(column, 1) << 3), v128.load64_zero(x + (at(column, 0) << 3)), 1);
}

/** `matrix` points to the addresses (row pointers, columns, values, slices). */
export function realProduct(matrix: usize, x: usize, out: usize, from: usize, to: usize): void {
  const pointers = at(matrix, 0);
  let slice = at(matrix, 3) + (from >> 2);
  let value = at(matrix, 2) + (at(slice, 0) << 3);
  let column = at(matrix, 1) + (at(slice, 1) << 2);
  for (let i = from; i < to; i += 32, slice += 8) {
    const kept = at(slice, 3) - at(slice, 1);
    const end = column + (kept << 2);
    let low = f64x2.splat(0);
    let high = low;
    if (kept < at(slice, 2) - at(slice, 0)) {
      do {
        const source = x + (load<usize>(column) << 3);
        low = f64x2.add(low, f64x2.mul(v128.load(value), v128.load(source)));
        high = f64x2.add(high, f64x2.mul(v128.load(value, 16), v128.load(source, 16)));
        value += 32;
        column += 4;
      } while (column < end);
      v128.store(out + i, low);
      v128.store(out + i, high, 16);
    } else {
      const width = inline.always(widthOf(pointers + (i >> 1)));
      for (const stop = column + (width << 4); column < stop; column += 16, value += 32) {
        low = f64x2.add(low, f64x2.mul(v128.load(value), inline.always(gather(x, column))));
        high = f64x2.add(high, f64x2.mul(v128.load(value, 16), inline.always(gather(x, column + 8))));
      }
      v128.store(out + i, low);
      v128.store(out + i, high, 16);
      for (let row = i; column < end; row += 8) {
        const stop = column + ((rowLength(pointers + (row >> 1), 0) - width) << 2);
        let sum = load<f64>(out + row);
        for (; column < stop; column += 4, value += 8)
          sum += load<f64>(value) * load<f64>(x + (load<usize>(column) << 3));
        store<f64>(out + row, sum);
      }
    }
  }
}

/** Σ a_ij x_j over one row of complex CSR, whose row pointer is at `pointer`. */
export function complexRow(pointer: usize, columns: usize, values: usize, x: usize): v128 {
  let byRe = f64x2.splat(0);
  let byIm = byRe;
  const end = at(pointer, 1);
  for (let p = at(pointer, 0); p < end; p++) {
    const z = v128.load(x + (at(columns, p) << 4));
    byRe = f64x2.add(byRe, f64x2.mul(v128.load64_splat(values + (p << 4)), z));
    byIm = f64x2.add(byIm, f64x2.mul(v128.load64_splat(values + (p << 4), 8), z));
  }
  return inline.always(addTimesI(byRe, byIm));
}

export function complexProduct(matrix: usize, x: usize, out: usize, from: usize, to: usize): void {
  const pointers = at(matrix, 0);
  const columns = at(matrix, 1);
  const values = at(matrix, 2);
  for (let i = from; i < to; i += 16) {
    v128.store(out + i, inline.always(complexRow(pointers + (i >> 2), columns, values, x)));
  }
}
