import type { Checkpoint } from '../checkpoint.js';
import type { Csr } from '../sparse/csr.js';
import type { Heap } from '../wasm/heap/heap.js';

/** Where the entries of a square matrix are stored. It need not be symmetric. */
export type Pattern = Pick<Csr, 'rows' | 'rowPointers' | 'columnIndices'>;

/** The heap is only scratch: results are plain arrays. It may grow, so its views must be taken anew afterwards. */
export interface OrderingContext {
  readonly heap: Heap;
  readonly checkpoint: Checkpoint;
}
