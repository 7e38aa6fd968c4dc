/** Worker threads under Node, behind synchronous calls. They serve every shared arena of the process. */
import type { MessagePort } from 'node:worker_threads';
import type { Arena } from '../heap/arena.js';
import { PAGE } from '../heap/memory.js';
import {
  ARGUMENT,
  BOARD_WORDS,
  ENTRY,
  type Entry,
  HAS_FAILED,
  IS_CALLER_ASLEEP,
  IS_DISMISSED,
  LIST_NUMBER,
  ORDER,
  ORDERS,
  PAGES,
  POLLS,
  SHARE_STRIDE,
  SHARES,
  SLEEPING_WORKERS,
  STARTED_WORKERS,
  share,
  TASKS_LEFT,
  THREAD_COUNT,
  withdraw,
  work,
} from './board.js';
import { Governor } from './governor.js';
import { source } from './source.generated.js';
import { MAX_TASKS, runAlone, type TaskList } from './tasks.js';

/** Workers start once tasks have taken this many nanoseconds. In a shorter solve they would lose more than they gain. */
const WORK_BEFORE_STARTING = 2 ** 27;
/** Work that is only foreseen counts for this share. Early in a first call, the other cores are busy with compiling. */
const FORESEEN_SHARE = 0.8;
/** What sharing a list loses, most of it in moving data between caches. Short lists therefore count for less. */
const HANDOVER = 2 ** 17;
/** A longer list gains from threads whatever its handover costs. */
const SHORT_LIST = 2 ** 20;
/** Threads also slow the caller's work after a list, by moving its data. That counts, up to this many times the list. */
const LONGEST_GAP = 4;
/** After this long without work the workers end, and the arenas that they served can be collected. */
const IDLE_MILLISECONDS = 3000;
/** A task that is not done after this long, and many times what its whole list should take, has lost its worker. */
const PATIENCE_MILLISECONDS = 2000;
const PATIENCE_FACTOR = 20;
/** Patience is spent in naps, so that a process that was suspended is not taken for a dead worker. */
const NAP_MILLISECONDS = 100;

/** A worker died or failed while it held a task, so the contents of the heap are in no known state. */
export class WorkerLost extends Error {}

class WorkerPool {
  private readonly board = new Int32Array(new SharedArrayBuffer(4 * BOARD_WORDS));
  private readonly ports: MessagePort[] = [];
  private readonly entries: Entry[] = [];
  private readonly governors: Governor[] = [];
  private lastEnd = 0;
  private nanoseconds = 0;
  private canGrow = true;
  private idleTimer?: ReturnType<typeof setTimeout>;

  get hasWorkers(): boolean {
    return this.ports.length > 0;
  }

  /** Counts work that threads could share or, if negative, what they would lose. */
  count(threads: number, nanoseconds: number): void {
    this.nanoseconds = Math.max(0, this.nanoseconds + nanoseconds);
    if (this.nanoseconds > WORK_BEFORE_STARTING) this.growTo(threads);
  }

  /** For work that is still to come, and will be counted then. */
  expect(threads: number, nanoseconds: number): void {
    if (FORESEEN_SHARE * nanoseconds > WORK_BEFORE_STARTING) this.growTo(threads);
  }

  /** The caller is thread 0, and runs its tasks by `runOwn`. If that throws, the tasks not yet begun are left undone. */
  run<Exports>(arena: Arena, most: number, tasks: TaskList<Exports>, runOwn: (index: number) => void): void {
    const { count, nanoseconds, series } = tasks;
    if (count > MAX_TASKS) throw new RangeError(`${count} tasks do not fit in a list.`);
    this.count(Math.min(most, count), Math.max(nanoseconds - HANDOVER, nanoseconds / 4));
    if (!this.hasWorkers) {
      runAlone(tasks, runOwn);
      return;
    }
    if (series === undefined || nanoseconds > SHORT_LIST || this.board[STARTED_WORKERS] === 0) {
      this.shareOut(arena, most, tasks, runOwn);
      return;
    }
    this.governors[series] ??= new Governor();
    const governor = this.governors[series];
    const start = Math.max(this.lastEnd, performance.now() - (LONGEST_GAP * nanoseconds) / 1e6);
    if (governor.shares) this.shareOut(arena, most, tasks, runOwn);
    else runAlone(tasks, runOwn);
    this.lastEnd = performance.now();
    governor.record(this.lastEnd - start, nanoseconds);
  }

  private shareOut<Exports>(
    arena: Arena,
    most: number,
    tasks: TaskList<Exports>,
    runOwn: (index: number) => void,
  ): void {
    const { board } = this;
    const { count, order, nanoseconds } = tasks;
    const threads = Math.min(most, count, this.ports.length + 1);
    board[ENTRY] = this.entryOf(arena.memory, tasks.module.compiled(true), tasks.name);
    board[ARGUMENT] = tasks.argument;
    board[ORDER] = ORDERS[order];
    board[PAGES] = arena.views.bytes.length / PAGE;
    board[THREAD_COUNT] = threads;
    board[TASKS_LEFT] = count;
    const owners = order === 'queue' ? 1 : threads;
    for (let owner = 0; owner < owners; owner++) {
      const [first, end] = [Math.floor((count * owner) / owners), Math.floor((count * (owner + 1)) / owners)];
      Atomics.store(board, SHARES + owner * SHARE_STRIDE, share(first, end, threads));
    }
    this.wake();
    try {
      work(board, 0, runOwn);
    } catch (error) {
      withdraw(board);
      throw error;
    } finally {
      this.awaitTasks(PATIENCE_MILLISECONDS + (PATIENCE_FACTOR * nanoseconds) / 1e6);
    }
  }

  /** To be called when a computation ends. */
  rest(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.dismiss(), IDLE_MILLISECONDS);
    this.idleTimer.unref?.();
  }

  private entryOf(memory: WebAssembly.Memory, module: WebAssembly.Module, name: string): number {
    for (const entry of this.entries) {
      if (entry.memory === memory && entry.module === module && entry.name === name) return entry.id;
    }
    const entry = { id: this.entries.length, memory, module, name };
    this.entries.push(entry);
    for (const port of this.ports) port.postMessage(entry);
    return entry.id;
  }

  private awaitTasks(milliseconds: number): void {
    const { board } = this;
    let left = Atomics.load(board, TASKS_LEFT);
    for (let poll = 0; left > 0 && poll < POLLS; poll++) left = Atomics.load(board, TASKS_LEFT);
    if (left > 0) {
      Atomics.store(board, IS_CALLER_ASLEEP, 1);
      for (let naps = milliseconds / NAP_MILLISECONDS; left > 0 && naps > 0; left = Atomics.load(board, TASKS_LEFT)) {
        if (Atomics.wait(board, TASKS_LEFT, left, NAP_MILLISECONDS) === 'timed-out') naps--;
      }
      Atomics.store(board, IS_CALLER_ASLEEP, 0);
    }
    if (left === 0 && !board[HAS_FAILED]) return;
    this.dismiss();
    throw new WorkerLost();
  }

  private growTo(threads: number): void {
    while (this.canGrow && this.ports.length + 1 < threads) this.start();
  }

  private start(): void {
    const { Worker, MessageChannel } = process.getBuiltinModule('node:worker_threads');
    const { port1, port2: port } = new MessageChannel();
    const workerData = { board: this.board, port, thread: this.ports.length + 1 };
    try {
      // With no flags and no environment, a worker loads none of the host program's hooks.
      const worker = new Worker(source, { eval: true, workerData, transferList: [port], execArgv: [], env: {} });
      worker.on('error', () => this.dismiss());
      worker.on('exit', () => this.dismiss());
      worker.unref();
    } catch {
      // Workers may be forbidden, or the system out of threads.
      this.canGrow = false;
      port1.close();
      return;
    }
    for (const entry of this.entries) port1.postMessage(entry);
    this.ports.push(port1);
  }

  private wake(): void {
    Atomics.add(this.board, LIST_NUMBER, 1);
    if (Atomics.load(this.board, SLEEPING_WORKERS) > 0) Atomics.notify(this.board, LIST_NUMBER);
  }

  /** Ends the workers. Later work gets a new pool. */
  private dismiss(): void {
    if (pool === this) pool = undefined;
    clearTimeout(this.idleTimer);
    Atomics.store(this.board, IS_DISMISSED, 1);
    this.wake();
    for (const port of this.ports.splice(0)) port.close();
    this.entries.length = 0;
  }
}

let pool: WorkerPool | undefined;

export function workerPool(): WorkerPool {
  pool ??= new WorkerPool();
  return pool;
}
