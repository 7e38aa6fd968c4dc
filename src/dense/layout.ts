/** Facts of the dense kernels that their callers share; both compilers read this file. */

/** The ways to eliminate. Cholesky is L D Lᴴ with no pivoting and D > 0, which needs no square roots. */
export const CHOLESKY = 0;
export const LDLT = 1;
export const LU = 2;

/** The columns in one part of an update, and the most bytes of a row of L that it applies at once. */
export const PART_COLUMNS = 32;
export const PANEL_BYTES = 1024;
/** What a thread needs to run a part. */
export const PART_SCRATCH_BYTES = PART_COLUMNS * PANEL_BYTES;
