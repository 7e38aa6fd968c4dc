/** A WebAssembly memory with its kernels. One computation has it at a time, and frees all of it at once. */

import { KrylovError } from '../../errors.js';
import { formatBytes } from '../../text.js';
import { binary } from './binary.generated.js';
import { compile, instantiate, type Kernels } from './kernels.js';
import { DATA, LINE } from './layout.js';

const PAGE = 2 ** 16;
/** The last page stays unused, so that no address past the end of an array wraps around. */
export const MAX_HEAP_BYTES = 2 ** 32 - PAGE;

/** A heap cannot grow to `bytes`. Callers that know what to lower catch it and say so. */
export class OutOfMemory extends KrylovError {
  constructor(
    readonly bytes: number,
    remedy = 'Use a smaller problem, or fewer vectors.',
  ) {
    const limit = bytes > MAX_HEAP_BYTES ? 'WebAssembly can address only 4 GiB' : 'the system has no more to give';
    super(`This needs at least ${formatBytes(bytes)} of working memory, but ${limit}. ${remedy}`);
  }
}

export class Heap {
  /** Views of the whole memory. Growth replaces them, so they are never kept or shown to users. */
  doubles!: Float64Array;
  words!: Int32Array;
  /** The first free byte. */
  top = DATA;

  constructor(
    readonly memory: WebAssembly.Memory,
    readonly kernels: Kernels,
  ) {
    this.renewViews();
  }

  /** The address of `bytes` new bytes, with unspecified contents. */
  allocate(bytes: number): number {
    // An odd number of lines, so that vectors of a round length do not compete for the same cache sets.
    const end = this.top + (2 * Math.floor(Math.ceil(bytes / LINE) / 2) + 1) * LINE;
    this.reserve(end);
    const address = this.top;
    this.top = end;
    return address;
  }

  reserve(bytes: number): void {
    const size = this.doubles.byteLength;
    if (bytes <= size) return;
    // Pages cost nothing until they are touched, while each growth costs a system call.
    const generous = Math.min(Math.max(bytes, 2 * size), MAX_HEAP_BYTES);
    if (bytes > MAX_HEAP_BYTES || !(this.growTo(generous) || this.growTo(bytes))) throw new OutOfMemory(bytes);
    this.renewViews();
  }

  /** Runs the commands that are in memory. */
  sweep(sumCount: number): void {
    this.kernels.sweep(sumCount);
  }

  /** Ends the computation and offers the heap to the next one. */
  release(): void {
    this.top = DATA;
    if (this.doubles.byteLength > KEPT_BYTES) largeSpares.push(new WeakRef(this));
    else if (smallSpares.length < KEPT_HEAPS) smallSpares.push(this);
  }

  private growTo(bytes: number): boolean {
    try {
      this.memory.grow(Math.ceil((bytes - this.doubles.byteLength) / PAGE));
      return true;
    } catch {
      return false;
    }
  }

  private renewViews(): void {
    this.doubles = new Float64Array(this.memory.buffer);
    this.words = new Int32Array(this.memory.buffer);
  }
}

/**
 * A memory cannot shrink, so only small ones are kept for good; a large one is reused until it is collected.
 * A weak reference holds its target until the synchronous code ends, so a large spare must never be passed over or lost.
 */
const KEPT_BYTES = 2 ** 25;
const KEPT_HEAPS = 4;
const smallSpares: Heap[] = [];
const largeSpares: WeakRef<Heap>[] = [];
let compiled: WebAssembly.Module | undefined;

/** A heap for the caller alone, who must release it: a callback that calls the library again gets another. */
export function borrowHeap(): Heap {
  while (largeSpares.length > 0) {
    const large = largeSpares.pop()?.deref();
    if (large) return large;
  }
  return takeSmallHeap();
}

/** A heap that the caller may release, or keep for good. */
export function takeSmallHeap(): Heap {
  const spare = smallSpares.pop();
  if (spare) return spare;
  compiled ??= compile(binary);
  const memory = new WebAssembly.Memory({ initial: 1 });
  return new Heap(memory, instantiate<Kernels>(compiled, memory));
}
