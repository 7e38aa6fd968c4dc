import { writeJob } from '../../sparse/algebra/row-tasks.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { SET_UP_KERNELS } from './kernels.js';
import { MUTUAL } from './layout.js';
import { sampled } from './sample.js';
import type { Graph } from './strength.js';

export interface Aggregates {
  readonly count: number;
  /** For each node; -1 for one that is left to the smoother. */
  readonly aggregateOf: Int32Array;
  /** A hash of the strong connections from which they were made. */
  readonly fingerprint: number;
}

const NODES_PER_CALL = 2 ** 12;
const SAMPLED_NODES = 64;
/** The mean length of a short row, and the fast growth of a neighbourhood from one link to two. */
const SHORT_ROW = 8;
const FAST_GROWTH = 3.5;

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
    const isWide = needsWideAggregates(graph);
    let count = 0;
    for (const pass of [formAggregates, joinAggregates, finishAggregates]) {
      inRanges(heap, rows, (first, end) => {
        count = pass(job, aggregateOf, first, end, count, isWide);
      });
    }
    return { count, aggregateOf: view.slice(), fingerprint };
  });
}

/**
 * With short rows in three dimensions, a node and its neighbours are too few: the coarse matrix would have half the
 * entries of this one. Aggregates that reach two links far cut that to a sixth, for one step more.
 */
function needsWideAggregates({ A, flags }: Graph): boolean {
  const { heap, rows, pointers, indices } = A;
  if (A.entries > SHORT_ROW * rows) return false;
  const neighboursOf = (i: number) => {
    const [start, end] = [pointers[i], Math.min(pointers[i + 1], pointers[i] + 2 * SHORT_ROW)];
    return Array.from(indices.subarray(start, end)).filter((_, p) => heap.bytes[flags.address + start + p] & MUTUAL);
  };
  let [near, far] = [0, 0];
  for (let k = 0; k < SAMPLED_NODES; k++) {
    const i = sampled(k, rows);
    const neighbours = neighboursOf(i);
    near += neighbours.length;
    far += new Set([i, ...neighbours, ...neighbours.flatMap(neighboursOf)]).size - 1;
  }
  return far > FAST_GROWTH * near;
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
