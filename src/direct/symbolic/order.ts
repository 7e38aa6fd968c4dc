/** The order of elimination for a factorization, with its tree and the size of its factor. */
import type { OrderingContext, Pattern } from '../../ordering/context.js';
import {
  type Candidate,
  type EliminationOrder,
  type FactorSize,
  type Graph,
  type GraphOptions,
  withGraph,
} from '../../ordering/graph.js';
import { estimateByLevels, type LevelEstimate } from '../../ordering/level-estimate.js';
import { minimumDegreeNanoseconds, minimumFill } from '../../ordering/minimum-degree.js';
import { dissectionNanoseconds, nestedDissection } from '../../ordering/nested-dissection.js';

export type OrderingMethod = 'minimum-degree' | 'nested-dissection';

export interface OrderingOptions extends GraphOptions {
  /** Default: whichever is predicted to cost less, its own time included. */
  readonly method?: OrderingMethod;
}

export interface FactorOrdering extends EliminationOrder, FactorSize {
  readonly method: OrderingMethod;
}

/** A graph that minimum degree orders in less time than this gains nothing by a look at its shape. */
const SMALL_GRAPH_NANOSECONDS = 5e6;
/** From this time for minimum degree on, a dissection is about as quick: its parts fit in the cache, and suit threads. */
const LARGE_GRAPH_NANOSECONDS = 2.5e7;
/** The share of the time of a factorization that nested dissection typically saves, where it saves any. */
const EXPECTED_SAVING = 0.35;

/** Orders the pattern of A + Aᵀ. The result is the same on any number of threads. */
export function orderForFactorization(
  pattern: Pattern,
  context: OrderingContext,
  options: OrderingOptions = {},
): FactorOrdering {
  return withGraph(pattern, context, options, (graph) => {
    const best = options.method ? orderBy(options.method, graph) : cheapestOrder(graph);
    return { ...graph.download(best), entries: best.entries, flops: best.flops, method: best.method };
  });
}

function orderBy(method: OrderingMethod, graph: Graph): Candidate & { method: OrderingMethod } {
  return { ...(method === 'minimum-degree' ? minimumFill(graph) : nestedDissection(graph)), method };
}

function cheapestOrder(graph: Graph): Candidate & { method: OrderingMethod } {
  const isSmall = minimumDegreeNanoseconds(graph) < SMALL_GRAPH_NANOSECONDS;
  if (!isSmall && isClearlyForDissection(graph, estimateByLevels(graph))) return orderBy('nested-dissection', graph);
  const local = orderBy('minimum-degree', graph);
  if (!mayRepayDissection(graph, local)) return local;
  const dissected = orderBy('nested-dissection', graph);
  return factoringNanoseconds(dissected) < factoringNanoseconds(local) ? dissected : local;
}

/** On a mesh or an expander, dissection wins if the factor costs far more than the ordering, or if it is no slower to find. */
export function isClearlyForDissection(graph: Graph, estimate: LevelEstimate): boolean {
  const search = minimumDegreeNanoseconds(graph);
  const ratio = factoringNanoseconds(estimate) / search;
  return estimate.shape !== 'irregular' && ratio > (search > LARGE_GRAPH_NANOSECONDS ? 0.4 : 5);
}

/** `size` is that of the factor under minimum degree. */
export function mayRepayDissection(graph: Graph, size: FactorSize): boolean {
  return EXPECTED_SAVING * factoringNanoseconds(size) > dissectionNanoseconds(graph);
}

/** Dense kernels at 20 GFlop/s, and the passes over the factor's entries. */
export function factoringNanoseconds({ entries, flops }: FactorSize): number {
  return flops / 20 + 8 * entries;
}
