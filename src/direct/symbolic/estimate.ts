/** The size of a factor, foreseen for a small part of what ordering it would cost. */
import type { OrderingContext, Pattern } from '../../ordering/context.js';
import { type FactorSize, type Graph, type GraphOptions, withGraph } from '../../ordering/graph.js';
import { estimateByLevels, type LevelEstimate } from '../../ordering/level-estimate.js';
import { minimumDegreeNanoseconds, minimumFill } from '../../ordering/minimum-degree.js';
import { dissectionNanoseconds } from '../../ordering/nested-dissection.js';
import { factoringNanoseconds, isClearlyForDissection, mayRepayDissection } from './order.js';

export interface FactorEstimate extends FactorSize {
  /** The time of `orderForFactorization` on one reference core. */
  readonly orderingNanoseconds: number;
}

/** Building the graph, for each entry of the pattern. */
const GRAPH_NANOSECONDS = 8;
/** Enough to finish a graph that has a small factor. */
const TRIAL_PASSES = 40;
/** A trial that takes less than this is worth making even where the graph looks like an expander. */
const CHEAP_TRIAL_NANOSECONDS = 2e7;

/** For the Cholesky factor of A + Aᵀ. Only a graph whose levels say too little is ordered, by minimum fill. */
export function estimateFactorization(
  pattern: Pattern,
  context: OrderingContext,
  options: GraphOptions = {},
): FactorEstimate {
  return withGraph(pattern, context, options, (graph) => {
    const levels = estimateByLevels(graph);
    const { entries, flops } = needsTrial(graph, levels) ? smaller(levels, minimumFill(graph, TRIAL_PASSES)) : levels;
    const building = GRAPH_NANOSECONDS * pattern.columnIndices.length;
    return { entries, flops, orderingNanoseconds: building + searchNanoseconds(graph, levels, { entries, flops }) };
  });
}

function needsTrial(graph: Graph, levels: LevelEstimate): boolean {
  const trial = minimumDegreeNanoseconds(graph);
  if (levels.shape === 'mesh' || factoringNanoseconds(levels) < trial) return false;
  return levels.shape === 'irregular' || trial < CHEAP_TRIAL_NANOSECONDS;
}

function smaller(first: FactorSize, second: FactorSize): FactorSize {
  return first.flops < second.flops ? first : second;
}

function searchNanoseconds(graph: Graph, levels: LevelEstimate, size: FactorSize): number {
  if (isClearlyForDissection(graph, levels)) return dissectionNanoseconds(graph, levels.hasLargeSeparators);
  return minimumDegreeNanoseconds(graph) + (mayRepayDissection(graph, size) ? dissectionNanoseconds(graph) : 0);
}
