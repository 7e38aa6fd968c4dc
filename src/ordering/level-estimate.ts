/** What two breadth-first searches say about the factor of a graph. */
import type { FactorSize, Graph } from './graph.js';

export interface LevelEstimate extends FactorSize {
  /**
   * The sizes can be trusted for a mesh, and for an expander: a graph in which every region has a boundary about as
   * large as itself. An irregular graph, such as a circuit, may have wide levels and still a tiny factor.
   */
  readonly shape: 'mesh' | 'expander' | 'irregular';
  /** Whether the first separator is too large for a mesh in two dimensions. */
  readonly hasLargeSeparators: boolean;
}

export function estimateByLevels(graph: Graph): LevelEstimate {
  graph.levels ??= searchLevels(graph);
  return graph.levels;
}

function searchLevels(graph: Graph): LevelEstimate {
  const { kernels, vertices } = graph;
  const { address, entries, flops } = graph.candidateAt(kernels.estimateByLevels(graph.address));
  const separator = kernels.separatorOf(address);
  // Chains and trees, which minimum degree removes at no cost, show as vertices with at most two neighbours.
  const thinShare = kernels.thinVerticesOf(address) / Math.max(vertices, 1);
  // The separator of a cube has n^(2/3) vertices.
  const isNarrow = separator * separator * separator <= 6 * vertices * vertices;
  const isMesh = isNarrow && thinShare < 0.2 && !kernels.hasHubs(address);
  const isExpander = separator > 0.1 * vertices && thinShare < 0.05;
  const shape = isMesh ? 'mesh' : isExpander ? 'expander' : 'irregular';
  return { entries, flops, shape, hasLargeSeparators: separator * separator > 9 * vertices };
}
