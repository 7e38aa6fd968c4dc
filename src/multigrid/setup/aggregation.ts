import { writeJob } from '../../sparse/algebra/row-tasks.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { SET_UP_KERNELS } from './kernels.js';
import type { Graph } from './strength.js';

export interface Aggregates {
  readonly count: number;
  /** For each node; -1 for one that is left to the smoother. */
  readonly aggregateOf: Int32Array;
  /** A hash of the strong connections from which they were made. */
  readonly fingerprint: number;
}

const NODES_PER_CALL = 2 ** 12;

/** Calls a kernel that must see the nodes in order on one range after another. */
export function inRanges(heap: Heap, nodes: number, work: (first: number, end: number) => void): void {
  for (let first = 0; first < nodes; first += NODES_PER_CALL) {
    work(first, Math.min(first + NODES_PER_CALL, nodes));
    heap.report();
  }
}

/** `earlier` aggregates are kept if the same connections are strong. */
export function aggregate(graph: Graph, earlier?: Aggregates): Aggregates {
  const { heap, rows, isComplex } = graph.A;
  const fingerprint = fingerprintOf(graph);
  if (earlier?.fingerprint === fingerprint && earlier.aggregateOf.length === rows) return earlier;
  return heap.scoped(() => {
    const job = writeJob(heap, { rows, rowsPerTask: rows, isComplex, ...graph });
    const aggregateOf = heap.allocate(4 * rows);
    const view = heap.words.subarray(aggregateOf / 4, aggregateOf / 4 + rows).fill(-1);
    const { formAggregates, joinAggregates, finishAggregates } = heap.kernels(SET_UP_KERNELS);
    let count = 0;
    for (const pass of [formAggregates, joinAggregates, finishAggregates]) {
      inRanges(heap, rows, (first, end) => {
        count = pass(job, aggregateOf, first, end, count);
      });
    }
    return { count, aggregateOf: view.slice(), fingerprint };
  });
}

/** FNV-1a, a word at a time. */
function fingerprintOf({ A, flags }: Graph): number {
  const { heap } = A;
  const [first, end] = [flags.address / 4, flags.address / 4 + Math.ceil(flags.bytes / 4)];
  heap.bytes.fill(0, flags.address + flags.bytes, 4 * end);
  const words = heap.words.subarray(first, end);
  let hash = flags.bytes | 0;
  for (let w = 0; w < words.length; w++) hash = Math.imul(hash ^ words[w] ^ (hash >>> 15), 16777619);
  return hash;
}
