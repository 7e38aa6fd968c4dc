/** Writes rows of a real CSR matrix in the form of slices.ts. */
import { allocate } from '../../../wasm/kernels/assembly/env';
import { BAND, HEADER_BYTES, NARROW, RUN_ROWS, SINGLE, STENCIL, WIDE, WINDOW_BYTES, WINDOW_ROWS } from '../slices';
import { get, set, sortByKey } from './arrays';

@unmanaged
class Packer {
  /** The window in CSR. */
  pointers: usize;
  columns: usize;
  values: usize;
  /** Where the next slice and the next values go. */
  slices: usize;
  low: usize;
  high: usize;
  /** The rows that are in no run, and the room to sort them by length. */
  irregular: usize;
  lengths: usize;
  sorted: usize;
  counts: usize;

  start(row: usize): usize {
    return get<u32>(this.pointers, row);
  }

  length(row: usize): usize {
    return get<u32>(this.pointers, row + 1) - get<u32>(this.pointers, row);
  }

  /** Returns the address of the slice's `bytes` after its header. */
  addSlice(kind: u32, width: usize, first: usize, second: usize, bytes: usize): usize {
    const body = this.slices + HEADER_BYTES;
    v128.store(this.slices, i32x4(kind, width, first, second));
    this.slices = body + bytes;
    return body;
  }
}

/** How many rows from `row` on have its diagonals, and with `isStencil` its values too. */
function runLength(packer: Packer, row: usize, rows: usize, isStencil: bool): usize {
  const columns = packer.columns;
  const values = packer.values;
  const width = packer.length(row);
  let next = row + 1;
  for (let p = packer.start(next); next < rows && packer.length(next) === width; next++) {
    for (const end = p + width; p < end; p++) {
      if (get<u32>(columns, p) !== get<u32>(columns, p - width) + 1) return next - row;
      if (isStencil && get<u64>(values, p) !== get<u64>(values, p - width)) return next - row;
    }
  }
  return next - row;
}

/** A STENCIL or a SINGLE. */
function writeRow(packer: Packer, kind: u32, row: usize, count: usize): void {
  const width = packer.length(row);
  let out = packer.addSlice(kind, width, row, count, width * 12);
  for (let p = packer.start(row), end = p + width; p < end; p++, out += 12) {
    store<u32>(out, get<u32>(packer.columns, p));
    store<f64>(out, get<f64>(packer.values, p), 4);
  }
}

function writeBand(packer: Packer, row: usize, count: usize): void {
  const half: usize = RUN_ROWS / 2;
  const values = packer.values;
  const width = packer.length(row);
  let p = packer.start(row);
  memory.copy(packer.addSlice(BAND, width, row, count, width * 4), packer.columns + p * 4, width * 4);
  for (let done: usize = 0; done < count; done += RUN_ROWS) {
    for (let lane: usize = 0; lane < half * 2; lane++) {
      const out = lane < half ? packer.low : packer.high;
      for (let k: usize = 0; k < width; k++, p++) set<f64>(out, k * half + (lane % half), get<f64>(values, p));
    }
    packer.low += width * half * 8;
    packer.high += width * half * 8;
  }
}

/** The four rows listed at `rows`, with columns of type `I` that count from `base`. */
function writeLanes<I>(packer: Packer, kind: u32, rows: usize, width: usize, base: u32): void {
  const columns = packer.columns;
  const values = packer.values;
  const rowBytes =
    load<u32>(rows) | (load<u32>(rows, 4) << 8) | (load<u32>(rows, 8) << 16) | (load<u32>(rows, 12) << 24);
  const indices = packer.addSlice(kind, width, rowBytes, base, width * 4 * sizeof<I>());
  for (let lane: usize = 0; lane < 4; lane++) {
    const start = packer.start(get<u32>(rows, lane));
    const length = packer.length(get<u32>(rows, lane));
    const out = (lane < 2 ? packer.low : packer.high) + (lane % 2) * 8;
    let column: u32 = 0;
    for (let k: usize = 0; k < width; k++) {
      // The filling repeats the row's last column, so it brings in no NaN from elsewhere in x.
      if (k < length) column = get<u32>(columns, start + k) - base;
      set<I>(indices, k * 4 + lane, column as I);
      set<f64>(out, k * 2, k < length ? get<f64>(values, start + k) : 0);
    }
  }
  packer.low += width * 16;
  packer.high += width * 16;
}

/** A NARROW or a WIDE, unless the rows differ too much in length. */
function tryFour(packer: Packer, rows: usize): bool {
  let width: usize = 0;
  let entries: usize = 0;
  let least = u32.MAX_VALUE;
  let greatest: u32 = 0;
  for (let lane: usize = 0; lane < 4; lane++) {
    const start = packer.start(get<u32>(rows, lane));
    const length = packer.length(get<u32>(rows, lane));
    if (length === 0) return false;
    width = max(width, length);
    entries += length;
    least = min(least, get<u32>(packer.columns, start));
    greatest = max(greatest, get<u32>(packer.columns, start + length - 1));
  }
  if (width * 4 > entries + entries / 4 + 4) return false;
  if (greatest - least > u16.MAX_VALUE) writeLanes<u32>(packer, WIDE, rows, width, 0);
  else writeLanes<u16>(packer, NARROW, rows, width, least);
  return true;
}

function packWindow(packer: Packer, rows: usize): void {
  let irregularCount: usize = 0;
  for (let row: usize = 0, count: usize = 0; row < rows; row += count) {
    count = inline.always(runLength(packer, row, rows, true));
    if (count >= (RUN_ROWS as usize)) {
      writeRow(packer, STENCIL, row, count);
      continue;
    }
    count = inline.always(runLength(packer, row, rows, false));
    const inBand = count - (count % RUN_ROWS);
    if (inBand > 0) writeBand(packer, row, inBand);
    for (let other = row + inBand; other < row + count; other++) {
      set<u32>(packer.irregular, irregularCount++, other);
      set<u32>(packer.lengths, other, min(packer.length(other), rows));
    }
  }
  // Sorted by length, rows need little filling, and the processor foresees where each loop ends.
  sortByKey(packer.irregular, irregularCount, packer.lengths, rows, packer.counts, packer.sorted);
  for (let done: usize = 0; done < irregularCount; ) {
    if (done + 4 <= irregularCount && tryFour(packer, packer.sorted + done * 4)) done += 4;
    else writeRow(packer, SINGLE, get<u32>(packer.sorted, done++), 1);
  }
  store<u32>(packer.slices, 0);
  packer.slices += 4;
}

/**
 * Packs `rows` rows, whose columns and values start with the entry `pointers[0]`, and fills in their part of the table.
 * The result is left at `out`, where the arguments began, and its size is returned. All else that this allocates is scratch.
 */
export function packRows(rows: usize, pointers: usize, columns: usize, values: usize, table: usize, out: usize): usize {
  const first = load<usize>(pointers);
  const entries: f64 = get<usize>(pointers, rows) - first;
  // The filling adds at most a quarter to the entries, and one for each row.
  const halfBytes = 4 * (1.25 * entries + rows);
  const low = allocate(2 * halfBytes + 12 * entries + 32.0 * rows + 64);
  const high = low + (halfBytes as usize);
  const slices = high + (halfBytes as usize);
  const sortingBytes = 4 * (min<usize>(rows, WINDOW_ROWS) + 2);
  const packer = changetype<Packer>(allocate(offsetof<Packer>() + 4 * sortingBytes));
  packer.columns = columns - first * 4;
  packer.values = values - first * 8;
  packer.slices = slices;
  packer.low = low;
  packer.high = high;
  packer.irregular = changetype<usize>(packer) + offsetof<Packer>();
  packer.lengths = packer.irregular + sortingBytes;
  packer.sorted = packer.lengths + sortingBytes;
  packer.counts = packer.sorted + sortingBytes;

  let window = table;
  for (let row: usize = 0; row < rows; row += WINDOW_ROWS, window += WINDOW_BYTES) {
    store<u32>(window, packer.slices - slices);
    store<u32>(window, packer.low - low, 4);
    packer.pointers = pointers + row * 4;
    packWindow(packer, min<usize>(rows - row, WINDOW_ROWS));
  }

  const valueBytes = packer.low - low;
  const sliceBytes = packer.slices - slices;
  memory.copy(out, low, valueBytes);
  memory.copy(out + valueBytes, high, valueBytes);
  memory.copy(out + valueBytes * 2, slices, sliceBytes);
  for (let done = table; done < window; done += WINDOW_BYTES) {
    store<u32>(done, out + valueBytes * 2 + load<u32>(done));
    store<u32>(done, out + valueBytes + load<u32>(done, 4), 8);
    store<u32>(done, out + load<u32>(done, 4), 4);
  }
  return valueBytes * 2 + sliceBytes;
}
