/** How long a heap lives. Users never free anything, and nothing here waits for a finalizer. */
import { KrylovError } from '../../errors.js';
import { availableThreads, type Threads } from '../threads/count.js';
import { WorkerLost, workerPool } from '../threads/worker-pool.js';
import { makeRoom, setIdle, takeArena } from './arena-pool.js';
import { Heap } from './heap.js';

export interface HeapRequest {
  /** Whether there is enough work for threads to share. */
  readonly isLarge: boolean;
  /** The most threads to use. Default: 1. */
  readonly threads?: Threads;
  /** For a heap within which larger ones are opened: the largest spare memory is left to those. */
  readonly staysSmall?: boolean;
}

function threadsFor({ isLarge, threads = 1 }: HeapRequest): number {
  return isLarge ? availableThreads(threads) : 1;
}

/**
 * Runs `work` in a new heap, which ends when it returns or throws. A callback that calls the library gets another.
 * Should a worker thread die in mid-task, `work` is run again from the start, on one thread.
 */
export function withHeap<Result>(request: HeapRequest, work: (heap: Heap) => Result): Result {
  const threads = threadsFor(request);
  const heap = new Heap(threads);
  heap.occupy(takeArena(threads > 1, request.staysSmall));
  try {
    return work(heap);
  } catch (error) {
    if (error instanceof WorkerLost) return withHeap({ ...request, threads: 1 }, work);
    throw error;
  } finally {
    heap.release();
    if (threads > 1) workerPool().rest();
  }
}

/**
 * State in a heap, for an object that users keep and that the garbage collector frees. Between uses the heap stays
 * where it is, until other objects need its arena; its contents then wait in a plain array.
 */
export class Kept<State> {
  isInUse = false;
  private threads: number;
  private built?: { heap: Heap; state: State };

  /** `build` runs in the first use, and again after `discard` or the loss of a worker. */
  constructor(
    private readonly request: HeapRequest,
    private readonly build: (heap: Heap) => State,
  ) {
    this.threads = threadsFor(request);
  }

  /** Runs `work`. The heap, and all that is made from it, may be touched only within a `use`. */
  use<Result>(work: (state: State) => Result): Result {
    if (this.isInUse) {
      throw new KrylovError('A callback used the object that is calling it. Give the callback one of its own.');
    }
    try {
      return this.useOnce(work);
    } catch (error) {
      if (!(error instanceof WorkerLost)) throw error;
      this.discard();
      this.threads = 1;
      return this.useOnce(work);
    }
  }

  /** Frees the state now. Not within a `use`. */
  discard(): void {
    this.built?.heap.release();
    this.built = undefined;
  }

  private useOnce<Result>(work: (state: State) => Result): Result {
    const heap = this.built?.heap ?? new Heap(this.threads);
    if (heap.arena) {
      setIdle(heap.arena, false);
    } else {
      makeRoom(heap.saved?.length ?? 0);
      heap.occupy(takeArena(this.threads > 1, !this.request.isLarge));
    }
    this.isInUse = true;
    try {
      this.built ??= { heap, state: this.build(heap) };
      return work(this.built.state);
    } finally {
      this.isInUse = false;
      this.putAside(heap);
    }
  }

  private putAside(heap: Heap): void {
    heap.rewind(heap.mark());
    if (this.built && heap.arena) setIdle(heap.arena, true);
    else heap.release();
    if (this.threads > 1) workerPool().rest();
  }
}
