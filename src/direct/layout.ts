/** What the kernels and their callers agree on; both compilers read this file. */

/** The flags of `symmetryFlags`. */
export const HERMITIAN = 1;
export const SYMMETRIC = 2;
export const MAY_BE_DEFINITE = 4;
export const STRONG_DIAGONAL = 8;
export const NEARLY_HERMITIAN = 16;

/** A diagonal is strong if no |a_ij| is more than this many times √|a_ii a_jj|. */
export const STRONG_RATIO = 16;
/** The least size of a usable pivot, where scaling has brought the largest entries near 1. */
export const STRONG_PIVOT = 0.03125;

/** What `advance` returns instead of a number of parts. */
export const FINISHED = -1;
export const NOT_DEFINITE = -2;
export const NEEDS_ROOM = -3;
