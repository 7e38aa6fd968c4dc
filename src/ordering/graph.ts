/** The graph of A + Aᵀ in a heap, with identical rows merged, and the orderings of it. */

import { uploadIndices } from '../sparse/transfer.js';
import type { Heap } from '../wasm/heap/heap.js';
import type { OrderingContext, Pattern } from './context.js';
import { downloadIndices, type OrderingKernels, underCheckpoint, withKernels } from './kernels.js';
import type { LevelEstimate } from './level-estimate.js';

export interface GraphOptions {
  /** Column `columnOfRow[i]` takes the place of column i. */
  readonly columnOfRow?: Int32Array;
  /**
   * The other row of each row's 2 by 2 pivot, or -1. The two are eliminated one after the other, and both are counted
   * with the union of their patterns.
   */
  readonly partners?: Int32Array;
}

/** The size of a Cholesky factor. */
export interface FactorSize {
  /** The sum of the column counts. */
  readonly entries: number;
  /** The sum of their squares: the operations of a real Cholesky factorization. */
  readonly flops: number;
}

/** An ordering that still lies in the heap. */
export interface Candidate extends FactorSize {
  readonly address: number;
}

export interface EliminationOrder {
  /** The row that each step eliminates. The steps are a postorder of the tree. */
  readonly permutation: Int32Array;
  /** The elimination tree of the steps; -1 for a root. */
  readonly parent: Int32Array;
  /** The entries in each step's column of the factor, with the diagonal. */
  readonly columnCounts: Int32Array;
}

export class Graph {
  readonly address: number;
  readonly vertices: number;
  /** Each is counted from both its ends. */
  readonly edges: number;
  /** Kept by `estimateByLevels`. */
  levels?: LevelEstimate;

  constructor(
    readonly heap: Heap,
    readonly kernels: OrderingKernels,
    readonly pattern: Pattern,
    { columnOfRow, partners }: GraphOptions,
  ) {
    const upload = (indices?: Int32Array) => (indices ? uploadIndices(heap, indices) : 0);
    const pairs = partners?.some((partner) => partner >= 0) ? partners : undefined;
    const { rows, rowPointers, columnIndices } = pattern;
    this.address = kernels.compress(
      rows,
      upload(rowPointers),
      upload(columnIndices),
      upload(columnOfRow),
      upload(pairs),
    );
    this.vertices = kernels.verticesOf(this.address);
    this.edges = kernels.edgesOf(this.address);
  }

  candidateAt(address: number): Candidate {
    return { address, entries: this.kernels.entriesOf(address), flops: this.kernels.flopsOf(address) };
  }

  download(candidate: Candidate): EliminationOrder {
    const [{ heap }, { rows }] = [this, this.pattern];
    const arrays = [heap.allocate(4 * rows), heap.allocate(4 * rows), heap.allocate(4 * rows)] as const;
    this.kernels.expand(this.address, candidate.address, ...arrays);
    const [permutation, parent, columnCounts] = arrays.map((address) => downloadIndices(heap, address, rows));
    return { permutation, parent, columnCounts };
  }
}

/** The graph and its candidates last until `work` ends. */
export function withGraph<Result>(
  pattern: Pattern,
  context: OrderingContext,
  options: GraphOptions,
  work: (graph: Graph) => Result,
): Result {
  const { heap, graph } = context;
  const isKept = graph?.pattern === pattern && changesNothing(options);
  return withKernels('ordering', context, (kernels) =>
    work(isKept ? graph : new Graph(heap, kernels, pattern, options)),
  );
}

/** Builds the graph of the pattern as it is given, and leaves it allocated for each `withGraph` in this context. */
export function keepGraph(pattern: Pattern, context: OrderingContext): Graph {
  context.graph = underCheckpoint('ordering', context, (kernels) => new Graph(context.heap, kernels, pattern, {}));
  return context.graph;
}

function changesNothing({ columnOfRow, partners }: GraphOptions): boolean {
  return !columnOfRow?.some((column, row) => column !== row) && !partners?.some((partner) => partner >= 0);
}
