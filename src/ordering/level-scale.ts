/**
 * Sizes on a logarithmic scale of whole numbers, called levels and read off the bits of a double. Sums of levels are
 * exact and the same in every engine, and scaling a matrix by a power of two shifts all its levels alike.
 * Both compilers read this file.
 */

const FRACTION_BITS = 5;
/** A level is about `OCTAVE · log₂|a|`. */
export const OCTAVE = 1 << FRACTION_BITS;
/** The high word of a double, shifted right by this, is its level plus `LEVEL_OF_ONE`. */
export const LEVEL_SHIFT = 20 - FRACTION_BITS;
export const LEVEL_OF_ONE = 1023 * OCTAVE;
/** The level of a stored zero. */
export const ABSENT = -(1 << 30);
