/**
 * Orders a range of steps by minimum degree or fill. Its neighbours in later steps are the halo of F. Pellegrini,
 * J. Roman and P. Amestoy, Concurrency Pract. Exper. 12 (2000) 69-84.
 */
import { array, Ints, mark, rewind, take } from '../memory';
import { Ordering } from '../ordering';
import { setFractionDone, spend } from '../progress';
import { Node } from './node';
import { QuotientGraph } from './quotient-graph';

/** Work that any graph may take, in list entries read. */
const LEAST_WORK = 1e7;

/** A bound on the scratch memory of `orderByMinimumDegree`, for a range of `size` vertices in a graph of `total`. */
export function minimumDegreeBytes(size: f64, edges: f64, total: f64): f64 {
  const nodes = min(size + edges, total);
  return 4 * total + (offsetof<Node>() + 16) * nodes + 24 * edges + 32768;
}

/** After reading the graph `passes` times, it takes the remaining vertices by the scores that they then have. */
export function orderByMinimumDegree(ordering: Ordering, begin: i32, end: i32, scoresFill: bool, passes: f64): void {
  const position = mark();
  const graph = quotientGraphOf(ordering, begin, end);
  const workLimit = LEAST_WORK + passes * (graph.used + graph.size);
  graph.start(scoresFill);
  for (let step = begin; step < end; ) {
    const pivot = graph.takePivot();
    if (graph.work < workLimit) graph.eliminate(pivot);
    let node = pivot;
    do {
      ordering.place(node.vertex, step++);
      node = node.ring;
    } while (node !== pivot);
    if (end - begin === ordering.firstDense) setFractionDone(<f64>step / end);
  }
  rewind(position);
}

function quotientGraphOf(ordering: Ordering, begin: i32, end: i32): QuotientGraph {
  const size = end - begin;
  const edges = ordering.edgesWithin(begin, end);
  const mostHalo = min(edges, ordering.graph.size - end);
  const nodes = changetype<Node>(take(<f64>(size + mostHalo) * offsetof<Node>()));
  for (let i = 0; i < size; i++) initialize(nodes.at(i), ordering, ordering.vertices[begin + i]);
  const haloIndices = array<i32>(mostHalo > 0 ? ordering.graph.size : 0);
  const total = mostHalo > 0 ? findHalo(ordering, begin, end, nodes, haloIndices) : size;
  const graph = QuotientGraph.create(nodes, total, total - size, mostHalo > 0 ? 2 * edges : edges);
  for (let i = size; i < total; i++) {
    const node = nodes.at(i);
    node.list = graph.pool.from(graph.used);
    graph.used += node.length;
    node.length = 0;
  }
  for (let i = 0; i < size; i++) listNeighbours(graph, nodes.at(i), ordering, begin, end, haloIndices);
  return graph;
}

function initialize(node: Node, ordering: Ordering, vertex: i32): void {
  node.vertex = vertex;
  node.weight = ordering.graph.weights[vertex];
  node.elementCount = ordering.steps[vertex] < ordering.firstDense ? 0 : -1;
  node.length = node.degree = node.stamp = node.bucket = 0;
  node.ring = node;
}

/** Appends the halo to the nodes, each with the length that its list will have. Returns the number of nodes. */
function findHalo(ordering: Ordering, begin: i32, end: i32, nodes: Node, haloIndices: Ints): i32 {
  const graph = ordering.graph;
  let total = end - begin;
  for (let step = begin; step < end; step++) {
    const v = ordering.vertices[step];
    for (let p = graph.starts[v], last = graph.starts[v + 1]; p < last; p++) {
      const u = graph.neighbours[p];
      if (ordering.steps[u] < end) continue;
      // `haloIndices` is never cleared: an index counts only if its node points back.
      if (<u32>haloIndices[u] >= <u32>total || nodes.at(haloIndices[u]).vertex !== u) {
        haloIndices[u] = total;
        initialize(nodes.at(total++), ordering, u);
      }
      const node = nodes.at(haloIndices[u]);
      if (!node.isDense) node.length++;
    }
    spend(graph.degree(v));
  }
  return total;
}

/** Writes the list of a node of the range, and adds the node to the lists of its neighbours in the halo. */
function listNeighbours(
  into: QuotientGraph,
  node: Node,
  ordering: Ordering,
  begin: i32,
  end: i32,
  haloIndices: Ints,
): void {
  const graph = ordering.graph;
  const list = into.pool.from(into.used);
  let length = 0;
  let degree = 0;
  for (let p = graph.starts[node.vertex], last = graph.starts[node.vertex + 1]; p < last; p++) {
    const u = graph.neighbours[p];
    const step = ordering.steps[u];
    const neighbour = into.nodes.at(step < end ? step - begin : haloIndices[u]);
    if (step >= end && !neighbour.isDense) neighbour.list[neighbour.length++] = node;
    list[length++] = neighbour;
    degree += graph.weights[u];
  }
  node.list = list;
  node.length = length;
  node.degree = degree;
  into.used += length;
  spend(length);
}
