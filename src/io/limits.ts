/** What the readers refuse. docs/files.md states each. */
import { formatBytes } from '../text.js';
import { fileError, type Place } from './error.js';

export const MAX_DIMENSION = 250_000_000;
/** Stored entries, mirror images included. */
export const MAX_ENTRIES = 2_000_000_000;
/** Values of a sparse file that is asked for as dense columns. */
export const MAX_FILLED_VALUES = 2 ** 28;
export const MAX_LINE_BYTES = 2 ** 20;
/** A line of a table may be a whole vector. */
export const MAX_TABLE_LINE_BYTES = 2 ** 28;
export const MAX_TABLE_CELLS = 500_000_000;
const MAX_UNPACKED_BYTES = 2 ** 36;
export const MAX_NESTING = 4;

const MAX_PADDING_BYTES = 2 ** 26;
const MAX_BYTES_PER_ENTRY = 1024;

export function checkSize(place: Place, rows: number, columns: number, entries: number): void {
  const remedy = 'Check that the sizes are right; a larger problem needs a distributed solver.';
  if (Math.max(rows, columns) > MAX_DIMENSION) {
    throw fileError(place, `${rows} by ${columns} is past the limit of ${MAX_DIMENSION} rows or columns. ${remedy}`);
  }
  if (entries > MAX_ENTRIES) {
    throw fileError(place, `${entries} entries are past the limit of ${MAX_ENTRIES}. ${remedy}`);
  }
}

/** Whether `bytes` of text are more than `entries` can explain, as in a small archive of endless blank lines. */
export function isPadded(bytes: number, entries: number): boolean {
  return bytes > MAX_PADDING_BYTES + MAX_BYTES_PER_ENTRY * entries;
}

export function paddingError(name: string): Error {
  const limit = formatBytes(MAX_PADDING_BYTES);
  return fileError(name, `the file holds more than ${limit} of comments and blank space, the limit. Remove them.`);
}

export function checkUnpackedSize(name: string, bytes: number, limit = MAX_UNPACKED_BYTES): void {
  if (bytes <= limit) return;
  throw fileError(name, `unpacked, it is past the limit of ${formatBytes(limit)}. Check that it is the right file.`);
}

/** Runs `allocate`, and turns the engine's refusal of memory into an error that says what was being read. */
export function withMemory<Result>(name: string, allocate: () => Result): Result {
  try {
    return allocate();
  } catch (error) {
    if (!(error instanceof RangeError && /allocation failed|out of memory/i.test(error.message))) throw error;
    throw fileError(name, 'there is not enough memory to read it. Reading takes about 17 bytes for each real entry.');
  }
}
