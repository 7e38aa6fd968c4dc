/** What the kernels and their callers agree on; both compilers read this file. */

/** The flags of `classify`. */
export const HERMITIAN = 1;
export const SYMMETRIC = 2;
export const MAY_BE_DEFINITE = 4;
export const STRONG_DIAGONAL = 8;
export const SYMMETRIC_PATTERN = 16;

/** What `advance` returns instead of a number of parts. */
export const FINISHED = -1;
export const NOT_DEFINITE = -2;
export const NEEDS_ROOM = -3;
