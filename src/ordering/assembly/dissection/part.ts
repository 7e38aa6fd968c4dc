import { Graph } from '../graph/graph';
import { array, Ints, mark, record, rewind } from '../memory';
import { minimumDegreeBytes, orderByMinimumDegree } from '../minimum-degree/minimum-degree';
import { Ordering } from '../ordering';
import { spend } from '../progress';
import { bisect, bisectionBytes } from './bisect';
import { BETWEEN, Separator } from './separator';

const LEAF_SIZE = 200;
const LEAF_PASSES = 100;
/** What a split saves grows as the cube of the separators, and what it costs as this times the edges. */
const SPLIT_COST: f64 = 100;

/** A range of steps whose vertices have neighbours only within it and in the separators that come later. */
@unmanaged
export class Part {
  ordering: Ordering;
  begin: i32;
  end: i32;
  /** The sum of the degrees. */
  edges: i32;
  /** About the weight of the latest separators around it; Infinity if there are none. */
  cut: f64;

  set(ordering: Ordering, begin: i32, end: i32, cut: f64): void {
    this.ordering = ordering;
    this.begin = begin;
    this.end = end;
    this.edges = ordering.edgesWithin(begin, end);
    this.cut = cut;
  }

  @inline
  get size(): i32 {
    return this.end - this.begin;
  }

  /** A bound on the memory that ordering the part takes. */
  get bytes(): f64 {
    const subgraph = 4.0 * this.edges + 12.0 * this.size;
    const leaf = minimumDegreeBytes(this.size, this.edges, this.ordering.graph.size);
    return max(subgraph + bisectionBytes(this.size, this.edges), leaf) + 65536;
  }

  orderCompletely(): void {
    const position = mark();
    const first = record<Part>();
    const second = record<Part>();
    if (this.splitOrFinish(first, second)) {
      first.orderCompletely();
      second.orderCompletely();
    }
    rewind(position);
  }

  /** Puts a separator last, describes the two sides and returns true; or orders the part by minimum fill. */
  splitOrFinish(first: Part, second: Part): bool {
    const position = mark();
    const isSplit = this.isWorthSplitting() && this.split(first, second);
    rewind(position);
    if (!isSplit) orderByMinimumDegree(this.ordering, this.begin, this.end, true, LEAF_PASSES);
    return isSplit;
  }

  private isWorthSplitting(): bool {
    return this.size > LEAF_SIZE && this.cut * this.cut * this.cut > SPLIT_COST * this.edges;
  }

  private split(first: Part, second: Part): bool {
    const separator = bisect(this.subgraph());
    const cut = separator.weights[BETWEEN];
    if (cut > 0 && !separator.isBalanced) return false;
    const vertices = array<i32>(this.size);
    vertices.copy(this.ordering.vertices.from(this.begin), this.size);
    const middle = this.placeSide(vertices, separator, 0, this.begin);
    const end = this.placeSide(vertices, separator, 1, middle);
    this.placeSide(vertices, separator, BETWEEN, end);
    // A narrow neck says little of the separators to come.
    const recentCut = cut === 0 ? this.cut : max<f64>(cut, this.cut < Infinity ? this.cut / 2 : 0);
    first.set(this.ordering, this.begin, middle, recentCut);
    second.set(this.ordering, middle, end, recentCut);
    return true;
  }

  /** Returns the next step. */
  private placeSide(vertices: Ints, separator: Separator, side: u8, step: i32): i32 {
    for (let k = 0; k < this.size; k++) if (separator.sides[k] === side) this.ordering.place(vertices[k], step++);
    return step;
  }

  /** Its vertex k is the one at step `begin + k`. */
  private subgraph(): Graph {
    const size = this.size;
    const subgraph = Graph.create(size, array<i32>(size + 1), array<i32>(this.edges + 1), array<i32>(size));
    subgraph.starts[0] = 0;
    for (let k = 0; k < size; k++) this.copyVertex(k, subgraph);
    return subgraph;
  }

  private copyVertex(k: i32, subgraph: Graph): void {
    const graph = this.ordering.graph;
    const steps = this.ordering.steps;
    const neighbours = graph.neighbours;
    const kept = subgraph.neighbours;
    const begin = this.begin;
    const size = subgraph.size;
    const v = this.ordering.vertices[begin + k];
    let length = subgraph.starts[k];
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      const u = steps[neighbours[p]] - begin;
      kept[length] = u;
      length += i32(u < size);
    }
    subgraph.starts[k + 1] = length;
    subgraph.weights[k] = graph.weights[v];
    spend(graph.degree(v));
  }
}
