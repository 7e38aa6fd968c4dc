/**
 * What a kernel may ask of its heap, on the calling thread only: a task must not. Each may throw, which ends the kernel.
 * The compiler names the imported module after this file.
 */

/** The address of `bytes` new bytes, with unspecified contents. A double, so that a size past 4 GiB does not wrap. */
export declare function allocate(bytes: f64): usize;
export declare function mark(): usize;
/** Frees all that was allocated since `mark` gave `position`. */
export declare function rewind(position: usize): void;
/** Reports the share of the work that is done, or NaN, to the checkpoint of `Heap.watched`. */
export declare function checkpoint(fraction: f64): void;
