/** J. W. H. Liu, SIAM J. Matrix Anal. Appl. 11 (1990) 134-172. */
import { filled, Ints, NONE, record } from '../memory';
import { Ordering } from '../ordering';
import { spend } from '../progress';

/** It may grow over the parts of a dissection in any order, and at the same time, before it does over their separators. */
@unmanaged
export class EliminationTree {
  ordering: Ordering;
  /** The parent of each step: the first later step in its column of the factor, or NONE. */
  parents: Ints;
  /** A root is its own ancestor, and a step that is not in the tree yet has NONE. */
  private ancestors: Ints;

  static create(ordering: Ordering): EliminationTree {
    const tree = record<EliminationTree>();
    tree.ordering = ordering;
    tree.parents = filled(ordering.graph.size, NONE);
    tree.ancestors = filled(ordering.graph.size, NONE);
    return tree;
  }

  /** Takes in the steps of a range that it lacks. */
  grow(begin: i32, end: i32): void {
    for (let k = begin; k < end; k++) if (this.ancestors[k] === NONE) this.adoptSubtrees(k);
  }

  /** Makes step k the parent of the roots above its earlier neighbours. */
  private adoptSubtrees(k: i32): void {
    const graph = this.ordering.graph;
    const neighbours = graph.neighbours;
    const steps = this.ordering.steps;
    const ancestors = this.ancestors;
    const v = this.ordering.vertices[k];
    ancestors[k] = k;
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      let i = min(steps[neighbours[p]], k);
      for (let above = ancestors[i]; above !== k; above = ancestors[i]) {
        ancestors[i] = k;
        if (above === i) this.parents[i] = k;
        i = above;
      }
    }
    spend(graph.degree(v));
  }
}
