/**
 * Substitution with a unit lower trapezoid T of `rows` rows and `width` columns, of which only the entries below the
 * diagonal are stored, column after column. A finite number follows the last, and a zero follows the vector w.
 * Four columns are taken at a time, so that w is read once for the four.
 */
import { subtractMultiple } from './column';
import { bytesOf, lessProduct, loadScalar, storeScalar, swapParts, times } from './scalar';

/** The entries stored before column k. */
export function entriesBefore(rows: i32, k: i32): i64 {
  return (<i64>k * (2 * <i64>rows - k - 1)) >> 1;
}

/** The sum of the entries of a register: two real ones, or one complex. */
function total<T>(sums: v128): v128 {
  return isVector<T>() ? sums : f64x2.add(sums, swapParts(sums));
}

/** Solves with the top square of T, and subtracts the rest of T times the solution from the rest of w. */
export function substituteForward<T>(column: usize, rows: i32, width: i32, w: usize): void {
  const size: usize = sizeof<T>();
  let bytes = bytesOf<T>(rows - 1);
  for (; width >= 4; width -= 4, w += 4 * size, bytes -= 4 * size) {
    // Each address is that of its column's entry in the row below the four.
    const t0 = column + 3 * size;
    const t1 = t0 + bytes - size;
    const t2 = t1 + bytes - 2 * size;
    const t3 = t2 + bytes - 3 * size;
    const x0 = loadScalar<T>(w);
    const x1 = lessProduct<T>(loadScalar<T>(w + size), loadScalar<T>(column), x0);
    let x2 = lessProduct<T>(loadScalar<T>(w + 2 * size), loadScalar<T>(t0 - 2 * size), x0);
    x2 = lessProduct<T>(x2, loadScalar<T>(t1 - 2 * size), x1);
    let x3 = lessProduct<T>(loadScalar<T>(w + 3 * size), loadScalar<T>(t0 - size), x0);
    x3 = lessProduct<T>(lessProduct<T>(x3, loadScalar<T>(t1 - size), x1), loadScalar<T>(t2 - size), x2);
    storeScalar<T>(w + size, x1);
    storeScalar<T>(w + 2 * size, x2);
    storeScalar<T>(w + 3 * size, x3);
    const rest = w + 4 * size;
    const restBytes = bytes - 3 * size;
    for (let at: usize = 0; at < restBytes; at += 16) {
      const first = f64x2.add(times<T>(v128.load(t0 + at), x0), times<T>(v128.load(t1 + at), x1));
      const second = f64x2.add(times<T>(v128.load(t2 + at), x2), times<T>(v128.load(t3 + at), x3));
      v128.store(rest + at, f64x2.sub(v128.load(rest + at), f64x2.add(first, second)));
    }
    column = t3 + restBytes;
  }
  for (; width > 0; width--, w += size, column += bytes, bytes -= size) {
    inline.always(subtractMultiple<T>(w + size, column, loadScalar<T>(w), bytes));
  }
}

/** Solves Tᵀ x = w for the first `width` entries of x, in place. The rest of w holds the rest of x. */
export function substituteBackward<T>(trapezoid: usize, rows: i32, width: i32, w: usize): void {
  const size: usize = sizeof<T>();
  let end = trapezoid + <usize>entriesBefore(rows, width) * size;
  let bytes = bytesOf<T>(rows - width);
  let known = w + bytesOf<T>(width);
  for (; width & 3; width--, known -= size, bytes += size) {
    end -= bytes;
    let sum = f64x2.splat(0);
    for (let at: usize = 0; at < bytes; at += 16) {
      sum = f64x2.add(sum, times<T>(v128.load(end + at), v128.load(known + at)));
    }
    storeScalar<T>(known - size, f64x2.sub(loadScalar<T>(known - size), total<T>(sum)));
  }
  for (; width > 0; width -= 4, known -= 4 * size, bytes += 4 * size) {
    const t3 = end - bytes;
    const t2 = t3 - bytes;
    const t1 = t2 - bytes - size;
    const t0 = t1 - bytes - 2 * size;
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at: usize = 0; at < bytes; at += 16) {
      const x = v128.load(known + at);
      sum0 = f64x2.add(sum0, times<T>(v128.load(t0 + at), x));
      sum1 = f64x2.add(sum1, times<T>(v128.load(t1 + at), x));
      sum2 = f64x2.add(sum2, times<T>(v128.load(t2 + at), x));
      sum3 = f64x2.add(sum3, times<T>(v128.load(t3 + at), x));
    }
    const x3 = f64x2.sub(loadScalar<T>(known - size), total<T>(sum3));
    let x2 = f64x2.sub(loadScalar<T>(known - 2 * size), total<T>(sum2));
    let x1 = f64x2.sub(loadScalar<T>(known - 3 * size), total<T>(sum1));
    let x0 = f64x2.sub(loadScalar<T>(known - 4 * size), total<T>(sum0));
    x2 = lessProduct<T>(x2, loadScalar<T>(t2 - size), x3);
    x1 = lessProduct<T>(lessProduct<T>(x1, loadScalar<T>(t1 - size), x3), loadScalar<T>(t1 - 2 * size), x2);
    x0 = lessProduct<T>(lessProduct<T>(x0, loadScalar<T>(t0 - size), x3), loadScalar<T>(t0 - 2 * size), x2);
    end = t0 - 3 * size;
    storeScalar<T>(known - size, x3);
    storeScalar<T>(known - 2 * size, x2);
    storeScalar<T>(known - 3 * size, x1);
    storeScalar<T>(known - 4 * size, lessProduct<T>(x0, loadScalar<T>(end), x1));
  }
}
