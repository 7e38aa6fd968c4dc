/** Sizes of the records of assembly/builder.ts; both compilers read this file. */

export const PIECE_BYTES = 16;

/** A writer's fields, and from `WRITER_SCRATCH` on a KiB for sorting. */
export const WRITER_SCRATCH = 128;
export const WRITER_BYTES = WRITER_SCRATCH + 1024;
