/** From CSR to slices, in two passes: the first arranges the rows and counts, and the second moves the entries. */
import { get, Matrix, RowJob, set } from '../../../sparse/algebra/assembly/matrix';
import { fromReal, scaled, times } from '../../../sparse/algebra/assembly/scalar';
import { CHUNK_WORDS, LANES, SCRATCH_BYTES, SLICE_BYTES, WINDOW } from '../layout';
import { Slice, Slices } from './slices';

const LENGTH_CLASSES: u32 = 32;

@unmanaged
class Packing extends RowJob {
  A: Matrix;
  /** For a smoother, which leaves out the diagonal, else 0. */
  turns: usize;
  /** The rows as they are packed, and for each row its number of entries in the first stream. */
  order: usize;
  lowerCounts: usize;
  /** For each chunk, its numbers of slices and of steps. */
  sizes: usize;
  scratch: usize;
  /** Factors for the rows, and real ones for the columns; either may be 0. */
  left: usize;
  right: usize;
  isNegated: u32;
  isDouble: u32;
  packed: Slices;

  upperCount(row: u32): u32 {
    return this.turns ? this.A.end(row) - this.A.start(row) - get<u32>(this.lowerCounts, row) - 1 : 0;
  }

  /** Describes the slice that starts at `place` in the order, and returns its number of rows. The last one is repeated. */
  describe(place: u32, end: u32, slice: Slice): u32 {
    let row = get<u32>(this.order, place);
    let count: u32 = 0;
    let lower: u32 = 0;
    let upper: u32 = 0;
    for (let lane: u32 = 0; lane < u32(LANES); lane++) {
      const next = get<u32>(this.order, min(place + count, end - 1));
      if (place + count < end && (!this.turns || get<u32>(this.turns, next) === get<u32>(this.turns, row))) {
        row = next;
        count++;
        lower = max(lower, get<u32>(this.lowerCounts, row));
        upper = max(upper, inline.always(this.upperCount(row)));
      }
      set<u32>(changetype<usize>(slice), lane, row);
    }
    slice.lowerWidth = lower;
    slice.upperWidth = upper;
    return count;
  }
}

/** Exact for short rows, and then four classes for each doubling. */
function classOf(length: u32): u32 {
  return length < 8 ? length : min(4 * (29 - clz(length)) + (length >> (29 - clz(length))), LENGTH_CLASSES - 1);
}

/** A stable counting sort of rows by `keys[row - first]`. */
function sortRows(rows: usize, count: u32, keys: usize, first: u32, bound: u32, sorted: usize, places: usize): void {
  memory.fill(places, 0, 4 * bound);
  for (let m: u32 = 0; m < count; m++) set<u32>(places, get<u32>(keys, m), get<u32>(places, get<u32>(keys, m)) + 1);
  for (let key: u32 = 0, place: u32 = 0; key < bound; key++) {
    const size = get<u32>(places, key);
    set<u32>(places, key, place);
    place += size;
  }
  for (let m: u32 = 0; m < count; m++) {
    const row = rows ? get<u32>(rows, m) : first + m;
    const key = get<u32>(keys, row - first);
    const place = get<u32>(places, key);
    set<u32>(sorted, place, row);
    set<u32>(places, key, place + 1);
  }
}

/** Sorts the rows of a window by turn, and then by their lengths. */
function arrangeWindow(job: Packing, first: u32, last: u32, scratch: usize): void {
  const A = job.A;
  const indices = A.indices;
  const turns = job.turns;
  const majorKeys = scratch;
  const minorKeys = scratch + 4 * WINDOW;
  const byMinor = turns ? scratch + 8 * WINDOW : 0;
  const places = scratch + 12 * WINDOW;
  let largest: u32 = 0;
  for (let i = first; i < last; i++) {
    let lower = A.end(i) - A.start(i);
    let colour: u32 = 0;
    if (turns) {
      const turn = get<u32>(turns, i);
      colour = turn - get<u32>(turns, first);
      lower = 0;
      for (let p = A.start(i), end = A.end(i); p < end; p++) lower += u32(get<u32>(turns, get<u32>(indices, p)) < turn);
    }
    set<u32>(job.lowerCounts, i, lower);
    const key = colour * LENGTH_CLASSES + classOf(lower);
    largest = max(largest, key);
    set<u32>(majorKeys, i - first, key);
    if (turns) set<u32>(minorKeys, i - first, classOf(job.upperCount(i)));
  }
  if (turns) sortRows(0, last - first, minorKeys, first, LENGTH_CLASSES, byMinor, places);
  sortRows(byMinor, last - first, majorKeys, first, largest + 1, job.order + 4 * first, places);
}

export function arrangeRows(job: Packing, chunk: u32, thread: u32): void {
  const end = job.end(chunk);
  const scratch = job.scratch + SCRATCH_BYTES * thread;
  for (let row = job.first(chunk); row < end; row += WINDOW) arrangeWindow(job, row, min(row + WINDOW, end), scratch);
  const slice = changetype<Slice>(scratch);
  let slices: u32 = 0;
  let lower: u32 = 0;
  let upper: u32 = 0;
  for (let place = job.first(chunk); place < end; slices++) {
    place += job.describe(place, end, slice);
    lower += slice.lowerWidth;
    upper += slice.upperWidth;
  }
  set<u32>(job.sizes, CHUNK_WORDS * chunk, slices);
  set<u32>(job.sizes, CHUNK_WORDS * chunk + 1, lower);
  set<u32>(job.sizes, CHUNK_WORDS * chunk + 2, upper);
}

export function packRows(job: Packing, chunk: u32, _thread: u32): void {
  const packed = job.packed;
  let lower = packed.lower(chunk);
  let upper = packed.upper(chunk);
  let address = packed.slices(chunk);
  for (let place = job.first(chunk), end = job.end(chunk); place < end; address += SLICE_BYTES) {
    const slice = changetype<Slice>(address);
    place += job.describe(place, end, slice);
    if (job.isComplex) packSlice<v128>(job, slice, lower, upper);
    else packSlice<f64>(job, slice, lower, upper);
    lower += packed.stepBytes * slice.lowerWidth;
    upper += packed.stepBytes * slice.upperWidth;
  }
}

function packSlice<T>(job: Packing, slice: Slice, lower: usize, upper: usize): void {
  const offsets = i32x4.shl(slice.rows, alignof<T>());
  // Padding is a zero times an entry that no other task writes.
  const unused = job.turns ? offsets : i32x4.splat(0);
  clearSteps(lower, slice.lowerWidth, job.packed.stepBytes, unused);
  clearSteps(upper, slice.upperWidth, job.packed.stepBytes, unused);
  if (job.turns) packTriangles<T>(job, slice, lower, upper);
  else if (job.isDouble) packWhole<T, f64>(job, slice, lower);
  else packWhole<T, f32>(job, slice, lower);
  slice.rows = offsets;
}

function stepBytesOf<T, Value>(): u32 {
  return 16 + (sizeof<T>() * sizeof<Value>()) / 2;
}

function storeEntry<T, Value>(step: usize, lane: u32, column: u32, entry: T): void {
  set<u32>(step, lane, column << alignof<T>());
  if (sizeof<Value>() === 8) set<T>(step + 16, lane, entry);
  else if (isVector<T>()) v128.store64_lane(step + 16 + 8 * lane, f32x4.demote_f64x2_zero(entry as v128), 0);
  else set<f32>(step + 16, lane, entry as f32);
}

/** -L and -U, in singles. */
function packTriangles<T>(job: Packing, slice: Slice, lower: usize, upper: usize): void {
  const A = job.A;
  const indices = A.indices;
  const values = A.values;
  const turns = job.turns;
  for (let lane: u32 = 0; lane < u32(LANES); lane++) {
    const i = get<u32>(changetype<usize>(slice), lane);
    const turn = get<u32>(turns, i);
    let before = lower;
    let after = upper;
    for (let p = A.start(i), end = A.end(i); p < end; p++) {
      const j = get<u32>(indices, p);
      if (j === i) continue;
      const isBefore = get<u32>(turns, j) < turn;
      storeEntry<T, f32>(select<usize>(before, after, isBefore), lane, j, scaled<T>(-1, get<T>(values, p)));
      const advance = u32(isBefore) * stepBytesOf<T, f32>();
      before += advance;
      after += stepBytesOf<T, f32>() - advance;
    }
  }
}

function packWhole<T, Value>(job: Packing, slice: Slice, stream: usize): void {
  const A = job.A;
  const indices = A.indices;
  const values = A.values;
  const right = job.right;
  for (let lane: u32 = 0; lane < u32(LANES); lane++) {
    const i = get<u32>(changetype<usize>(slice), lane);
    const factor = scaled<T>(job.isNegated ? -1 : 1, job.left ? get<T>(job.left, i) : fromReal<T>(1));
    for (let p = A.start(i), end = A.end(i), step = stream; p < end; p++, step += stepBytesOf<T, Value>()) {
      const j = get<u32>(indices, p);
      const entry = right ? scaled<T>(get<f64>(right, j), get<T>(values, p)) : get<T>(values, p);
      storeEntry<T, Value>(step, lane, j, times<T>(factor, entry));
    }
  }
}

function clearSteps(stream: usize, width: u32, stepBytes: u32, offsets: v128): void {
  for (const end = stream + width * stepBytes; stream < end; stream += stepBytes) {
    v128.store(stream, offsets);
    v128.store(stream, i32x4.splat(0), 16);
    for (let at: u32 = 32; at < stepBytes; at += 16) v128.store(stream + at, i32x4.splat(0));
  }
}
