/** J. W. H. Liu, SIAM J. Matrix Anal. Appl. 11 (1990) 134-172. */
import { array, filled, Ints, mark, NONE, rewind } from '../memory';
import { Ordering } from '../ordering';
import { spend } from '../progress';

/** The parent of each step: the first later step in its column of the factor, or NONE. */
export function eliminationTree(ordering: Ordering): Ints {
  const n = ordering.graph.size;
  const parents = filled(n, NONE);
  const position = mark();
  const ancestors = array<i32>(n);
  for (let k = 0; k < n; k++) adoptSubtrees(ordering, k, parents, ancestors);
  rewind(position);
  return parents;
}

/** Makes step k the parent of the roots above its earlier neighbours. A root is its own ancestor. */
function adoptSubtrees(ordering: Ordering, k: i32, parents: Ints, ancestors: Ints): void {
  const graph = ordering.graph;
  const neighbours = graph.neighbours;
  const steps = ordering.steps;
  const v = ordering.vertices[k];
  ancestors[k] = k;
  for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
    let i = min(steps[neighbours[p]], k);
    for (let above = ancestors[i]; above !== k; above = ancestors[i]) {
      ancestors[i] = k;
      if (above === i) parents[i] = k;
      i = above;
    }
  }
  spend(graph.degree(v));
}
