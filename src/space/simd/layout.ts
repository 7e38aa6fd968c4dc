/**
 * The memory layout that the kernels and their caller agree on; both compilers read this file.
 *
 * A vector is a run of doubles, with re and im interleaved if complex, padded with zeros to whole lines.
 * A sweep is a list of commands, all run on one block of the vectors before the next block, while it is in cache.
 */

/** Bytes in a cache line, the unit of every loop over a vector. */
export const LINE = 64;

/** What the threads of a team share. Each word that changes often has a line to itself. */
export const SWEEP_NUMBER = 1024;
export const THREAD_COUNT = 1028;
export const PAGE_COUNT = 1032;
export const CREW_NUMBER = 1036;
export const BLOCKS_LEFT = 1152;
export const IS_CALLER_ASLEEP = 1156;
export const SLEEPING_WORKERS = 1280;

/** For each thread, the blocks (first, end) of its share that nobody has claimed. */
export const SHARES = 2048;
export const SHARE_BYTES = 128;
export const MAX_THREADS = 16;

/** The sweep being run: byte offsets of its 32-bit fields. */
export const VECTOR_BYTES = 4096;
export const BLOCK_BYTES = 4100;
export const BLOCK_COUNT = 4104;
export const PARTIAL_SUMS = 4108;
export const COMMANDS_END = 4112;
export const IS_BACKWARD = 4116;

/** The inner products of a sweep, as (re, im). Each block has its own such table of partial sums. */
export const RESULTS = 5120;
export const MAX_TERMS = 64;
export const SUMS_BYTES = MAX_TERMS * 16;

/**
 * Commands and their terms fill slots of equal size.
 * A command is the words (operation, out, x, term count, operand); a term is (re, im, address of a vector).
 */
export const COMMANDS = 8192;
export const SLOT = 32;
export const TERM_ADDRESS = 16;

/** Where the commands end and allocations begin. */
export const DATA = 16384;

/** Each operation on complex numbers has the code of the real one plus COMPLEX. */
export const COMPLEX = 1;
export const COMBINE = 0;
export const DOTS = 2;
export const PRODUCT = 4;
export const MULTIPLY = 6;
export const PERMUTE = 8;
