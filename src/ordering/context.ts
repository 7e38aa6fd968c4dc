import type { Checkpoint } from '../checkpoint.js';
import type { Csr } from '../sparse/csr.js';
import type { Heap } from '../wasm/heap/heap.js';
import type { Graph } from './graph.js';

/** Where the entries of a square matrix are stored. It need not be symmetric. */
export type Pattern = Pick<Csr, 'rows' | 'rowPointers' | 'columnIndices'>;

/** The heap is only scratch: results are plain arrays. It may grow, so its views must be taken anew afterwards. */
export interface OrderingContext {
  readonly heap: Heap;
  readonly checkpoint: Checkpoint;
  /** What `keepGraph` has left in the heap. Whoever frees it must also remove it here. */
  graph?: Graph;
}
