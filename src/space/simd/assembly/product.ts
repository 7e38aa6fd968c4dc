/** Sparse products: of a real matrix in the slices of slices.ts, and of a complex one in CSR. */
import { BAND, HEADER_BYTES, NARROW, RUN_ROWS, STENCIL, WIDE, WINDOW_BYTES, WINDOW_ROWS } from '../slices';
import { gather, get, scatter } from './arrays';
import { addTimesI, modulus } from './complex';

/** The `Mode` of a product, as a type so that each is compiled apart: A x, or |A| |x|. */
export type Signed = i32;
export type Absolute = u32;

function term<Mode>(a: v128, x: v128): v128 {
  return isSigned<Mode>() ? f64x2.mul(a, x) : f64x2.abs(f64x2.mul(a, x));
}

/** A STENCIL or a BAND, whose rows read consecutive entries of x. Inlined with a constant `isStencil`. */
function multiplyRun<Mode>(
  isStencil: bool,
  slice: usize,
  end: usize,
  low: usize,
  high: usize,
  x: usize,
  out: usize,
): void {
  const last = (load<usize>(slice, 12) - RUN_ROWS) << 3;
  out += load<usize>(slice, 8) << 3;
  // The last rows of a stencil may overlap those before.
  for (let i: usize = 0; ; i = min(i + 8 * RUN_ROWS, last)) {
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let column = slice + HEADER_BYTES; column < end; column += isStencil ? 12 : 4, low += 32, high += 32) {
      const source = x + i + (load<usize>(column) << 3);
      const value = isStencil ? v128.load64_splat(column, 4) : v128.load(low);
      sum0 = f64x2.add(sum0, inline.always(term<Mode>(value, v128.load(source))));
      sum1 = f64x2.add(sum1, inline.always(term<Mode>(isStencil ? value : v128.load(low, 16), v128.load(source, 16))));
      sum2 = f64x2.add(sum2, inline.always(term<Mode>(isStencil ? value : v128.load(high), v128.load(source, 32))));
      sum3 = f64x2.add(sum3, inline.always(term<Mode>(isStencil ? value : v128.load(high, 16), v128.load(source, 48))));
    }
    v128.store(out + i, sum0);
    v128.store(out + i, sum1, 16);
    v128.store(out + i, sum2, 32);
    v128.store(out + i, sum3, 48);
    if (i === last) break;
  }
}

/** A NARROW or a WIDE, with columns of type `I`. */
function multiplyFour<Mode, I>(slice: usize, end: usize, low: usize, high: usize, x: usize, out: usize): void {
  const base = x + (load<usize>(slice, 12) << 3);
  let columns = slice + HEADER_BYTES;
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  do {
    sum0 = f64x2.add(sum0, inline.always(term<Mode>(v128.load(low), inline.always(gather<I>(base, columns)))));
    sum1 = f64x2.add(
      sum1,
      inline.always(term<Mode>(v128.load(high), inline.always(gather<I>(base, columns + 2 * sizeof<I>())))),
    );
    low += 16;
    high += 16;
    columns += 4 * sizeof<I>();
  } while (columns < end);
  inline.always(scatter<u8>(out, slice + 8, sum0));
  inline.always(scatter<u8>(out, slice + 10, sum1));
}

function multiplySingle<Mode>(slice: usize, end: usize, x: usize, out: usize): void {
  let sum: f64 = 0;
  for (let entry = slice + HEADER_BYTES; entry < end; entry += 12) {
    const product = load<f64>(entry, 4) * get<f64>(x, load<u32>(entry));
    sum += isSigned<Mode>() ? product : abs(product);
  }
  store<f64>(out + (load<usize>(slice, 8) << 3), sum);
}

function multiplyWindow<Mode>(slice: usize, low: usize, high: usize, x: usize, out: usize): void {
  for (let kind = load<u32>(slice); kind !== 0; kind = load<u32>(slice)) {
    const width = load<usize>(slice, 4);
    let end = slice + HEADER_BYTES;
    let valueBytes = width * 16;
    if (kind === NARROW) {
      end += width * 8;
      inline.always(multiplyFour<Mode, u16>(slice, end, low, high, x, out));
    } else if (kind === WIDE) {
      end += width * 16;
      inline.always(multiplyFour<Mode, u32>(slice, end, low, high, x, out));
    } else if (kind === BAND) {
      end += width * 4;
      valueBytes = width * load<usize>(slice, 12) * 4;
      inline.always(multiplyRun<Mode>(false, slice, end, low, high, x, out));
    } else {
      end += width * 12;
      valueBytes = 0;
      if (kind === STENCIL) inline.always(multiplyRun<Mode>(true, slice, end, 0, 0, x, out));
      else inline.always(multiplySingle<Mode>(slice, end, x, out));
    }
    slice = end;
    low += valueBytes;
    high += valueBytes;
  }
}

/** The byte `from` of `out` starts a window. */
export function realProduct<Mode>(table: usize, x: usize, out: usize, from: usize, to: usize): void {
  for (let i = from; i < to; i += 8 * WINDOW_ROWS) {
    const window = table + (i / (8 * WINDOW_ROWS)) * WINDOW_BYTES;
    multiplyWindow<Mode>(load<usize>(window), load<usize>(window, 4), load<usize>(window, 8), x, out + i);
  }
}

/** Σ a_ij x_j over one row of complex CSR, whose row pointer is at `pointer`. */
export function complexRow(pointer: usize, columns: usize, values: usize, x: usize): v128 {
  let byRe = f64x2.splat(0);
  let byIm = byRe;
  const end = get<usize>(pointer, 1);
  for (let p = get<usize>(pointer, 0); p < end; p++) {
    const z = v128.load(x + (get<usize>(columns, p) << 4));
    byRe = f64x2.add(byRe, f64x2.mul(v128.load64_splat(values + (p << 4)), z));
    byIm = f64x2.add(byIm, f64x2.mul(v128.load64_splat(values + (p << 4), 8), z));
  }
  return inline.always(addTimesI(byRe, byIm));
}

/** Σ |a_ij| |Re x_j| over such a row. */
function absoluteRow(pointer: usize, columns: usize, values: usize, x: usize): v128 {
  let sum: f64 = 0;
  for (let p = get<usize>(pointer, 0), end = get<usize>(pointer, 1); p < end; p++) {
    const entry = values + (p << 4);
    sum += modulus(load<f64>(entry), load<f64>(entry, 8)) * abs(load<f64>(x + (get<usize>(columns, p) << 4)));
  }
  return f64x2(sum, 0);
}

/** `matrix` points to the addresses (row pointers, columns, values). */
export function complexProduct<Mode>(matrix: usize, x: usize, out: usize, from: usize, to: usize): void {
  const pointers = get<usize>(matrix, 0);
  const columns = get<usize>(matrix, 1);
  const values = get<usize>(matrix, 2);
  for (let i = from; i < to; i += 16) {
    const pointer = pointers + (i >> 2);
    if (isSigned<Mode>()) v128.store(out + i, inline.always(complexRow(pointer, columns, values, x)));
    else v128.store(out + i, absoluteRow(pointer, columns, values, x));
  }
}
