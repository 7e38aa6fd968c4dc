/** A worker thread. The build embeds it as text, so that no file has to be found wherever the package is installed. */
import type { MessagePort } from 'node:worker_threads';
import {
  ARGUMENT,
  ENTRY,
  type Entry,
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
    entries[id] = { task: new WebAssembly.Instance(module, { env }).exports[name] as Task, memory, pages: 0 };
  }
}

function run(index: number): void {
  try {
    if (!entries[board[ENTRY]]) receiveEntries();
    const entry = entries[board[ENTRY]];
    // The engine may not have told this thread yet that the memory grew.
    if (entry.pages < board[PAGES]) entry.pages = entry.memory.grow(0);
    entry.task(board[ARGUMENT], index, thread);
  } catch (error) {
    Atomics.store(board, HAS_FAILED, 1);
    throw error;
  }
}

function awaitListAfter(seen: number): void {
  const polls = thread < board[THREAD_COUNT] ? POLLS : 0;
  for (let poll = 0; Atomics.load(board, LIST_NUMBER) === seen; poll++) {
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
