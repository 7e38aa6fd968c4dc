/** The update of a range of columns by a range of pivots, in parts that threads can share. */
import { LDLT, PART_COLUMNS } from '../layout';
import { Front } from './front';
import {
  packedBytes,
  packLeft,
  packRightEntry,
  packRightRun,
  subtractProduct,
  TILE_COLUMNS,
  tileRows,
} from './product';
import { bytesOf, lessProduct, loadScalar, storeScalar, times } from './scalar';

/** So many slivers of L stay in the second-level cache while all strips of a part pass over them. */
const SLIVERS_IN_CACHE = 48;

@unmanaged
export class UpdatedFront extends Front {
  firstPivot: i32;
  endPivot: i32;
  firstColumn: i32;
  endColumn: i32;

  /** The first row that is packed. LU packs the pivots' own rows too, to solve for U. */
  @inline
  get firstRow(): i32 {
    return this.isSymmetric ? this.firstColumn : this.firstPivot;
  }

  @inline
  get depth(): i32 {
    return this.endPivot - this.firstPivot;
  }

  /** The number of slivers that hold the packed rows before this one. */
  @inline
  sliversTo<T>(row: i32): i32 {
    return (row - this.firstRow + tileRows<T>() - 1) >> (5 - alignof<T>());
  }
}

/** Packs L, and returns the number of parts. */
export function beginUpdate<T>(front: UpdatedFront): i32 {
  const source = front.at<T>(front.firstRow, front.firstPivot);
  packLeft<T>(front.packed, source, front.stride, front.sliversTo<T>(front.rows), front.depth);
  return (front.endColumn - front.firstColumn + PART_COLUMNS - 1) / PART_COLUMNS;
}

/** Packs the mirror image of four rows of L D, from row j. */
function packScaledRows<T>(front: UpdatedFront, strip: usize, j: i32): void {
  const stride = front.stride;
  const hasPairs = front.method === LDLT;
  for (let k = front.firstPivot, end = front.endPivot; k < end; k++, strip += packedBytes<T>(1)) {
    const source = front.at<T>(j, k);
    const pivot = front.get<T>(k, k);
    // The other column of a 2 by 2 pivot, and the entry of D that links the two.
    let other: usize = 0;
    let link = pivot;
    if (hasPairs) {
      const below = loadScalar<T>(front.subdiagonal + bytesOf<T>(k));
      const above = loadScalar<T>(front.subdiagonal + bytesOf<T>(k - 1));
      if (v128.any_true(v128.or(below, above))) {
        other = v128.any_true(below) ? source + stride : source - stride;
        link = v128.any_true(below) ? below : front.mirror<T>(above);
      }
    }
    for (let offset: usize = 0; offset < bytesOf<T>(TILE_COLUMNS); offset += 16) {
      let run = times<T>(v128.load(source + offset), pivot);
      if (other) run = f64x2.add(run, times<T>(v128.load(other + offset), link));
      packRightRun<T>(strip, offset, front.mirror<T>(run));
    }
  }
}

/** Solves with the pivots' triangle of L for four columns of D U, from column j, and packs them. */
function solveAndPackColumns<T>(front: UpdatedFront, strip: usize, j: i32): void {
  const width = min(TILE_COLUMNS, front.endColumn - j);
  const stride = front.stride;
  let sliver = front.packed;
  for (let top = front.firstPivot; top < front.endPivot; top += tileRows<T>(), sliver += packedBytes<T>(front.depth)) {
    const solvedBytes = packedBytes<T>(top - front.firstPivot);
    if (solvedBytes) subtractProduct(front.at<T>(top, j), stride, sliver, strip, solvedBytes, 1);
    const bottom = top + tileRows<T>();
    for (let k = top, end = min(bottom, front.endPivot); k < end; k++) {
      const step = strip + packedBytes<T>(k - front.firstPivot);
      const multipliers = front.at<T>(k, k);
      const bytes = bytesOf<T>(bottom - k);
      for (let column = 0, at = front.at<T>(k, j); column < width; column++, at += stride) {
        const u = loadScalar<T>(at);
        packRightEntry<T>(step, column, u);
        for (let i: usize = sizeof<T>(); i < bytes; i += sizeof<T>()) {
          storeScalar<T>(at + i, lessProduct<T>(loadScalar<T>(at + i), loadScalar<T>(multipliers + i), u));
        }
      }
      for (let column = width; column < TILE_COLUMNS; column++) packRightEntry<T>(step, column, f64x2.splat(0));
    }
  }
}

/** Zeros in the last strip keep the columns after the range as they are. */
function clearStripFrom<T>(strip: usize, firstColumn: i32, depth: i32): void {
  for (let k = 0; k < depth; k++, strip += packedBytes<T>(1)) {
    for (let column = firstColumn; column < TILE_COLUMNS; column++) packRightEntry<T>(strip, column, f64x2.splat(0));
  }
}

export function updatePart<T>(front: UpdatedFront, part: i32, scratch: usize): void {
  const first = front.firstColumn + part * PART_COLUMNS;
  const end = min(first + PART_COLUMNS, front.endColumn);
  const bytes = packedBytes<T>(front.depth);
  const isSymmetric = front.isSymmetric;
  for (let j = first, strip = scratch; j < end; j += TILE_COLUMNS, strip += bytes) {
    if (isSymmetric) {
      packScaledRows<T>(front, strip, j);
      if (end - j < TILE_COLUMNS && end < front.rows) clearStripFrom<T>(strip, end - j, front.depth);
    } else {
      solveAndPackColumns<T>(front, strip, j);
    }
  }
  const slivers = front.sliversTo<T>(front.rows);
  for (let top = front.sliversTo<T>(isSymmetric ? first : front.endPivot); top < slivers; top += SLIVERS_IN_CACHE) {
    const bottom = min(top + SLIVERS_IN_CACHE, slivers);
    for (let j = first, strip = scratch; j < end; j += TILE_COLUMNS, strip += bytes) {
      const start = isSymmetric ? max(top, front.sliversTo<T>(j)) : top;
      const tile = front.at<T>(front.firstRow + start * tileRows<T>(), j);
      subtractProduct(tile, front.stride, front.packed + <usize>start * bytes, strip, bytes, bottom - start);
    }
  }
}
