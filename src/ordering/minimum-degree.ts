/** The approximate minimum degree ordering, which keeps the fill of a factorization low. */
import type { Graph } from './graph.js';
import { NONE, QuotientGraph } from './quotient-graph.js';

/** Meshes need under 20 passes over the graph. One with no small separators would need quadratic work. */
const ELIMINATION_PASSES = 40;
const LEAST_WORK = 1e7;

/** The nodes in the order to eliminate them. Takes over the arrays of `graph`. */
export function minimumDegreeOrder(graph: Graph): Int32Array {
  const n = graph.degrees.length;
  const denseDegree = Math.max(16, 10 * Math.sqrt(n));
  const dense: number[] = [];
  for (let i = 0; i < n; i++) if (graph.degrees[i] > denseDegree) dense.push(i);
  const workLimit = LEAST_WORK + ELIMINATION_PASSES * graph.neighbours.length;
  const quotient = new QuotientGraph(graph, (i) => graph.degrees[i] <= denseDegree);
  const pivots = new Int32Array(n);
  const sizes = new Int32Array(n);
  let count = 0;
  while (quotient.remaining > 0) {
    const before = quotient.remaining;
    const pivot = quotient.takePivot();
    if (quotient.work < workLimit) quotient.eliminate(pivot);
    pivots[count++] = pivot;
    sizes[pivot] = before - quotient.remaining;
  }
  const order = new Int32Array(n);
  postorder(quotient, pivots.subarray(0, count), sizes, order.subarray(0, n - dense.length));
  order.set(dense, n - dense.length);
  return order;
}

/** Lays out each subtree of elements in one piece, root last. The fill stays the same, and memory is read in runs. */
function postorder({ parents, rings }: QuotientGraph, pivots: Int32Array, sizes: Int32Array, order: Int32Array): void {
  for (let k = 0; k < pivots.length; k++) {
    if (parents[pivots[k]] !== NONE) sizes[parents[pivots[k]]] += sizes[pivots[k]];
  }
  const freeEnds = new Int32Array(sizes.length);
  let rootEnd = order.length;
  for (let k = pivots.length - 1; k >= 0; k--) {
    const pivot = pivots[k];
    const parent = parents[pivot];
    let end = parent === NONE ? rootEnd : freeEnds[parent];
    if (parent === NONE) rootEnd -= sizes[pivot];
    else freeEnds[parent] -= sizes[pivot];
    for (let node = rings[pivot]; node !== pivot; node = rings[node]) order[--end] = node;
    order[--end] = pivot;
    freeEnds[pivot] = end;
  }
}
