/**
 * Minimum degree reads the list of a vertex whenever it eliminates a neighbour, so a vertex costs the square of its
 * degree. *Dense* vertices therefore keep no list, and are eliminated last. They still count in the degrees of others.
 */
import { Graph } from './graph';

const HUB_FACTOR = 10;
/** A vertex is always dense if it has more neighbours than this times the root of the number of vertices. */
const DENSE_FACTOR = 10;
const LEAST_DENSE_DEGREE = 16;
const LEAST_COSTLY_DEGREE = 200;

/** A *hub* has more neighbours than this, which is many times the mean. */
export function hubDegreeOf(graph: Graph): i32 {
  return HUB_FACTOR * (graph.edges / max(graph.size, 1) + 1);
}

/** Large hubs are dense too, if they are so few that a full block of them would be smaller than the graph. */
export function denseDegreeOf(graph: Graph): i32 {
  const certain = max<i32>(LEAST_DENSE_DEGREE, <i32>(DENSE_FACTOR * sqrt<f64>(graph.size)));
  for (let degree = max(LEAST_COSTLY_DEGREE, hubDegreeOf(graph)); degree < certain; degree *= 2) {
    let count = 0;
    for (let v = 0; v < graph.size; v++) count += i32(graph.degree(v) > degree);
    if (<f64>count * count <= graph.edges) return degree;
  }
  return certain;
}
