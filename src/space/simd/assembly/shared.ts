/**
 * The kernels over shared memory, and the protocol by which a team of threads runs a sweep.
 *
 * Each thread has a share of the blocks, the same in every sweep so that they stay in its cache, and then takes from
 * the others' shares. So the caller never waits for a worker that is asleep, still starting, or gone.
 */
import {
  BLOCK_COUNT,
  BLOCKS_LEFT,
  CREW_NUMBER,
  IS_BACKWARD,
  IS_CALLER_ASLEEP,
  PAGE_COUNT,
  SHARE_BYTES,
  SHARES,
  SLEEPING_WORKERS,
  SWEEP_NUMBER,
  THREAD_COUNT,
} from '../layout';
import { reduce, runBlock } from './sweep';

export * from './index';

/** Polls before a thread sleeps: some 50 µs, longer than the scalar work between two sweeps. */
const POLLS = 100_000;
/** A block takes microseconds. One that is not done after this many naps of 0.1 s has lost its worker. */
const NAPS = 20;
const NAP_NANOSECONDS: i64 = 100_000_000;

/** Takes the first or the last unclaimed block of a share; -1 if there is none. */
function claim(thread: u32, fromEnd: bool): i32 {
  const share = SHARES + thread * SHARE_BYTES;
  while (true) {
    const range = atomic.load<u64>(share);
    const first = u32(range);
    const end = u32(range >> 32);
    if (first >= end) return -1;
    const rest = fromEnd ? range - (u64(1) << 32) : range + 1;
    if (atomic.cmpxchg<u64>(share, range, rest) === range) return fromEnd ? end - 1 : first;
  }
}

/** Runs blocks until none is unclaimed. A claim may be for a later sweep than the one that woke the thread. */
function work(thread: u32): void {
  const threads = atomic.load<u32>(THREAD_COUNT);
  let done = 0;
  for (let turn: u32 = 0; turn < threads; turn++) {
    const owner = (thread + turn) % threads;
    const fromEnd = (load<u32>(IS_BACKWARD) !== 0) === (turn === 0);
    for (let block = claim(owner, fromEnd); block >= 0; block = claim(owner, fromEnd)) {
      // An engine that checks bounds itself may not have told this thread yet that the memory grew.
      if (memory.size() < load<i32>(PAGE_COUNT)) memory.grow(0);
      runBlock(block);
      done++;
    }
  }
  if (done > 0 && atomic.sub<i32>(BLOCKS_LEFT, done) === done && atomic.load<i32>(IS_CALLER_ASLEEP)) {
    atomic.notify(BLOCKS_LEFT, 1);
  }
}

function awaitBlocks(): bool {
  for (let poll = 0; poll < POLLS; poll++) if (atomic.load<i32>(BLOCKS_LEFT) === 0) return true;
  atomic.store<i32>(IS_CALLER_ASLEEP, 1);
  let left = atomic.load<i32>(BLOCKS_LEFT);
  for (let naps = 0; left > 0 && naps < NAPS; left = atomic.load<i32>(BLOCKS_LEFT)) {
    if (atomic.wait<i32>(BLOCKS_LEFT, left, NAP_NANOSECONDS) === AtomicWaitResult.TIMED_OUT) naps++;
  }
  atomic.store<i32>(IS_CALLER_ASLEEP, 0);
  return left === 0;
}

/** As `sweep`, on `threads` threads of which the caller is number 0. False if a worker never finished its block. */
export function sweepTogether(sums: u32, threads: u32): bool {
  const blocks = load<u32>(BLOCK_COUNT);
  store<i32>(PAGE_COUNT, memory.size());
  atomic.store<u32>(THREAD_COUNT, threads);
  atomic.store<u32>(BLOCKS_LEFT, blocks);
  for (let thread: u32 = 0; thread < threads; thread++) {
    const first = u64((blocks * thread) / threads);
    const end = u64((blocks * (thread + 1)) / threads);
    atomic.store<u64>(SHARES + thread * SHARE_BYTES, first | (end << 32));
  }
  wakeWorkers();
  work(0);
  if (!awaitBlocks()) return false;
  reduce(sums);
  return true;
}

function wakeWorkers(): void {
  atomic.add<i32>(SWEEP_NUMBER, 1);
  if (atomic.load<i32>(SLEEPING_WORKERS) > 0) atomic.notify(SWEEP_NUMBER, -1);
}

/** Tells the present workers to end. One of them may still help with a sweep of the next crew, which does no harm. */
export function dismissCrew(): void {
  atomic.add<i32>(CREW_NUMBER, 1);
  wakeWorkers();
}

/** One turn of a worker: waits for a sweep after number `seen`, helps with it, and returns its number. */
export function serve(crew: i32, thread: u32, seen: i32): i32 {
  const polls = thread < atomic.load<u32>(THREAD_COUNT) ? POLLS : 0;
  for (let poll = 0; atomic.load<i32>(SWEEP_NUMBER) === seen && !isDismissed(crew); poll++) {
    if (poll < polls) continue;
    atomic.add<i32>(SLEEPING_WORKERS, 1);
    atomic.wait<i32>(SWEEP_NUMBER, seen, -1);
    atomic.sub<i32>(SLEEPING_WORKERS, 1);
  }
  const current = atomic.load<i32>(SWEEP_NUMBER);
  if (thread < atomic.load<u32>(THREAD_COUNT)) work(thread);
  return current;
}

export function isDismissed(crew: i32): bool {
  return atomic.load<i32>(CREW_NUMBER) !== crew;
}
