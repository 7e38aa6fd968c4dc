/** Writes a block of a triangle as slices, with values of type `T`: singles, doubles or complex doubles. */
import { get, set } from '../../../space/simd/assembly/arrays';
import { allocate, mark, rewind } from '../../../wasm/kernels/assembly/env';
import { BLOCK_HEADER_BYTES, LANES } from '../layout';
import { Rows } from './factors';
import { fillsSlice, Schedule, scheduleBlock } from './schedule';

/** The nearest column comes last: its unknown is the last to be ready. */
function positionOf(k: usize, start: usize, end: usize, isUpper: bool): usize {
  return isUpper ? end - 1 - k : start + k;
}

function packRow<T>(triangle: Rows, row: usize, isUpper: bool, out: usize): void {
  const start = triangle.start(row);
  const end = triangle.end(row);
  store<u32>(out, row);
  for (let k: usize = 0; k < end - start; k++, out += 4 + sizeof<T>()) {
    const p = positionOf(k, start, end, isUpper);
    store<u32>(out, get<u32>(triangle.columns, p), 4);
    if (isVector<T>()) store<T>(out, get<T>(triangle.values, p), 8);
    else store<T>(out, get<f64>(triangle.values, p) as T, 8);
  }
}

/** `indices` and `out` are the places of the row's first index and first value. */
function packLane<T, I>(
  triangle: Rows,
  row: usize,
  isUpper: bool,
  width: usize,
  base: usize,
  indices: usize,
  out: usize,
): void {
  const start = triangle.start(row);
  const end = triangle.end(row);
  const columns = triangle.columns;
  const values = triangle.values;
  store<I>(indices, (row - base) as I);
  for (let k: usize = 0; k < width; k++) {
    const p = positionOf(k, start, end, isUpper);
    set<I>(indices, (k + 1) * LANES, ((k < end - start ? get<usize>(columns, p) : row) - base) as I);
    if (!isVector<T>()) set<T>(out, k * 2, (k < end - start ? get<f64>(values, p) : 0) as T);
  }
}

/** Returns the bytes of the block. Unless `isWritten`, it only fills in the header, which is needed for the rest. */
function packSlices<T, I>(
  schedule: Schedule,
  triangle: Rows,
  isUpper: bool,
  from: usize,
  to: usize,
  block: usize,
  isWritten: bool,
): f64 {
  const base = schedule.least;
  let bytes: u64 = BLOCK_HEADER_BYTES;
  let valueBytes: u64 = 0;
  for (let position: usize = 0, count = to - from; position < count; ) {
    // A complex number fills a register by itself.
    const lanes: usize = !isVector<T>() && fillsSlice(schedule, position, count) ? LANES : 1;
    const rows = schedule.order + position * 4;
    const longest = from + get<u32>(rows, lanes - 1);
    const width = triangle.end(longest) - triangle.start(longest);
    const slice = block + (bytes as usize);
    position += lanes;
    if (width === 0) continue;
    if (isWritten) store<u32>(slice, width * 2 + (lanes > 1 ? 1 : 0));
    if (lanes === 1) {
      if (isWritten) packRow<T>(triangle, longest, isUpper, slice + 4);
      bytes += 8 + (width as u64) * (4 + sizeof<T>());
      continue;
    }
    for (let lane: usize = 0; isWritten && lane < lanes; lane++) {
      const out = block + get<u32>(block, 2 + lane / 2) + (valueBytes as usize) + (lane % 2) * sizeof<T>();
      const indices = slice + 4 + lane * sizeof<I>();
      inline.always(packLane<T, I>(triangle, from + get<u32>(rows, lane), isUpper, width, base, indices, out));
    }
    bytes += 4 + ((width as u64) + 1) * LANES * sizeof<I>();
    valueBytes += (width as u64) * 2 * sizeof<T>();
  }
  if (isWritten) store<u32>(block + (bytes as usize), 0);
  const low = (bytes + 4 + 15) & ~15;
  v128.store(block, i32x4(sizeof<I>(), base, low as u32, (low + valueBytes) as u32));
  return (low + 2 * valueBytes) as f64;
}

function packAs<T>(
  schedule: Schedule,
  triangle: Rows,
  isUpper: bool,
  from: usize,
  to: usize,
  block: usize,
  isWritten: bool,
): f64 {
  return !isVector<T>() && schedule.greatest - schedule.least <= u16.MAX_VALUE
    ? packSlices<T, u16>(schedule, triangle, isUpper, from, to, block, isWritten)
    : packSlices<T, u32>(schedule, triangle, isUpper, from, to, block, isWritten);
}

function pack<T>(schedule: Schedule, triangle: Rows, isUpper: bool, from: usize, to: usize): usize {
  const position = mark();
  const bytes = packAs<T>(schedule, triangle, isUpper, from, to, allocate(BLOCK_HEADER_BYTES), false);
  rewind(position);
  const block = allocate(bytes);
  packAs<T>(schedule, triangle, isUpper, from, to, block, true);
  return block;
}

/** Allocates and writes the rows from `from` up to `to`, and returns their address. */
export function packBlock(
  schedule: Schedule,
  triangle: Rows,
  isUpper: bool,
  valueBytes: u32,
  from: usize,
  to: usize,
): usize {
  scheduleBlock(schedule, triangle, isUpper, from, to);
  if (valueBytes === 4) return pack<f32>(schedule, triangle, isUpper, from, to);
  if (valueBytes === 8) return pack<f64>(schedule, triangle, isUpper, from, to);
  return pack<v128>(schedule, triangle, isUpper, from, to);
}

/** Whether every real value in these rows is zero, or a number that single precision holds to its full accuracy. */
export function fitsSingles(triangle: Rows, from: usize, to: usize): bool {
  const values = triangle.values;
  for (let p = triangle.start(from), end = triangle.start(to); p < end; p++) {
    const magnitude = abs(get<f64>(values, p));
    if (magnitude > f32.MAX_VALUE || (magnitude < f32.MIN_NORMAL_VALUE && magnitude !== 0)) return false;
  }
  return true;
}

export function move(to: usize, from: usize, bytes: usize): void {
  memory.copy(to, from, bytes);
}
