/** Facts of a heap that the kernels share; both compilers read this file. */

/** Bytes in a cache line. Every allocation starts at a multiple of it. */
export const LINE = 64;

/** Where allocations begin. The bytes below are for the commands of a space. */
export const DATA = 16384;

export const MAX_THREADS = 16;
