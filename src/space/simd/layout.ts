/**
 * The memory layout that the kernels and their caller agree on; both compilers read this file.
 *
 * A vector is a run of doubles, with re and im interleaved if complex, padded with zeros to whole lines.
 * A sweep is a list of commands, all run on one block of the vectors before the next block, while it is in cache.
 */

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
 * The slots end where the heap's allocations begin.
 */
export const COMMANDS = 8192;
export const SLOT = 32;
export const TERM_ADDRESS = 16;

/** Each operation on complex numbers has the code of the real one plus COMPLEX. */
export const COMPLEX = 1;
export const COMBINE = 0;
export const DOTS = 2;
export const PRODUCT = 4;
export const MULTIPLY = 6;
export const PERMUTE = 8;
/** A complex one takes the moduli of x in its real parts, and gives its sums there. */
export const ABSOLUTE_PRODUCT = 10;
