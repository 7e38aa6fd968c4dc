import { Graph } from '../graph/graph';
import { array, Ints, record, Slice } from '../memory';
import { spend } from '../progress';

/** The sides are 0 and 1. A vertex that is in neither is in the separator. */
export const BETWEEN: u8 = 2;
/** A split that leaves less than this share of the weight on a side would make the recursion too deep. */
const LEAST_SHARE = 0.05;
const FREE_IMBALANCE = 0.45;
const IMBALANCE_PENALTY = 20;

/** The weight of a separator over the product of those of the sides, with a steep penalty on great imbalance. */
export function costOf(separator: f64, first: f64, second: f64): f64 {
  if (first === 0 || second === 0) return Infinity;
  const imbalance = abs(first - second) / (first + second);
  return (separator * (1 + IMBALANCE_PENALTY * max(imbalance - FREE_IMBALANCE, 0))) / (first * second);
}

/** A set of vertices without which no edge joins the two sides of a graph. */
@unmanaged
export class Separator {
  graph: Graph;
  sides: Slice<u8>;
  /** Of the two sides and of the separator. */
  weights: Ints;
  members: Ints;
  count: i32;

  /** The caller writes `sides`, and then calls `tally`. */
  static create(graph: Graph): Separator {
    const separator = record<Separator>();
    separator.graph = graph;
    separator.sides = array<u8>(graph.size);
    separator.weights = array<i32>(3);
    separator.members = array<i32>(graph.size);
    return separator;
  }

  get cost(): f64 {
    return costOf(this.weights[BETWEEN], this.weights[0], this.weights[1]);
  }

  get isBalanced(): bool {
    const weights = this.weights;
    return min(weights[0], weights[1]) >= LEAST_SHARE * (weights[0] + weights[1] + weights[BETWEEN]);
  }

  tally(): void {
    const sides = this.sides;
    const weights = this.graph.weights;
    let total = 0;
    let second = 0;
    let between = 0;
    this.count = 0;
    for (let v = 0, size = this.graph.size; v < size; v++) {
      total += weights[v];
      second += weights[v] * (sides[v] & 1);
      if (sides[v] !== BETWEEN) continue;
      between += weights[v];
      this.members[this.count++] = v;
    }
    this.weights[0] = total - second - between;
    this.weights[1] = second;
    this.weights[BETWEEN] = between;
    spend(this.graph.size);
  }

  /** Becomes a copy of `other`, a separator of the same graph. */
  assign(other: Separator): void {
    this.sides.copy(other.sides, this.graph.size);
    this.weights.copy(other.weights, 3);
    this.members.copy(other.members, other.count);
    this.count = other.count;
  }
}
