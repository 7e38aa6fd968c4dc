/**
 * The graph that is ordered in place of a matrix. The rows of a 2 by 2 pivot are one vertex, and so are *twins*: rows
 * with the same pattern, such as the unknowns at one node of a mesh. C. Ashcraft, SIAM J. Sci. Comput. 16 (1995) 1404.
 */
import { array, filled, Ints, mark, NONE, record, rewind } from '../memory';
import { spend } from '../progress';
import { contract, Groups } from './contract';
import { Graph, scramble } from './graph';
import { symmetrize } from './symmetrize';

/** Merging twins costs a copy of the graph, which fewer than this share of the vertices would not repay. */
const LEAST_TWINS = 0.05;
const SAMPLED_VERTICES = 128;

@unmanaged
export class CompressedGraph {
  graph: Graph;
  rows: i32;
  vertexOfRow: Ints;
  /** The other row of each row's 2 by 2 pivot, or NONE. Null if there are no such pivots. */
  partners: Ints;

  merge(groups: Groups, areTwins: bool): void {
    this.graph = contract(this.graph, groups, areTwins);
    for (let i = 0; i < this.rows; i++) this.vertexOfRow[i] = groups.groupOf[this.vertexOfRow[i]];
  }
}

/** Takes over `pointers` and `columns`. The last two arguments may be null. */
export function compress(n: i32, pointers: Ints, columns: Ints, columnOfRow: Ints, partners: Ints): CompressedGraph {
  const compressed = record<CompressedGraph>();
  compressed.graph = symmetrize(n, pointers, columns, columnOfRow);
  compressed.rows = n;
  compressed.partners = partners;
  compressed.vertexOfRow = array<i32>(n);
  for (let i = 0; i < n; i++) compressed.vertexOfRow[i] = i;
  if (partners) compressed.merge(groupPartners(n, partners), false);
  if (!mayHaveTwins(compressed.graph)) return compressed;
  const position = mark();
  const twins = groupTwins(compressed.graph);
  if (twins.count < (1 - LEAST_TWINS) * compressed.graph.size) compressed.merge(twins, true);
  else rewind(position);
  return compressed;
}

function groupPartners(n: i32, partners: Ints): Groups {
  const groups = Groups.create(n);
  for (let i = 0; i < n; i++) {
    if (partners[i] === NONE || partners[i] > i) groups.open(i);
    else groups.add(i, groups.groupOf[partners[i]]);
  }
  return groups;
}

/** A sample with no twin all but rules out a share of them that is worth merging. */
function mayHaveTwins(graph: Graph): bool {
  if (graph.size < 16 * SAMPLED_VERTICES) return true;
  for (let k = 0; k < SAMPLED_VERTICES; k++) {
    const v = <i32>(scramble(k) % <u32>graph.size);
    const hash = hashOfNeighbourhood(graph, v);
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      const u = graph.neighbours[p];
      if (graph.degree(u) === graph.degree(v) && hashOfNeighbourhood(graph, u) === hash) return true;
    }
  }
  return false;
}

function groupTwins(graph: Graph): Groups {
  const groups = Groups.create(graph.size);
  const position = mark();
  const hashes = array<i32>(graph.size);
  const lastSeenFrom = filled(graph.size, NONE);
  for (let v = 0; v < graph.size; v++) hashes[v] = hashOfNeighbourhood(graph, v);
  for (let v = 0; v < graph.size; v++) {
    if (groups.groupOf[v] === NONE) gatherTwins(graph, v, hashes, lastSeenFrom, groups);
  }
  rewind(position);
  return groups;
}

function hashOfNeighbourhood(graph: Graph, v: i32): i32 {
  const neighbours = graph.neighbours;
  let hash = scramble(v);
  for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) hash += inline.always(scramble(neighbours[p]));
  spend(graph.degree(v));
  return hash;
}

/** Opens the group of v. Its twins are among its neighbours. */
function gatherTwins(graph: Graph, v: i32, hashes: Ints, lastSeenFrom: Ints, groups: Groups): void {
  const neighbours = graph.neighbours;
  const start = graph.starts[v];
  const end = graph.starts[v + 1];
  const group = groups.open(v);
  const hash = hashes[v];
  for (let p = start; p < end; p++) {
    const u = neighbours[p];
    if (hashes[u] !== hash || groups.groupOf[u] !== NONE || graph.degree(u) !== end - start) continue;
    if (lastSeenFrom[v] !== v) {
      lastSeenFrom[v] = v;
      for (let q = start; q < end; q++) lastSeenFrom[neighbours[q]] = v;
    }
    let q = graph.starts[u];
    const last = graph.starts[u + 1];
    while (q < last && lastSeenFrom[neighbours[q]] === v) q++;
    if (q === last) groups.add(u, group);
    spend(end - start);
  }
  spend(end - start);
}
