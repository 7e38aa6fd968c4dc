/** Two ways to group the vertices. Both visit them in order, which suits the cache and keeps the shape of a grid. */
import { Groups } from '../graph/contract';
import { Graph } from '../graph/graph';
import { NONE } from '../memory';
import { spend } from '../progress';

/** Each free vertex takes its free neighbours, up to a weight of `heaviest` in all. It shrinks a mesh manyfold. */
export function groupNeighbourhoods(graph: Graph, heaviest: i32): Groups {
  const groups = Groups.create(graph.size);
  const neighbours = graph.neighbours;
  for (let v = 0; v < graph.size; v++) {
    if (groups.groupOf[v] !== NONE) continue;
    const group = groups.open(v);
    let room = heaviest - graph.weights[v];
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      const u = neighbours[p];
      if (groups.groupOf[u] !== NONE || graph.weights[u] > room) continue;
      groups.add(u, group);
      room -= graph.weights[u];
    }
    spend(graph.degree(v));
  }
  return groups;
}

/** Heavy-edge matching: G. Karypis and V. Kumar, SIAM J. Sci. Comput. 20 (1998) 359-392. */
export function pairByHeavyEdges(graph: Graph, heaviest: i32): Groups {
  const groups = Groups.create(graph.size);
  for (let v = 0; v < graph.size; v++) {
    if (groups.groupOf[v] !== NONE) continue;
    const group = groups.open(v);
    const u = closestFreeNeighbour(graph, v, groups, heaviest - graph.weights[v]);
    if (u !== NONE) groups.add(u, group);
  }
  return groups;
}

/** The neighbour of weight at most `room` that has the heaviest edge for its weight. */
function closestFreeNeighbour(graph: Graph, v: i32, groups: Groups, room: i32): i32 {
  let best = NONE;
  let bestRating: f32 = 0;
  for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
    const u = graph.neighbours[p];
    if (groups.groupOf[u] !== NONE || graph.weights[u] > room) continue;
    const edgeWeight = graph.edgeWeights ? graph.edgeWeights[p] : 1;
    const rating = <f32>edgeWeight / <f32>graph.weights[u];
    if (rating <= bestRating) continue;
    best = u;
    bestRating = rating;
  }
  spend(graph.degree(v));
  return best;
}
