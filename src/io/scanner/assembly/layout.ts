/** The scanner's memory, as byte offsets. Both the AssemblyScript and the TypeScript side import this file. */

/** The decimal exponents that are in the table of powers. */
export const MIN_POWER = -330;
export const MAX_POWER = 308;
/** The most entries that one call reads. */
export const CAPACITY = 4096;

/** The most digits of an index that is read together with the other one of its line. */
export const PAIRED_DIGITS = 7;

/** The five vectors of digits.ts. Loading one takes an engine fewer instructions than building it. */
export const LANE_CONSTANTS = 0;
/** 16 lanes of no byte, then 0 to 15: the swizzle at offset n moves the first n bytes to the end. */
export const RIGHT_ALIGNMENTS = LANE_CONSTANTS + 5 * 16;
/** At 16 (8 m + n), the swizzle that moves numbers of m and n digits, one byte apart, to the ends of the two halves. */
export const PAIR_ALIGNMENTS = RIGHT_ALIGNMENTS + 32;
/** 10^0 to 10^16 as 64-bit integers. */
export const INTEGER_POWERS = PAIR_ALIGNMENTS + 16 * 64;
/** For each power of ten, its leading 128 bits, rounded down: the high half, then the low. */
export const POWERS = INTEGER_POWERS + 8 * 18;
export const ROWS = POWERS + 16 * (MAX_POWER - MIN_POWER + 1);
export const COLUMNS = ROWS + 4 * CAPACITY;
export const REAL_PARTS = COLUMNS + 4 * CAPACITY;
export const IMAGINARY_PARTS = REAL_PARTS + 8 * CAPACITY;
export const TEXT = IMAGINARY_PARTS + 8 * CAPACITY;
