/** What a kernel is asked to do. `LimbKernels` writes these records word by word. */
import { BATCH } from '../layout';

@unmanaged
export class Job {
  isOutOfRange: u32;
  bits: i32;
  digits: u32;
  parts: u32;
  wideBytes: u32;
  sumBytes: u32;
  scratch: usize;
  scratchBytes: u32;
  /** The entries of a vector, and how many of them make a task. */
  length: u32;
  block: u32;
  /** The positions of a sum, and the bits of its largest term that must reach them. */
  positions: u32;
  guardedBits: i32;
  out: usize;
  x: usize;
  /** A list of vectors and its length, a `Matrix`, or a permutation. */
  operand: usize;
  count: u32;
  /** What else the kernel needs. */
  extra: usize;
}

/** Compressed rows, or a diagonal if there are no `pointers`. */
@unmanaged
export class Matrix {
  values: usize;
  digits: u32;
  parts: u32;
  pointers: usize;
  columns: usize;

  start(row: u32): u32 {
    return this.pointers ? load<u32>(this.pointers + 4 * row) : row;
  }

  column(p: u32): u32 {
    return this.pointers ? load<u32>(this.columns + 4 * p) : p;
  }

  value(p: u32): usize {
    return this.values + p * this.parts * bytesOf(this.digits);
  }
}

// Each thread has an instance of the module, and so globals of its own.
export let job: Job = changetype<Job>(0);
/** The bytes of a real number, and of an entry of a vector. */
export let numberBytes: u32 = 0;
export let entryBytes: u32 = 0;
/** This thread's scratch: `BATCH` pairs of addresses, a sum for each part, `BATCH` widened entries, totals, and an entry. */
export let pairs: usize = 0;
export let sums: usize = 0;
export let widened: usize = 0;
export let totals: usize = 0;

export function bytesOf(digits: u32): u32 {
  return 4 + 4 * digits;
}

export function enter(argument: usize, thread: u32): void {
  job = changetype<Job>(argument);
  numberBytes = bytesOf(job.digits);
  entryBytes = job.parts * numberBytes;
  pairs = job.scratch + thread * job.scratchBytes;
  sums = pairs + 8 * BATCH;
  widened = sums + job.parts * job.sumBytes;
  // A band may add zero to the position before the first.
  totals = widened + BATCH * job.parts * job.wideBytes + 16;
}

/** The entry after the last of a task. */
export function endOf(task: u32): u32 {
  return min((task + 1) * job.block, job.length);
}
