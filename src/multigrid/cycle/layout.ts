/**
 * The packed form of a matrix; both compilers read this file.
 *
 * Rows are cut into chunks, one for each task, and those of a chunk are grouped into slices of four with about the same
 * length. A slice has the byte offsets of its rows in a vector, and two widths. Its entries lie in two streams, for a
 * smoother those that come before the diagonal in the order of the sweep and those that come after; other matrices use
 * the first only. A step of a stream holds one entry of each row: four byte offsets, then four values.
 */

export const LANES = 4;
export const SLICE_BYTES = 24;
/** Rows are reordered only within windows of this many, which keeps what they read in the cache. */
export const WINDOW = 512;
/** A set of chunks fits in 64 bits. */
export const MAX_CHUNKS = 64;
/** For each chunk and one more: its first slice, and its first step in each stream. */
export const CHUNK_WORDS = 3;
/** What a thread needs to arrange a window. */
export const SCRATCH_BYTES = 4 * (32 * WINDOW + 4 * WINDOW);
