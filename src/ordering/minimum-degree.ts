/** Orderings that eliminate the cheapest vertex at each step. */
import type { Candidate, Graph } from './graph.js';

/** Meshes need under 20 passes over the graph. One with no small separators would need quadratic work. */
const DEGREE_PASSES = 40;
/** A complete factorization of such a graph costs far more than the passes. */
const FILL_PASSES = 400;

/** By approximate degree, with little work on any graph: for incomplete factorizations. */
export function minimumDegree(graph: Graph): Candidate {
  return graph.candidateAt(graph.kernels.minimumDegree(graph.address, false, DEGREE_PASSES));
}

/** By approximate fill, which gives smaller complete factors. */
export function minimumFill(graph: Graph, passes = FILL_PASSES): Candidate {
  return graph.candidateAt(graph.kernels.minimumDegree(graph.address, true, passes));
}

/** What either takes on a graph with small separators, on the reference core. */
export function minimumDegreeNanoseconds({ vertices, edges }: Graph): number {
  return 500 * vertices + 30 * edges;
}
