import { Ints, record } from '../memory';

/** An undirected graph with no loops. The neighbours of vertex v lie from `starts[v]` up to `starts[v + 1]`. */
@unmanaged
export class Graph {
  size: i32;
  starts: Ints;
  neighbours: Ints;
  /** The rows of the matrix that each vertex stands for. */
  weights: Ints;
  /** The edges that each edge stands for, or null for ones. */
  edgeWeights: Ints;

  static create(size: i32, starts: Ints, neighbours: Ints, weights: Ints): Graph {
    const graph = record<Graph>();
    graph.size = size;
    graph.starts = starts;
    graph.neighbours = neighbours;
    graph.weights = weights;
    graph.edgeWeights = changetype<Ints>(0);
    return graph;
  }

  /** Each is counted from both its ends. */
  @inline
  get edges(): i32 {
    return this.starts[this.size];
  }

  @inline
  degree(v: i32): i32 {
    return this.starts[v + 1] - this.starts[v];
  }
}

/** Scatters the bits of an integer; the source of all choices that should look random. */
export function scramble(value: i32): u32 {
  let bits = <u32>(value + 1) * 0x9e3779b1;
  bits = (bits ^ (bits >> 15)) * 0x85ebca6b;
  return bits ^ (bits >> 13);
}
