/**
 * The entries in each column of the Cholesky factor, in time almost linear in those of the matrix. Row i of the factor
 * is a subtree of the elimination tree. Its weight is added at each leaf, and taken off where two paths meet and above
 * i, so a sum over all descendants counts it once. J. R. Gilbert, E. G. Ng and B. W. Peyton, SIAM J. Matrix Anal. Appl.
 * 15 (1994) 1075-1091.
 */
import { array, filled, Ints, mark, NONE, rewind, zeros } from '../memory';
import { Ordering } from '../ordering';
import { spend } from '../progress';

/** For each step of a postordered tree, the weight of its column, with its own. */
export function columnCounts(ordering: Ordering, parents: Ints): Ints {
  const n = ordering.graph.size;
  const counts = zeros<i32>(n);
  const position = mark();
  const firstDescendants = filled(n, n);
  const lastLeaves = filled(n, NONE);
  const ancestors = array<i32>(n);
  for (let k = 0; k < n; k++) ancestors[k] = k;
  for (let k = 0; k < n; k++) {
    const weight = ordering.graph.weights[ordering.vertices[k]];
    const first = min(firstDescendants[k], k);
    if (first === k) counts[k] += weight;
    countLeaves(ordering, k, first, lastLeaves, ancestors, counts);
    const parent = parents[k];
    if (parent === NONE) continue;
    counts[parent] -= weight;
    ancestors[k] = parent;
    firstDescendants[parent] = min(firstDescendants[parent], first);
  }
  for (let k = 0; k < n; k++) if (parents[k] !== NONE) counts[parents[k]] += counts[k];
  rewind(position);
  return counts;
}

/** Step k, whose descendants begin at `first`, is a leaf of each later neighbour's row that has none among them. */
function countLeaves(ordering: Ordering, k: i32, first: i32, lastLeaves: Ints, ancestors: Ints, counts: Ints): void {
  const graph = ordering.graph;
  const neighbours = graph.neighbours;
  const steps = ordering.steps;
  const v = ordering.vertices[k];
  for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
    const u = neighbours[p];
    let meeting = lastLeaves[u];
    if (i32(steps[u] < k) | i32(meeting >= first)) continue;
    lastLeaves[u] = k;
    counts[k] += graph.weights[u];
    if (meeting === NONE) continue;
    while (ancestors[meeting] !== meeting) {
      const above = ancestors[ancestors[meeting]];
      ancestors[meeting] = above;
      meeting = above;
    }
    counts[meeting] -= graph.weights[u];
  }
  spend(graph.degree(v));
}
