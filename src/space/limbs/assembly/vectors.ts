/** Linear combinations, inner products and copies. A task does one block of entries. */
import { BATCH } from '../layout';
import { endOf, enter, entryBytes, job, sums, widened } from './job';
import { addProducts, setPair, widen } from './products';
import { clear, merge, round } from './sum';

/** Widens the `count` coefficients at `x` into `extra`, for `combine`. */
export function widenCoefficients(argument: usize): void {
  enter(argument, 0);
  for (let j: u32 = 0; j < job.count; j++) widen(job.x + j * entryBytes, job.extra + j * job.parts * job.wideBytes);
}

/** out = Σ c_j v_j, for the vectors of `operand`. */
export function combine(argument: usize, task: u32, thread: u32): void {
  enter(argument, thread);
  const vectors = job.operand;
  const count = job.count;
  const coefficients = job.extra;
  const stride = job.parts * job.wideBytes;
  const end = endOf(task) * entryBytes;
  for (let entry = task * job.block * entryBytes; entry < end; entry += entryBytes) {
    clear(sums);
    for (let first: u32 = 0; first < count; first += BATCH) {
      const size = min<u32>(BATCH, count - first);
      for (let j = first; j < first + size; j++) {
        setPair(j - first, load<usize>(vectors + 4 * j) + entry, coefficients + j * stride);
      }
      addProducts(sums, size, job.digits, job.parts, false);
    }
    round(sums, job.out + entry);
  }
}

/** Where a task keeps its share of inner product j. */
export function shareOf(task: u32, j: u32): usize {
  return job.extra + (task * job.count + j) * job.parts * job.sumBytes;
}

/** The task's shares of v_j* x, for the vectors of `operand`. */
export function dots(argument: usize, task: u32, thread: u32): void {
  enter(argument, thread);
  const stride = job.parts * job.wideBytes;
  const end = endOf(task);
  for (let j: u32 = 0; j < job.count; j++) clear(shareOf(task, j));
  for (let first = task * job.block; first < end; first += BATCH) {
    const size = min<u32>(BATCH, end - first);
    for (let i: u32 = 0; i < size; i++) widen(job.x + (first + i) * entryBytes, widened + i * stride);
    for (let j: u32 = 0; j < job.count; j++) {
      const entries = load<usize>(job.operand + 4 * j) + first * entryBytes;
      for (let i: u32 = 0; i < size; i++) setPair(i, entries + i * entryBytes, widened + i * stride);
      addProducts(shareOf(task, j), size, job.digits, job.parts, true);
    }
  }
}

/** Adds the shares in the order of the tasks, whichever threads made them, and writes the totals to `out`. */
export function addShares(argument: usize, tasks: u32): void {
  enter(argument, 0);
  for (let j: u32 = 0; j < job.count; j++) {
    clear(sums);
    for (let task: u32 = 0; task < tasks; task++) merge(sums, shareOf(task, j));
    round(sums, job.out + j * entryBytes);
  }
}

/** out_i = x[operand[i]], or x_i if there is no `operand`. */
export function gather(argument: usize, task: u32, thread: u32): void {
  enter(argument, thread);
  const bytes = entryBytes;
  const end = endOf(task);
  for (let i = task * job.block; i < end; i++) {
    const from = job.x + (job.operand ? load<u32>(job.operand + 4 * i) : i) * bytes;
    const to = job.out + i * bytes;
    for (let at: u32 = 0; at < bytes - 16; at += 16) v128.store(to + at, v128.load(from + at));
    v128.store(to + bytes - 16, v128.load(from + bytes - 16));
  }
}
