/**
 * The words of shared memory by which threads divide a list of tasks. Tasks are claimed one by one, so the caller
 * never waits for a worker that is asleep, still starting, or gone. Each word that changes often has a line to itself.
 */
import { MAX_THREADS } from '../heap/layout.js';
import { MAX_TASKS } from './tasks.js';

/** Counts the lists. Idle workers wait on it. */
export const LIST_NUMBER = 0;
export const THREAD_COUNT = 1;
/** Which `Entry` the tasks run, and their argument. */
export const ENTRY = 2;
export const ARGUMENT = 3;
export const ORDER = 4;
/** The size of the entry's memory. */
export const PAGES = 5;
export const IS_DISMISSED = 6;
export const STARTED_WORKERS = 7;
export const TASKS_LEFT = 32;
export const IS_CALLER_ASLEEP = 33;
export const HAS_FAILED = 34;
export const SLEEPING_WORKERS = 64;
/** For each thread, its `share`. */
export const SHARES = 96;
export const SHARE_STRIDE = 32;
export const BOARD_WORDS = SHARES + MAX_THREADS * SHARE_STRIDE;

export const ORDERS = { forward: 0, backward: 1, queue: 2 } as const;

/** Polls before a thread sleeps: some 2 ms, so that waking it costs little beside the serial work that came between. */
export const POLLS = 400_000;

/** A kernel on a memory, as the workers are told of it. */
export interface Entry {
  readonly id: number;
  readonly memory: WebAssembly.Memory;
  readonly module: WebAssembly.Module;
  readonly name: string;
}

/** The unclaimed tasks from `first` up to `end`, open to the threads below `threads`: one word, to be read as a whole. */
export function share(first: number, end: number, threads: number): number {
  return first | (end << 13) | (threads << 26);
}

/** Takes the first or the last unclaimed task of a share; -1 if there is none. */
function claim(board: Int32Array, owner: number, thread: number): number {
  const word = SHARES + owner * SHARE_STRIDE;
  for (;;) {
    const range = Atomics.load(board, word);
    const first = range & MAX_TASKS;
    const end = (range >> 13) & MAX_TASKS;
    if (first >= end || thread >= range >> 26) return -1;
    const order = board[ORDER];
    const fromEnd = order !== ORDERS.queue && (order === ORDERS.backward) === (owner === thread);
    const rest = fromEnd ? range - (1 << 13) : range + 1;
    if (Atomics.compareExchange(board, word, range, rest) === range) return fromEnd ? end - 1 : first;
  }
}

/** Takes back the tasks that nobody has claimed. */
export function withdraw(board: Int32Array): void {
  for (let owner = 0; owner < board[THREAD_COUNT]; owner++) {
    while (claim(board, owner, 0) >= 0) Atomics.sub(board, TASKS_LEFT, 1);
  }
}

/** Runs tasks until none is unclaimed. A claim may be for a later list than the one that woke the thread. */
export function work(board: Int32Array, thread: number, run: (index: number) => void): void {
  const threads = Atomics.load(board, THREAD_COUNT);
  let claimed = 0;
  try {
    for (let turn = 0; turn < threads; turn++) {
      const owner = (thread + turn) % threads;
      for (let index = claim(board, owner, thread); index >= 0; index = claim(board, owner, thread)) {
        claimed++;
        run(index);
      }
    }
  } finally {
    const isLast = claimed > 0 && Atomics.sub(board, TASKS_LEFT, claimed) === claimed;
    if (isLast && Atomics.load(board, IS_CALLER_ASLEEP)) Atomics.notify(board, TASKS_LEFT, 1);
  }
}
