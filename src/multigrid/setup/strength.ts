/** The graph of strong connections between the nodes of a level. */
import { allocateBlock, type Block, type HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { BuiltRows } from '../../sparse/algebra/row-builder.js';
import { type Level, runOnRows, workOn } from './level.js';

/**
 * A coupling is strong from this share of the largest in its row, in hundredths. It is above the usual quarter, which
 * stretched bilinear cells give to the couplings across their corners.
 */
const STRONG_ENTRY = 30;
const STRONG_BLOCK = 15;

/** The fields of a `Graph` in assembly/strength.ts. */
export type Graph = {
  readonly A: HeapMatrix;
  readonly candidate: Block;
  readonly bounds: Block;
  readonly flags: Block;
  readonly percent: number;
};

export const isScalar = ({ width, nodeStarts }: Level) => width === 1 && !nodeStarts;

/** Copies the candidates to `masked`, without the rows that smoothing settles, and finds the graph for those. */
export function strengthOf(level: Level, masked: Block): Graph {
  const { A, candidates, width } = level;
  const { heap } = A;
  const sizes = isScalar(level) ? 0 : heap.allocate(8 * A.rows);
  runOnRows(A, 'maskCandidates', { A, candidates, width, masked, sizes }, 8 * A.rows * width);
  if (!sizes) return graphOf(A, masked, STRONG_ENTRY);
  const ones = allocateBlock(heap, 8 * level.nodes);
  heap.doubles.fill(1, ones.address / 8, ones.address / 8 + level.nodes);
  return graphOf(condensed(level, sizes), ones, STRONG_BLOCK);
}

function graphOf(A: HeapMatrix, candidate: Block, percent: number): Graph {
  const [flags, bounds] = [allocateBlock(A.heap, A.entries), allocateBlock(A.heap, 8 * A.rows)];
  const graph = { A, candidate, bounds, flags, percent };
  flagStrongEntries(graph);
  return graph;
}

/** Sets the flags of a graph from its candidate. */
export function flagStrongEntries(graph: Graph): void {
  runOnRows(graph.A, 'findBounds', graph);
  runOnRows(graph.A, 'flagStrong', graph);
}

function condensed({ A, nodes, nodeStarts }: Level, sizes: number): HeapMatrix {
  const { heap } = A;
  const nodeOf = heap.allocate(4 * A.rows);
  const { words } = heap;
  for (let node = 0, i = 0; node < nodes; node++) {
    for (const end = nodeStarts ? words[nodeStarts.address / 4 + node + 1] : node + 1; i < end; i++) {
      words[nodeOf / 4 + i] = node;
    }
  }
  const shape = { rows: nodes, columns: nodes, accumulatorColumns: nodes, entries: (A.entries * nodes) / A.rows };
  const work = { ...workOn(A, 'condense'), ...shape, isComplex: false };
  const fields = { A, isMatrixComplex: A.isComplex, nodeStarts: nodeStarts ?? 0, nodeOf, sizes };
  return new BuiltRows(heap, work, fields).toHeapMatrix();
}
