/** WebAssembly memories, and the errors for having none or too little. */
import { KrylovError } from '../../errors.js';
import type { Wording } from '../../terms.js';
import { formatBytes } from '../../text.js';

export const PAGE = 2 ** 16;
/** The last page stays unused, so that no address past the end of an array wraps around. */
export const MAX_HEAP_BYTES = 2 ** 32 - PAGE;

/** A heap cannot grow to `bytes`. Callers that know what to lower catch it and say so. */
export class OutOfMemory extends KrylovError {
  constructor(
    readonly bytes: number,
    remedy: Wording = () => 'Use a smaller problem, or fewer vectors.',
  ) {
    const limit = bytes > MAX_HEAP_BYTES ? 'WebAssembly can address only 4 GiB' : 'the system has no more to give';
    super((terms) => `This needs at least ${formatBytes(bytes)} of working memory, but ${limit}. ${remedy(terms)}`);
  }
}

/** An engine reserves about 10 GiB of addresses for each memory, however little of it is used. */
export class NoAddressSpace extends KrylovError {
  constructor(cause: unknown) {
    super(
      'WebAssembly cannot reserve the address space for its memory. ' +
        'Under a limit such as ulimit -v, raise the limit or start Node with --disable-wasm-trap-handler.',
      { cause },
    );
  }
}

export function createMemory(pages: number, isShared = false): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory(isShared ? { initial: pages, maximum: 65536, shared: true } : { initial: pages });
  } catch (error) {
    throw error instanceof RangeError ? new NoAddressSpace(error) : error;
  }
}
