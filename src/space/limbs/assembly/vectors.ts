/** Linear combinations, inner products and copies. A task does one block of entries. */
import { LINE } from '../../../wasm/heap/layout';
import { BATCH } from '../layout';
import { endOf, enter, entryBytes, job, numberBytes, pairs, sums, widened } from './job';
import { addProducts, setPair, widen } from './products';
import { addNumber, admit, carry, clear, merge, round } from './sum';

/** A processor reads ahead in about this many vectors at once. With more, fetching them in runs halves the time. */
const FOLLOWED_VECTORS: u32 = 16;
const FETCHED_ENTRIES: u32 = 16;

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
  const stride = job.parts * job.wideBytes;
  const end = endOf(task);
  for (let i = task * job.block; i < end; i++) {
    const entry = i * entryBytes;
    if (count > FOLLOWED_VECTORS && i % FETCHED_ENTRIES === 0) fetch(entry, min(i + FETCHED_ENTRIES, end) * entryBytes);
    clear(sums);
    for (let first: u32 = 0; first < count; first += BATCH) {
      const last = min<u32>(first + BATCH, count);
      for (let j = first, pair = pairs, wide = job.extra + first * stride; j < last; j++, pair += 8, wide += stride) {
        setPair(pair, load<usize>(vectors + 4 * j) + entry, wide);
      }
      addProducts(sums, last - first, job.digits, job.parts, false);
    }
    round(sums, job.out + entry);
  }
}

/** Brings these bytes of each vector into the cache. WebAssembly has no prefetch, so they are read. */
function fetch(from: u32, to: u32): void {
  let seen = 0;
  for (let j: u32 = 0; j < job.count; j++) {
    const vector = load<usize>(job.operand + 4 * j);
    for (let at = vector + from; at < vector + to; at += LINE) seen |= load<i32>(at);
  }
  store<i32>(pairs, seen);
}

/** out = ±v_0 ± v_1, for the vectors of `operand`. Bit j of `extra` is set where v_j is subtracted. */
export function addOrSubtract(argument: usize, task: u32, thread: u32): void {
  enter(argument, thread);
  const end = endOf(task) * entryBytes;
  for (let entry = task * job.block * entryBytes; entry < end; entry += entryBytes) {
    clear(sums);
    for (let at = entry, sum = sums; at < entry + entryBytes; at += numberBytes, sum += job.sumBytes) {
      const x = load<usize>(job.operand) + at;
      const y = load<usize>(job.operand, 4) + at;
      admit(sum, max(load<i32>(x), load<i32>(y)));
      addNumber(sum, x, (job.extra & 1) !== 0);
      addNumber(sum, y, (job.extra & 2) !== 0);
    }
    carry(sums);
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
  const bytes = entryBytes;
  for (let j: u32 = 0; j < job.count; j++) clear(shareOf(task, j));
  for (let first = task * job.block; first < end; first += BATCH) {
    const size = min<u32>(BATCH, end - first);
    const endOfWidened = widened + size * stride;
    for (let i: u32 = 0; i < size; i++) widen(job.x + (first + i) * bytes, widened + i * stride);
    for (let j: u32 = 0; j < job.count; j++) {
      let x = load<usize>(job.operand + 4 * j) + first * bytes;
      for (let pair = pairs, wide = widened; wide < endOfWidened; pair += 8, x += bytes, wide += stride) {
        setPair(pair, x, wide);
      }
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
