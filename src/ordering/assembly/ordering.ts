import { denseDegreeOf } from './graph/dense-vertices';
import { Graph } from './graph/graph';
import { array, Ints, record } from './memory';

/** An order of elimination in the making. The algorithms permute ranges of it. */
@unmanaged
export class Ordering {
  graph: Graph;
  /** The vertex at each step, and the step of each vertex. */
  vertices: Ints;
  steps: Ints;
  /** The steps from here on hold the dense vertices, which the algorithms do not move. */
  firstDense: i32;

  /** The natural order, with the dense vertices last. */
  static create(graph: Graph): Ordering {
    const ordering = record<Ordering>();
    ordering.graph = graph;
    ordering.vertices = array<i32>(graph.size);
    ordering.steps = array<i32>(graph.size);
    const denseDegree = denseDegreeOf(graph);
    let step = 0;
    for (let v = 0; v < graph.size; v++) if (graph.degree(v) <= denseDegree) ordering.place(v, step++);
    ordering.firstDense = step;
    for (let v = 0; step < graph.size; v++) if (graph.degree(v) > denseDegree) ordering.place(v, step++);
    return ordering;
  }

  @inline
  place(vertex: i32, step: i32): void {
    this.vertices[step] = vertex;
    this.steps[vertex] = step;
  }

  /** The sum of the degrees over a range of steps. */
  edgesWithin(begin: i32, end: i32): i32 {
    let edges = 0;
    for (let step = begin; step < end; step++) edges += this.graph.degree(this.vertices[step]);
    return edges;
  }
}
