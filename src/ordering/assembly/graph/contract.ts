/** Merging groups of vertices, for identical rows, 2 by 2 pivots and the levels of a dissection alike. */
import { array, filled, Ints, mark, NONE, record, rewind } from '../memory';
import { spend } from '../progress';
import { Graph } from './graph';

/** A partition of the vertices, built group by group. */
@unmanaged
export class Groups {
  count: i32;
  /** NONE for a vertex that is in no group yet. */
  groupOf: Ints;
  /** The members of a group are linked in a list that ends with NONE. */
  first: Ints;
  next: Ints;

  static create(size: i32): Groups {
    const groups = record<Groups>();
    groups.count = 0;
    groups.groupOf = filled(size, NONE);
    groups.first = array<i32>(size);
    groups.next = array<i32>(size);
    return groups;
  }

  /** Starts a group with v, and returns its number. */
  @inline
  open(v: i32): i32 {
    const group = this.count++;
    this.first[group] = NONE;
    this.add(v, group);
    return group;
  }

  @inline
  add(v: i32, group: i32): void {
    this.groupOf[v] = group;
    this.next[v] = this.first[group];
    this.first[group] = v;
  }
}

/** The graph of the groups. With `areTwins`, one member has all the neighbours of its group. */
export function contract(graph: Graph, groups: Groups, areTwins: bool = false): Graph {
  const size = groups.count;
  const coarse = Graph.create(size, array<i32>(size + 1), graph.neighbours, array<i32>(size));
  const position = mark();
  coarse.neighbours = array<i32>(graph.edges + 2);
  const edgeWeights = array<i32>(graph.edges + 2);
  const places = filled(size, NONE);
  coarse.edgeWeights = edgeWeights;
  coarse.starts[0] = 0;
  for (let group = 0; group < size; group++) mergeMembers(graph, groups, group, areTwins, coarse, places);
  // Gives back the room that the merged edges did not need.
  rewind(position);
  coarse.neighbours = array<i32>(coarse.edges);
  coarse.edgeWeights = array<i32>(coarse.edges);
  coarse.edgeWeights.copy(edgeWeights, coarse.edges);
  return coarse;
}

/** `places` holds where each group was last listed. The loop has no branch, since none could be predicted. */
function mergeMembers(graph: Graph, groups: Groups, group: i32, areTwins: bool, coarse: Graph, places: Ints): void {
  const groupOf = groups.groupOf;
  const neighbours = graph.neighbours;
  const edgeWeights = graph.edgeWeights;
  const merged = coarse.neighbours;
  const mergedWeights = coarse.edgeWeights;
  const start = coarse.starts[group];
  let end = start;
  let weight = 0;
  // Edges within the group go to a spare place.
  places[group] = graph.edges + 1;
  for (let v = groups.first[group]; v !== NONE; v = groups.next[v]) {
    weight += graph.weights[v];
    if (areTwins && v !== groups.first[group]) continue;
    for (let p = graph.starts[v], last = graph.starts[v + 1]; p < last; p++) {
      const other = groupOf[neighbours[p]];
      const isNew = places[other] < start;
      const place = select<i32>(end, places[other], isNew);
      mergedWeights[end] = 0;
      mergedWeights[place] += edgeWeights ? edgeWeights[p] : 1;
      merged[place] = other;
      places[other] = place;
      end += i32(isNew);
    }
    spend(graph.degree(v));
  }
  places[group] = NONE;
  coarse.weights[group] = weight;
  coarse.starts[group + 1] = end;
}
