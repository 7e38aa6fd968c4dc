/** The working memory of one computation, or of one kept object. Addresses are in bytes. */
import type { Checkpoint, Phase } from '../../checkpoint.js';
import type { KernelModule } from '../kernels/kernel-module.js';
import { runAlone, type Task, type TaskList } from '../threads/tasks.js';
import { WorkerLost, workerPool } from '../threads/worker-pool.js';
import { type Arena, type Occupant, type Views, viewsOf } from './arena.js';
import { returnArena } from './arena-pool.js';
import { DATA, LINE } from './layout.js';
import { MAX_HEAP_BYTES, OutOfMemory } from './memory.js';

const NO_BYTES = /* @__PURE__ */ viewsOf(/* @__PURE__ */ new ArrayBuffer(0));

/**
 * Allocates by moving a pointer, and frees by moving it back. Addresses hold for the life of the heap.
 * Its views and kernels do not: take views anew after anything that allocates, and both anew at each use.
 */
export class Heap implements Occupant {
  bytes!: Uint8Array;
  words!: Int32Array;
  floats!: Float32Array;
  doubles!: Float64Array;
  /** The first free byte. */
  top = DATA;
  /** Work that a space has put off, and that must be done before memory is freed or used by another space. */
  deferred: { flush(): void } | null = null;
  /** Null while the contents are in `saved`, and after the end. */
  arena: Arena | null = null;
  saved: Uint8Array | null = null;
  /** A lost worker may only be slow and write later, so the arena is never used again. */
  private isSpoilt = false;
  private progress: (fraction?: number) => void = () => {};

  /** `threads` is the most that run a list of tasks, and so the number of their scratch areas. It never grows. */
  constructor(public threads: number) {}

  /** The address of `bytes` new bytes, with unspecified contents. */
  allocate(bytes: number): number {
    // An odd number of lines, so that vectors of a round length do not compete for the same cache sets.
    const end = this.top + (2 * Math.floor(Math.ceil(bytes / LINE) / 2) + 1) * LINE;
    this.reserve(end);
    const [address, arena] = [this.top, this.occupied];
    this.top = end;
    if (end > arena.peakBytes) arena.peakBytes = end;
    return address;
  }

  /** Makes the memory at least this long. */
  reserve(bytes: number): void {
    const size = this.doubles.byteLength;
    if (bytes <= size) return;
    // Pages cost nothing until they are touched, while each growth costs a system call.
    const [arena, generous] = [this.occupied, Math.min(Math.max(bytes, 2 * size), MAX_HEAP_BYTES)];
    if (bytes > MAX_HEAP_BYTES || !(arena.growTo(generous) || arena.growTo(bytes))) throw new OutOfMemory(bytes);
    this.setViews(arena.views);
  }

  mark(): number {
    return this.top;
  }

  /** Frees all that was allocated since `mark` gave `position`. */
  rewind(position: number): void {
    if (!this.isSpoilt) this.deferred?.flush();
    this.top = position;
  }

  /** Runs `work`, and frees what it allocated. */
  scoped<Result>(work: () => Result): Result {
    const position = this.mark();
    try {
      return work();
    } finally {
      this.rewind(position);
    }
  }

  kernels<Exports>(module: KernelModule<Exports>): Exports {
    return this.occupied.kernels(module);
  }

  /** Runs `work`, in which kernels and lists of tasks report to `checkpoint`. */
  watched<Result>(phase: Phase, checkpoint: Checkpoint, work: () => Result): Result {
    const outer = this.progress;
    this.progress = (fraction) => checkpoint(phase, fraction);
    try {
      return work();
    } finally {
      this.progress = outer;
    }
  }

  report(fraction = NaN): void {
    this.progress(Number.isNaN(fraction) ? undefined : fraction);
  }

  /** Runs the tasks, on the workers too where there are any, and returns when all are done. */
  run<Exports>(tasks: TaskList<Exports>): void {
    const { argument, count, order } = tasks;
    const arena = this.occupied;
    const task = arena.kernels(tasks.module)[tasks.name] as Task;
    const runOwn = (index: number) => {
      task(argument, index, 0);
      if (order === 'queue') this.progress();
    };
    if (count < 2 || this.threads < 2) {
      runAlone(tasks, runOwn);
      return;
    }
    try {
      workerPool().run(arena, this.threads, tasks, runOwn);
    } catch (error) {
      if (error instanceof WorkerLost) this.isSpoilt = true;
      throw error;
    }
  }

  /** Starts the workers early, ahead of tasks that will take about this long on one thread. */
  expectWork(nanoseconds: number): void {
    if (this.threads > 1) workerPool().expect(this.threads, nanoseconds);
  }

  /** Counts work that ran outside any list of tasks toward starting the workers or, if negative, against it. */
  countWork(nanoseconds: number): void {
    if (this.threads > 1) workerPool().count(this.threads, nanoseconds);
  }

  get hasWorkers(): boolean {
    return this.threads > 1 && workerPool().hasWorkers;
  }

  /** Moves in, with the saved contents if there are any. */
  occupy(arena: Arena): void {
    this.arena = arena;
    arena.occupant = this;
    if (!arena.isShared) this.threads = 1;
    this.setViews(arena.views);
    if (!this.saved) return;
    try {
      this.reserve(this.top);
    } catch (error) {
      this.leave();
      throw error;
    }
    arena.peakBytes = Math.max(arena.peakBytes, this.top);
    this.bytes.set(this.saved, DATA);
    this.saved = null;
  }

  vacate(): void {
    this.saved = new Uint8Array(this.bytes.subarray(DATA, this.top));
    this.leave();
  }

  /** Ends the heap, and offers its arena to the next. */
  release(): void {
    this.saved = this.deferred = null;
    this.leave();
  }

  private leave(): void {
    if (this.arena && !this.isSpoilt) returnArena(this.arena);
    this.arena = null;
    this.setViews(NO_BYTES);
  }

  private get occupied(): Arena {
    if (!this.arena) throw new Error('A heap was touched outside its use.');
    return this.arena;
  }

  private setViews({ bytes, words, floats, doubles }: Views): void {
    this.bytes = bytes;
    this.words = words;
    this.floats = floats;
    this.doubles = doubles;
  }
}
