/** Worker threads under Node, behind the same synchronous calls. The protocol is in kernels/assembly/shared.ts. */

import { blockCountOf } from './blocks.js';
import { Heap } from './heap.js';
import { compile, instantiate, type SharedKernels } from './kernels.js';
import { CREW_NUMBER, DATA, MAX_THREADS, VECTOR_BYTES } from './layout.js';
import { binary } from './shared-binary.generated.js';

/** Workers start once sweeps have covered this many bytes of vector length: about what starting them takes. */
const BYTES_BEFORE_HIRING = 2 ** 26;
/** The kernels are bound by memory, which more threads than this seldom get more of. */
const MAX_AUTO_THREADS = 8;
/** After this long without work the workers end, and the memory can be collected. */
const IDLE_MILLISECONDS = 3000;

/** Source text, so that no file has to be found at run time, wherever the package is installed or bundled. */
const WORKER_SOURCE = `
  const { module, memory, crew, thread } = process.getBuiltinModule('node:worker_threads').workerData;
  const { serve, isDismissed } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  for (let seen = 0; !isDismissed(crew); ) seen = serve(crew, thread, seen);
`;

/** A worker died while it held a block, so the vectors of the heap are in no known state. */
export class WorkerLost extends Error {}

/** A heap in shared memory, with the workers that help to sweep it. */
class Team extends Heap {
  declare readonly kernels: SharedKernels;
  isBusy = false;
  private threads = 1;
  private workers = 0;
  private sweptBytes = 0;
  private idleTimer?: ReturnType<typeof setTimeout>;

  constructor(private readonly module = compile(binary)) {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
    super(memory, instantiate<SharedKernels>(module, memory));
  }

  engage(threads: number): this {
    clearTimeout(this.idleTimer);
    this.isBusy = true;
    this.threads = threads;
    return this;
  }

  override sweep(sumCount: number): void {
    this.sweptBytes += this.words[VECTOR_BYTES / 4] >>> 0;
    while (this.sweptBytes > BYTES_BEFORE_HIRING && this.workers + 1 < this.threads) this.hire();
    if (this.kernels.sweepTogether(sumCount, Math.min(this.threads, this.workers + 1))) return;
    // The worker may only be slow, and write later, so this memory is given up.
    this.dismiss(this.crew);
    team = undefined;
    throw new WorkerLost();
  }

  override release(): void {
    this.top = DATA;
    this.isBusy = false;
    this.idleTimer = setTimeout(() => this.dismiss(this.crew), IDLE_MILLISECONDS);
    this.idleTimer.unref?.();
  }

  private hire(): void {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const { module, memory, crew } = this;
    const workerData = { module, memory, crew, thread: this.workers + 1 };
    try {
      // With no flags and no environment, a worker loads none of the host program's hooks.
      const worker = new Worker(WORKER_SOURCE, { eval: true, workerData, execArgv: [], env: {} });
      worker.on('error', () => this.dismiss(crew));
      worker.on('exit', () => this.dismiss(crew));
      worker.unref();
      this.workers++;
    } catch {
      // Workers may be forbidden, or the system out of threads.
      this.threads = this.workers + 1;
    }
  }

  /** The workers between two dismissals are a crew, and know its number. */
  private get crew(): number {
    return this.words[CREW_NUMBER / 4];
  }

  private dismiss(crew: number): void {
    if (crew !== this.crew) return;
    this.kernels.dismissCrew();
    this.workers = 0;
    this.sweptBytes = 0;
  }
}

/**
 * Its idle timer keeps the team alive, and after that it is reused until it is collected.
 * New teams would pile up, as V8 does not count shared memory when it decides to collect.
 */
let team: WeakRef<Team> | undefined;

/** The team, or null where one thread is all that helps or all there is. A nested call finds the team busy. */
export function borrowTeam(vectorBytes: number, requested: number | 'auto'): Heap | null {
  const useful = Math.min(blockCountOf(vectorBytes), MAX_THREADS);
  if (useful < 2 || requested === 1) return null;
  const threads = Math.min(useful, availableThreads(requested));
  if (threads < 2) return null;
  const present = team?.deref() ?? new Team();
  if (present.isBusy) return null;
  team = new WeakRef(present);
  return present.engage(threads);
}

/** Asks for Node's modules at run time, so that bundlers see no import of them. */
function availableThreads(requested: number | 'auto'): number {
  if (typeof globalThis.process?.getBuiltinModule !== 'function' || typeof SharedArrayBuffer === 'undefined') return 1;
  const cores = process.getBuiltinModule('node:os').availableParallelism();
  if (requested !== 'auto') return Math.min(requested, cores);
  // A program that runs in workers of its own has already shared the cores out.
  return process.getBuiltinModule('node:worker_threads').isMainThread ? Math.min(cores, MAX_AUTO_THREADS) : 1;
}
