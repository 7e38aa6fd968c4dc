/**
 * Greedy aggregation (Vaněk, Mandel and Brezina, 1996), in three passes over the nodes. Each function takes a range of
 * nodes and the number of aggregates so far, and returns the new number.
 */
import { get, set } from '../../../sparse/algebra/assembly/matrix';
import { DEPENDS, MUTUAL } from '../layout';
import { coupling, Graph } from './strength';

/** In `aggregateOf`, a node with no aggregate. One that joined aggregate c in the second pass holds JOINED - c. */
const FREE: i32 = -1;
const JOINED: i32 = -2;

/** A free node whose mutual neighbours are all free forms an aggregate with them, and if `isWide` with theirs. */
export function formAggregates(graph: Graph, aggregateOf: usize, first: u32, last: u32, count: i32, isWide: bool): i32 {
  const A = graph.A;
  const indices = A.indices;
  const flags = graph.flags;
  for (let i = first; i < last; i++) {
    if (get<i32>(aggregateOf, i) !== FREE) continue;
    const end = A.end(i);
    let seen: u32 = 0;
    let p = A.start(i);
    for (; p < end; p++) {
      const mutual = load<u8>(flags + p) & MUTUAL;
      if (mutual & (get<i32>(aggregateOf, get<u32>(indices, p)) - FREE ? MUTUAL : 0)) break;
      seen |= mutual;
    }
    if (p < end || !seen) continue;
    set<i32>(aggregateOf, i, count);
    takeNeighbours(graph, aggregateOf, i, count);
    for (p = A.start(i); isWide && p < end; p++) {
      if (load<u8>(flags + p) & MUTUAL) takeNeighbours(graph, aggregateOf, get<u32>(indices, p), count);
    }
    count++;
  }
  return count;
}

function takeNeighbours(graph: Graph, aggregateOf: usize, i: u32, aggregate: i32): void {
  const A = graph.A;
  for (let p = A.start(i), end = A.end(i); p < end; p++) {
    const j = get<u32>(A.indices, p);
    if (load<u8>(graph.flags + p) & MUTUAL && get<i32>(aggregateOf, j) === FREE) set<i32>(aggregateOf, j, aggregate);
  }
}

/** A free node joins the aggregate of the first pass on which it depends most. */
export function joinAggregates(graph: Graph, aggregateOf: usize, first: u32, last: u32, count: i32): i32 {
  for (let i = first; i < last; i++) {
    if (get<i32>(aggregateOf, i) !== FREE) continue;
    const j = strongestNeighbour(graph, aggregateOf, i, 0);
    if (j !== i) set<i32>(aggregateOf, i, JOINED - get<i32>(aggregateOf, j));
  }
  return count;
}

/** A node that is still free goes with the node on which it depends most, if there is one. */
export function finishAggregates(graph: Graph, aggregateOf: usize, first: u32, last: u32, count: i32): i32 {
  for (let i = first; i < last; i++) {
    const j = get<i32>(aggregateOf, i) === FREE ? strongestNeighbour(graph, aggregateOf, i, i32.MIN_VALUE) : i;
    if (j !== i && get<i32>(aggregateOf, j) === FREE) set<i32>(aggregateOf, j, count++);
    const aggregate = get<i32>(aggregateOf, j);
    set<i32>(aggregateOf, i, aggregate <= JOINED ? JOINED - aggregate : aggregate);
  }
  return count;
}

/** Among those whose entry of `aggregateOf` is at least `least`; i if there is none. */
function strongestNeighbour(graph: Graph, aggregateOf: usize, i: u32, least: i32): u32 {
  const A = graph.A;
  let strongest = i;
  let largest: f64 = 0;
  for (let p = A.start(i), end = A.end(i); p < end; p++) {
    const j = get<u32>(A.indices, p);
    if (!(load<u8>(graph.flags + p) & DEPENDS) || get<i32>(aggregateOf, j) < least) continue;
    const value = graph.isComplex ? couplingAt<v128>(graph, i, p, j) : couplingAt<f64>(graph, i, p, j);
    // The margin keeps rounding from choosing among equal couplings.
    if (value > largest) {
      strongest = j;
      largest = 1.001 * value;
    }
  }
  return strongest;
}

function couplingAt<T>(graph: Graph, i: u32, p: u32, j: u32): f64 {
  return coupling<T>(get<T>(graph.candidate, i), get<T>(graph.A.values, p), get<T>(graph.candidate, j));
}

/** Links the nodes of each aggregate in a list, from `heads[aggregate]` by `next[node]` to -1. */
export function linkMembers(aggregateOf: usize, heads: usize, next: usize, first: u32, last: u32): void {
  for (let node = first; node < last; node++) {
    const aggregate = get<i32>(aggregateOf, node);
    if (aggregate === FREE) continue;
    set<i32>(next, node, get<i32>(heads, aggregate));
    set<i32>(heads, aggregate, node);
  }
}
