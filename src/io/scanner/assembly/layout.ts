/** The scanner's memory, as byte offsets. Both the AssemblyScript and the TypeScript side import this file. */

/** The decimal exponents that are in the table of powers. */
export const MIN_POWER = -330;
export const MAX_POWER = 308;
/** The most entries that one call reads. */
export const CAPACITY = 4096;

/** 10^0 to 10^8 as 32-bit integers. */
export const INTEGER_POWERS = 0;
/** For each power of ten, its leading 128 bits, rounded down: the high half, then the low. */
export const POWERS = 64;
export const ROWS = POWERS + 16 * (MAX_POWER - MIN_POWER + 1);
export const COLUMNS = ROWS + 4 * CAPACITY;
export const REAL_PARTS = COLUMNS + 4 * CAPACITY;
export const IMAGINARY_PARTS = REAL_PARTS + 8 * CAPACITY;
export const TEXT = IMAGINARY_PARTS + 8 * CAPACITY;
