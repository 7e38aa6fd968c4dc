/** From one level to the next, by smoothed aggregation. */
import { allocateBlock, type Block, type HeapMatrix, retain } from '../../sparse/algebra/heap-matrix.js';
import { transposed, tripleProductRows } from '../../sparse/algebra/operations.js';
import { type Aggregates, aggregate } from './aggregation.js';
import type { Level } from './level.js';
import { dampingOf, filterOf, prolongatorOf } from './prolongator.js';
import { isScalar, strengthOf } from './strength.js';
import { tentativeProlongator } from './tentative.js';

export interface Coarsening {
  readonly aggregates: Aggregates;
  readonly isSmoothed: boolean;
  readonly P: HeapMatrix;
  readonly R: HeapMatrix;
  /** Its matrix is R A P, not yet scaled. */
  readonly coarse: Level;
}

/** A coarse level that keeps more of the unknowns is not worth having. */
const MOST_UNKNOWNS = 0.8;
/** Where smoothing would give the coarse matrix more entries than this share, as on graphs with hubs, P is T. */
const MOST_ENTRIES = 1.5;

export function blocksOf({ A, candidates, nodeStarts, amplification }: Level): Block[] {
  return [A, candidates, nodeStarts, amplification].filter((block) => block !== null);
}

/** Null if the level does not coarsen. Its candidates are overwritten. */
export function coarsen(level: Level, maySmooth: boolean, earlier?: Aggregates): Coarsening | null {
  const { A } = level;
  const { heap } = A;
  const start = heap.mark();
  const masked = allocateBlock(heap, level.candidates.bytes);
  const graph = strengthOf(level, masked);
  const aggregates = aggregate(graph, earlier);
  const tentative = tentativeProlongator(level, masked, aggregates);
  if (tentative.columns === 0 || tentative.columns > MOST_UNKNOWNS * A.rows) {
    heap.rewind(start);
    return null;
  }
  const filter = filterOf(level, tentative, isScalar(level) ? graph.flags : null);
  const transfersAt = heap.mark();
  for (let omega = maySmooth ? dampingOf(level, filter, aggregates.count) : 0; ; omega = 0) {
    const P = prolongatorOf(level, filter, tentative.columns, omega);
    const R = transposed(P, true);
    const rows = tripleProductRows(R, A, P, omega > 0 ? MOST_ENTRIES * A.entries : Infinity);
    if (rows) {
      const coarse = { ...tentative.coarse, A: rows.toHeapMatrix() };
      retain(heap, start, [P, R, ...blocksOf(coarse)]);
      return { aggregates, isSmoothed: omega > 0, P, R, coarse };
    }
    heap.rewind(transfersAt);
  }
}
