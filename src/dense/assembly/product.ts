/**
 * The matrix product C ← C - A B, on packed operands, in tiles of 4 by 4 doubles that stay in registers.
 * K. Goto and R. A. van de Geijn, ACM Trans. Math. Softw. 34 (2008) 12.
 *
 * A is packed in slivers one tile high, and B in strips one tile wide, each with 32 bytes for a step of the inner index.
 * A complex product is a real one of twice the depth, (A, iA) times (Re B; Im B), so only the packing knows the field.
 * F. G. Van Zee, SIAM J. Sci. Comput. 42 (2020) C221-C244.
 */
import { realPart, swapParts, timesI } from './scalar';

/** The bytes in a column of a tile. */
export const TILE_BYTES: usize = 32;
export const TILE_COLUMNS = 4;

export function tileRows<T>(): i32 {
  return 32 >> alignof<T>();
}

/** The bytes of a sliver or a strip of this depth. */
export function packedBytes<T>(depth: i32): usize {
  return (<usize>depth) << (alignof<T>() + 2);
}

/** Packs `slivers` tiles' worth of rows of the `depth` columns at `source`. */
export function packLeft<T>(packed: usize, source: usize, stride: usize, slivers: i32, depth: i32): void {
  for (let sliver = 0; sliver < slivers; sliver++, source += TILE_BYTES) {
    for (let k = 0, from = source; k < depth; k++, from += stride, packed += packedBytes<T>(1)) {
      const upper = v128.load(from);
      const lower = v128.load(from, 16);
      v128.store(packed, upper);
      v128.store(packed, lower, 16);
      if (isVector<T>()) {
        v128.store(packed, timesI(upper), 32);
        v128.store(packed, timesI(lower), 48);
      }
    }
  }
}

/** Packs one entry of B, into the step of a strip at `step`. */
export function packRightEntry<T>(step: usize, column: i32, z: v128): void {
  store<f64>(step + ((<usize>column) << 3), realPart(z));
  if (isVector<T>()) store<f64>(step + ((<usize>column) << 3), realPart(swapParts(z)), 32);
}

/** Packs 16 bytes of a row of B, which start `offset` bytes into the strip's row. */
export function packRightRun<T>(step: usize, offset: usize, run: v128): void {
  if (isVector<T>()) packRightEntry<T>(step, <i32>(offset >> 4), run);
  else v128.store(step + offset, run);
}

function subtractFrom(column: usize, upper: v128, lower: v128): void {
  v128.store(column, f64x2.sub(v128.load(column), upper));
  v128.store(column, f64x2.sub(v128.load(column, 16), lower), 16);
}

/** Updates `tiles` tiles of C, one below the other, by as many slivers and one strip, each of `bytes` > 0 bytes. */
export function subtractProduct(c: usize, stride: usize, a: usize, strip: usize, bytes: usize, tiles: i32): void {
  const end = strip + bytes;
  for (; tiles > 0; tiles--, c += TILE_BYTES) {
    let upper0 = f64x2.splat(0);
    let lower0 = upper0;
    let upper1 = upper0;
    let lower1 = upper0;
    let upper2 = upper0;
    let lower2 = upper0;
    let upper3 = upper0;
    let lower3 = upper0;
    let b = strip;
    do {
      const upper = v128.load(a);
      const lower = v128.load(a, 16);
      let factor = v128.load64_splat(b);
      upper0 = f64x2.add(upper0, f64x2.mul(upper, factor));
      lower0 = f64x2.add(lower0, f64x2.mul(lower, factor));
      factor = v128.load64_splat(b, 8);
      upper1 = f64x2.add(upper1, f64x2.mul(upper, factor));
      lower1 = f64x2.add(lower1, f64x2.mul(lower, factor));
      factor = v128.load64_splat(b, 16);
      upper2 = f64x2.add(upper2, f64x2.mul(upper, factor));
      lower2 = f64x2.add(lower2, f64x2.mul(lower, factor));
      factor = v128.load64_splat(b, 24);
      upper3 = f64x2.add(upper3, f64x2.mul(upper, factor));
      lower3 = f64x2.add(lower3, f64x2.mul(lower, factor));
      a += TILE_BYTES;
      b += TILE_BYTES;
    } while (b !== end);
    inline.always(subtractFrom(c, upper0, lower0));
    inline.always(subtractFrom(c + stride, upper1, lower1));
    inline.always(subtractFrom(c + 2 * stride, upper2, lower2));
    inline.always(subtractFrom(c + 3 * stride, upper3, lower3));
  }
}
