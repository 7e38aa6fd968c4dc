/** The order of elimination for a factorization, with its tree and the size of its factor. */
import type { OrderingContext, Pattern } from '../../ordering/context.js';
import { type EliminationOrder, type GraphOptions, withGraph } from '../../ordering/graph.js';
import { minimumFill } from '../../ordering/minimum-degree.js';

export type OrderingMethod = 'minimum-degree' | 'nested-dissection';

export interface OrderingOptions extends GraphOptions {
  /** Default: whichever is predicted to cost less, its own time included. */
  readonly method?: OrderingMethod;
}

export interface FactorOrdering extends EliminationOrder {
  /** The sum of the column counts. */
  readonly entries: number;
  /** The sum of their squares: the operations of a real Cholesky factorization. */
  readonly flops: number;
  readonly method: OrderingMethod;
}

/** Orders the pattern of A + Aᵀ. The result is the same on any number of threads. */
export function orderForFactorization(
  pattern: Pattern,
  context: OrderingContext,
  options: OrderingOptions = {},
): FactorOrdering {
  return withGraph(pattern, context, options, (graph) => {
    const best = minimumFill(graph);
    return { ...graph.download(best), entries: best.entries, flops: best.flops, method: 'minimum-degree' };
  });
}
