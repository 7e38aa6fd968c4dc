/** Recursive bisection of a small graph by level sets. A. George and J. W. H. Liu, SIAM J. Numer. Anal. 15 (1978) 1053-1069. */
import type { Csr } from '../../sparse/csr.js';
import { identityPermutation } from '../../sparse/permutation.js';

/** The part of each vertex of a symmetric graph. The parts have about the same weight, and neighbours get near numbers. */
export function bisectRecursively(graph: Csr, weights: Float64Array, parts: number): Int32Array {
  const partOf = new Int32Array(graph.rows);
  const isWaiting = new Uint8Array(graph.rows);

  /** The vertices in breadth-first order, with each component from its first vertex in the list. */
  const searched = (vertices: Int32Array): Int32Array => {
    const order = new Int32Array(vertices.length);
    for (const vertex of vertices) isWaiting[vertex] = 1;
    let end = 0;
    const visit = (vertex: number) => {
      if (isWaiting[vertex]) order[end++] = vertex;
      isWaiting[vertex] = 0;
    };
    for (let next = 0, root = 0; next < order.length; next++) {
      while (next === end) visit(vertices[root++]);
      graph.columnIndices.subarray(graph.rowPointers[order[next]], graph.rowPointers[order[next] + 1]).forEach(visit);
    }
    return order;
  };

  const cut = (vertices: Int32Array, first: number, count: number): void => {
    if (count === 1) {
      for (const vertex of vertices) partOf[vertex] = first;
      return;
    }
    // Each search starts where the last one ended, and so comes to lie along the longest extent.
    const order = searched(searched(searched(vertices).reverse()).reverse());
    const half = count >> 1;
    let missing = (order.reduce((total, vertex) => total + weights[vertex], 0) * half) / count;
    let middle = 0;
    while (middle < order.length && missing > weights[order[middle]] / 2) missing -= weights[order[middle++]];
    cut(order.subarray(0, middle), first, half);
    cut(order.subarray(middle), first + half, count - half);
  };

  cut(identityPermutation(graph.rows), 0, parts);
  return partOf;
}
