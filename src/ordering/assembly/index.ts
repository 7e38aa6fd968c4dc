import { CompressedGraph } from './graph/compress';
import { useScratch } from './memory';
import { orderByMinimumDegree } from './minimum-degree/minimum-degree';
import { Ordering } from './ordering';
import { startReporting } from './progress';
import { Analysis, analyse } from './symbolic/analysis';

export { compress } from './graph/compress';
export { measureLevels } from './matching/levels';
export { matchRows } from './matching/matching';
export { expand } from './symbolic/analysis';

/** Clears what an interrupted call may have left. */
export function reset(): void {
  useScratch(0);
  startReporting();
}

export function minimumDegree(compressed: CompressedGraph, scoresFill: bool, passes: f64): Analysis {
  const ordering = Ordering.create(compressed.graph);
  orderByMinimumDegree(ordering, 0, ordering.firstDense, scoresFill, passes);
  return analyse(ordering);
}

export function verticesOf(compressed: CompressedGraph): i32 {
  return compressed.graph.size;
}

export function edgesOf(compressed: CompressedGraph): i32 {
  return compressed.graph.edges;
}

export function entriesOf(analysis: Analysis): f64 {
  return analysis.entries;
}

export function flopsOf(analysis: Analysis): f64 {
  return analysis.flops;
}
