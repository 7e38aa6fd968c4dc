/**
 * Multiprecision numbers in a heap; both compilers read this file.
 *
 * A real number is Σ d_a β^(e - a) with β = 2^23, stored as the 32-bit words e, d_0, d_1, ... Every |d_a| ≤ β / 2, and
 * d_0 ≠ 0 unless the number is zero. A complex number is two of them. Each has an exponent of its own, so an entry of a
 * vector keeps its bits however large its neighbours are.
 */

/** A product of two digits has 44 bits, so a double adds up over a hundred of them exactly. */
export const DIGIT_BITS = 23;

/** The digits of a number come in groups of four. One group holds any double. */
export const GROUP = 4;

export const MAX_EXPONENT = 1 << 26;
/** So low that a product with zero is below every other. */
export const ZERO_EXPONENT = -(1 << 29);

/** The most products that are gathered before they are added to a sum. */
export const BATCH = 32;

/** A widened number has its exponent and leading digit, zeros up to this byte, and then its digits as doubles. */
export const WIDE_DIGITS = 64;

/** A sum has its exponent, and from this byte on 64-bit digits. The first `CARRY_DIGITS` only take carries. */
export const SUM_DIGITS = 16;
export const CARRY_DIGITS = 2;
/** They have room for the carries of an inner product of this length. */
export const MAX_LENGTH = 1 << 22;

/** The positions that a sum has in addition where its terms may cancel. */
export const EXTRA_POSITIONS = 2;

/** The word of a job in which the kernels report an exponent beyond `MAX_EXPONENT`. */
export const IS_OUT_OF_RANGE = 0;
