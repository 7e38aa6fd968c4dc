/** What an ordering of the compressed graph means for the factor of the matrix. */
import { CompressedGraph } from '../graph/compress';
import { array, Ints, NONE, record } from '../memory';
import { Ordering } from '../ordering';
import { spend } from '../progress';
import { columnCounts } from './column-counts';
import { EliminationTree } from './elimination-tree';
import { postorder } from './postorder';

@unmanaged
export class FactorSize {
  /** The sums of the column counts and of their squares, over the rows of the matrix. */
  entries: f64;
  flops: f64;

  /** Adds `count` dense fronts, each of which eliminates `pivots` rows and updates `border` more. */
  addFronts(count: f64, pivots: f64, border: f64): void {
    const triangle = (pivots * (pivots + 1)) / 2;
    const pyramid = (triangle * (2 * pivots + 1)) / 3;
    this.entries += count * (triangle + pivots * border);
    this.flops += count * (pyramid + border * (2 * triangle + pivots * border));
  }
}

@unmanaged
export class Analysis extends FactorSize {
  ordering: Ordering;
  parents: Ints;
  counts: Ints;
}

/** Completes the tree, postorders its ordering, and counts the factor. */
export function analyse(tree: EliminationTree): Analysis {
  const ordering = tree.ordering;
  tree.grow(0, ordering.graph.size);
  const analysis = record<Analysis>();
  analysis.ordering = ordering;
  analysis.parents = tree.parents;
  postorder(ordering, analysis.parents);
  analysis.counts = columnCounts(ordering, analysis.parents);
  analysis.entries = analysis.flops = 0;
  for (let k = 0; k < ordering.graph.size; k++) {
    const weight = ordering.graph.weights[ordering.vertices[k]];
    analysis.addFronts(1, weight, analysis.counts[k] - weight);
  }
  return analysis;
}

/** Writes the order, the tree and the counts row by row. The rows of a vertex form a chain, with partners adjacent. */
export function expand(compressed: CompressedGraph, analysis: Analysis, rows: Ints, parents: Ints, counts: Ints): void {
  const ordering = analysis.ordering;
  const size = ordering.graph.size;
  const starts = array<i32>(size + 1);
  starts[0] = 0;
  for (let k = 0; k < size; k++) starts[k + 1] = starts[k] + ordering.graph.weights[ordering.vertices[k]];
  for (let k = 0; k < size; k++) {
    for (let step = starts[k]; step < starts[k + 1]; step++) {
      parents[step] = step + 1;
      counts[step] = analysis.counts[k] - (step - starts[k]);
    }
    parents[starts[k + 1] - 1] = analysis.parents[k] === NONE ? NONE : starts[analysis.parents[k]];
  }
  for (let i = 0; i < compressed.rows; i++) {
    const partner = compressed.partners ? compressed.partners[i] : NONE;
    if (partner !== NONE && partner < i) continue;
    const k = ordering.steps[compressed.vertexOfRow[i]];
    rows[starts[k]] = i;
    if (partner !== NONE) rows[starts[k] + 1] = partner;
    starts[k] += partner === NONE ? 1 : 2;
    spend(1);
  }
}
