import { CompressedGraph } from './graph/compress';
import { useScratch } from './memory';
import { orderByMinimumDegree } from './minimum-degree/minimum-degree';
import { Ordering } from './ordering';
import { startReporting } from './progress';
import { Analysis, analyse, FactorSize } from './symbolic/analysis';
import { EliminationTree } from './symbolic/elimination-tree';

export { dissectPart, finishDissection, planRound, startDissection } from './dissection/dissection';
export { compress } from './graph/compress';
export { measureLevels } from './matching/levels';
export { matchRows } from './matching/matching';
export { estimateByLevels, hasHubs, separatorOf, thinVerticesOf } from './size-estimate';
export { expand } from './symbolic/analysis';

/** Clears what an interrupted call may have left. */
export function reset(): void {
  useScratch(0);
  startReporting();
}

export function minimumDegree(compressed: CompressedGraph, scoresFill: bool, passes: f64): Analysis {
  const ordering = Ordering.create(compressed.graph);
  orderByMinimumDegree(ordering, 0, ordering.firstDense, scoresFill, passes);
  return analyse(EliminationTree.create(ordering));
}

export function verticesOf(compressed: CompressedGraph): i32 {
  return compressed.graph.size;
}

export function edgesOf(compressed: CompressedGraph): i32 {
  return compressed.graph.edges;
}

export function entriesOf(size: FactorSize): f64 {
  return size.entries;
}

export function flopsOf(size: FactorSize): f64 {
  return size.flops;
}
