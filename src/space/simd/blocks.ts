/**
 * How vectors are cut into blocks. That depends on the length alone, so that sums are rounded alike on any machine
 * and any number of threads. A block is long enough to stream well, and stays in cache from one command to the next.
 */
import type { Field } from '../../sparse/vector.js';
import { LINE } from '../../wasm/heap/layout.js';
import { MAX_TASKS } from '../../wasm/threads/tasks.js';
import { WINDOW_ROWS } from './slices.js';

/** A shorter block would take less time than handing it to another thread. */
const SHORT_BLOCK = 2 ** 15;
const LONG_BLOCK = 2 ** 17;
/** Blocks stay short until there are this many for threads to share. */
const ENOUGH_BLOCKS = 4;
/** Nanoseconds that are long beside a handover, and short enough for rows of unequal length to even out. */
const PART_NANOSECONDS = 2 ** 15;
const MOST_PARTS = 64;
const BYTES_OF_WINDOW = 8 * WINDOW_ROWS;

export function vectorBytesOf(dimension: number, field: Field): number {
  return Math.max(1, Math.ceil((dimension * (field === 'complex' ? 16 : 8)) / LINE)) * LINE;
}

/** Blocks hold whole windows of a matrix, and there is one of them or as a rule an even number. */
export function blockBytesOf(vectorBytes: number): number {
  if (vectorBytes < 2 * SHORT_BLOCK) return vectorBytes;
  const few = Math.min(vectorBytes / SHORT_BLOCK, ENOUGH_BLOCKS);
  const count = Math.min(Math.max(few, vectorBytes / LONG_BLOCK), MAX_TASKS - 1);
  return Math.ceil(vectorBytes / (2 * Math.round(count / 2)) / BYTES_OF_WINDOW) * BYTES_OF_WINDOW;
}

export function blockCountOf(vectorBytes: number): number {
  return Math.ceil(vectorBytes / blockBytesOf(vectorBytes));
}

/** In place of blocks, for a command that takes this long and sums nothing across rows, so that no bit depends on the cut. */
export function partBytesOf(vectorBytes: number, nanoseconds: number): number {
  const count = Math.max(1, Math.min(nanoseconds / PART_NANOSECONDS, MOST_PARTS));
  return Math.ceil(vectorBytes / count / BYTES_OF_WINDOW) * BYTES_OF_WINDOW;
}
