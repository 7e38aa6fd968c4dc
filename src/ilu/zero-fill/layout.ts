/** What the kernels of ILU(0) and IC(0) and their caller agree on; both compilers read this file. */

/** How the elimination of a row ends. */
export const USABLE_PIVOT = 0;
export const OVERFLOW = 1;
export const ZERO_PIVOT = 2;
export const NEGATIVE_PIVOT = 3;

/**
 * A unit triangle is packed in blocks of consecutive rows. A block starts with four words: the bytes of an index (2 or
 * 4), the number from which its indices count, and where its arrays `low` and `high` are, in bytes from its start.
 * Then come its slices, in an order in which they can be solved, and a zero word. A slice is
 *
 *   one row:                       the word 2 · width,       the row as a word, `width` times a word (column) and a value;
 *   `LANES` independent real rows: the word 2 · width + 1,   their indices, `width` times the index of a column of each.
 *
 * The values of the latter are in `low` for the first two rows and in `high` for the others, since a core reads three
 * arrays at once faster than one. A row shorter than the width is filled up with zeros in its own column.
 */
export const BLOCK_HEADER_BYTES = 16;
export const LANES = 4;
/** Enough rows for a grid to offer independent ones, and few enough for their unknowns to stay in cache. */
export const BLOCK_ROWS = 8192;
