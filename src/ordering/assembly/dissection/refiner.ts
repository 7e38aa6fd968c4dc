/**
 * Improves a separator in passes of Fiduccia and Mattheyses' kind, each of which moves vertices to one side only.
 * G. Karypis and V. Kumar, SIAM J. Sci. Comput. 20 (1998) 359-392.
 */
import { IndexHeap } from '../index-heap';
import { array, Ints, record } from '../memory';
import { spend } from '../progress';
import { BETWEEN, Separator } from './separator';

const MOST_PASSES = 12;
const MOST_PATIENCE = 300;

@unmanaged
export class Refiner {
  /** The vertices of the separator, by how much heavier it would become if each left it. */
  private queue: IndexHeap<i32>;
  private moved: Ints;

  /** For graphs of at most this size. */
  static create(size: i32): Refiner {
    const refiner = record<Refiner>();
    refiner.queue = IndexHeap.create<i32>(size);
    refiner.moved = array<i32>(size);
    return refiner;
  }

  refine(separator: Separator): void {
    let side = u8(separator.weights[1] < separator.weights[0]);
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++) {
      const patience = min((2 * separator.count) / 3 + 4, MOST_PATIENCE);
      failures = this.moveTo(side, separator, patience) ? 0 : failures + 1;
      side ^= 1;
    }
  }

  /**
   * Moves the best vertex to `side` again and again, until `patience` moves in a row have brought no better separator,
   * and returns to the best. Returns whether that is a new one.
   */
  moveTo(side: u8, separator: Separator, patience: i32): bool {
    const other = side ^ 1;
    const queue = this.queue;
    queue.size = 0;
    for (let k = 0; k < separator.count; k++) this.enqueue(separator, separator.members[k], other, 0);
    let bestCost = separator.cost;
    let bestCount = separator.count;
    let bestMoves = 0;
    let moves = 0;
    while (queue.size > 0 && moves - bestMoves < patience) {
      const v = queue.pop();
      this.moved[moves++] = v;
      this.move(separator, v, side);
      const cost = separator.cost;
      if (cost >= bestCost) continue;
      bestCost = cost;
      bestCount = separator.count;
      bestMoves = moves;
    }
    for (let k = bestMoves; k < moves; k++) shift(separator, this.moved[k], side, BETWEEN);
    for (let k = bestCount; k < separator.count; k++) shift(separator, separator.members[k], BETWEEN, other);
    separator.count = 0;
    for (let k = 0; k < bestCount; k++) {
      const v = separator.members[k];
      if (separator.sides[v] === BETWEEN) separator.members[separator.count++] = v;
    }
    return bestMoves > 0;
  }

  /** The neighbours of v on the other side take its place. */
  private move(separator: Separator, v: i32, side: u8): void {
    const graph = separator.graph;
    const neighbours = graph.neighbours;
    const sides = separator.sides;
    const other = side ^ 1;
    shift(separator, v, BETWEEN, side);
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      const u = neighbours[p];
      if (sides[u] !== other) continue;
      shift(separator, u, other, BETWEEN);
      separator.members[separator.count++] = u;
      this.enqueue(separator, u, other, graph.weights[u]);
    }
  }

  /** `relief` is the weight that v's neighbours in the separator no longer have to draw in. */
  private enqueue(separator: Separator, v: i32, other: u8, relief: i32): void {
    const graph = separator.graph;
    const neighbours = graph.neighbours;
    const weights = graph.weights;
    const sides = separator.sides;
    let growth = -weights[v];
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      const u = neighbours[p];
      growth += select<i32>(weights[u], 0, sides[u] === other);
      if (relief > 0 && sides[u] === BETWEEN) this.queue.lowerKey(u, relief);
    }
    this.queue.push(v, growth);
    spend(graph.degree(v));
  }
}

function shift(separator: Separator, v: i32, from: u8, to: u8): void {
  const weight = separator.graph.weights[v];
  separator.sides[v] = to;
  separator.weights[from] -= weight;
  separator.weights[to] += weight;
}
