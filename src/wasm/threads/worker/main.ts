/** A worker thread. The build embeds it as text, so that no file has to be found wherever the package is installed. */
import type { MessagePort } from 'node:worker_threads';
import { PAGE } from '../../heap/layout.js';
import {
  ARGUMENT,
  ENTRY,
  type Entry,
  FRESH_END,
  FRESH_ENTRY,
  FRESH_PAGE,
  HAS_FAILED,
  IS_DISMISSED,
  LIST_NUMBER,
  PAGES,
  POLLS,
  SLEEPING_WORKERS,
  STARTED_WORKERS,
  THREAD_COUNT,
  work,
} from '../board.js';
import type { Task } from '../tasks.js';

/** The smallest unit in which systems map memory. */
const SYSTEM_PAGE = 4096;

const { workerData, receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
const { board, port, thread }: { board: Int32Array; port: MessagePort; thread: number } = workerData;
const entries: { task: Task; memory: WebAssembly.Memory; pages: number }[] = [];

function refuse(): never {
  throw new Error('A task asked for a service of the calling thread.');
}

function receiveEntries(): void {
  for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
    const { id, memory, module, name }: Entry = received.message;
    const env = { memory, allocate: refuse, mark: refuse, rewind: refuse, checkpoint: refuse };
    const task = module ? (new WebAssembly.Instance(module, { env }).exports[name] as Task) : refuse;
    entries[id] = { task, memory, pages: 0 };
  }
}

function entryWith(id: number, pages: number): (typeof entries)[number] {
  if (!entries[id]) receiveEntries();
  const entry = entries[id];
  // The engine may not have told this thread yet that the memory grew.
  if (entry.pages < pages) entry.pages = entry.memory.grow(0);
  return entry;
}

function run(index: number): void {
  try {
    entryWith(board[ENTRY], board[PAGES]).task(board[ARGUMENT], index, thread);
  } catch (error) {
    Atomics.store(board, HAS_FAILED, 1);
    throw error;
  }
}

/** Makes the system map one more page ahead of its use. Adding 0 in one step is a write that loses nobody else's. */
function touchFreshPage(): boolean {
  if (Atomics.load(board, FRESH_PAGE) >= Atomics.load(board, FRESH_END)) return false;
  const page = Atomics.add(board, FRESH_PAGE, 1);
  const { memory, pages } = entryWith(Atomics.load(board, FRESH_ENTRY), page + 1);
  if (page >= pages) return false;
  const bytes = new Uint8Array(memory.buffer, page * PAGE, PAGE);
  for (let at = 0; at < PAGE; at += SYSTEM_PAGE) Atomics.add(bytes, at, 0);
  return true;
}

function awaitListAfter(seen: number): void {
  const isWaiting = () => Atomics.load(board, LIST_NUMBER) === seen;
  while (isWaiting() && touchFreshPage());
  const polls = thread < board[THREAD_COUNT] ? POLLS : 0;
  for (let poll = 0; isWaiting(); poll++) {
    if (poll < polls) continue;
    Atomics.add(board, SLEEPING_WORKERS, 1);
    Atomics.wait(board, LIST_NUMBER, seen);
    Atomics.sub(board, SLEEPING_WORKERS, 1);
  }
}

receiveEntries();
Atomics.add(board, STARTED_WORKERS, 1);
for (let seen = Atomics.load(board, LIST_NUMBER); !Atomics.load(board, IS_DISMISSED); ) {
  work(board, thread, run);
  awaitListAfter(seen);
  seen = Atomics.load(board, LIST_NUMBER);
}
