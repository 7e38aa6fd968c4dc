/** The ordering that puts a separator last, and orders the two sides in the same way. */
import type { Candidate, Graph } from './graph.js';
import { ORDERING_KERNELS } from './kernels.js';
import { minimumDegreeNanoseconds } from './minimum-degree.js';

const USUAL_ROUNDS = 6;

/** On the reference core. Where the separators are large, as in three dimensions, more is spent on finding them. */
export function dissectionNanoseconds(graph: Graph, hasLargeSeparators = true): number {
  return (hasLargeSeparators ? 2.5 : 1.1) * minimumDegreeNanoseconds(graph);
}

export function nestedDissection(graph: Graph): Candidate {
  const { heap, kernels } = graph;
  const nanoseconds = dissectionNanoseconds(graph, graph.levels?.hasLargeSeparators) / USUAL_ROUNDS;
  const dissection = kernels.startDissection(graph.address);
  const nextRound = () => kernels.planRound(dissection, heap.threads);
  for (let count = nextRound(); count > 0; count = nextRound()) {
    heap.run({
      module: ORDERING_KERNELS,
      name: 'dissectPart',
      argument: dissection,
      count,
      order: 'queue',
      nanoseconds,
    });
  }
  return graph.candidateAt(kernels.finishDissection(dissection));
}
