/** Cuts the lower part of the assembly tree into pieces that do not depend on each other. */
import { array, Ints, NONE, record, Slice } from '../../../ordering/assembly/memory';
import { Tree } from './tree';

/** A run below this share of the heaviest allowed is left to the calling thread, which keeps their number within bounds. */
const LIGHTEST_SHARE: f64 = 1.0 / 32;

/** Runs of fronts that are whole subtrees, in their order. JavaScript reads the fields by their position. */
@unmanaged
export class Subtrees {
  count: i32;
  /** The first front of each run, and the front after its last. */
  bounds: Ints;

  @inline
  first(run: i32): i32 {
    return this.bounds[2 * run];
  }

  @inline
  end(run: i32): i32 {
    return this.bounds[2 * run + 1];
  }

  add(first: i32, end: i32): void {
    this.bounds[2 * this.count] = first;
    this.bounds[2 * this.count++ + 1] = end;
  }
}

/** Among the whole subtrees from `first` up to `end`. `weights` are those of the fronts, and become those of their subtrees. */
export function findSubtrees(tree: Tree, weights: Slice<f64>, heaviest: f64, first: i32, end: i32): Subtrees {
  const parents = tree.parents;
  for (let front = first; front < end; front++) if (parents[front] !== NONE) weights[parents[front]] += weights[front];
  const subtrees = record<Subtrees>();
  subtrees.count = 0;
  subtrees.bounds = array<i32>(2 * (end - first));
  let runEnd = first;
  let weight: f64 = 0;
  for (let front = first; front <= end; front++) {
    const isAbove = front === end || weights[front] > heaviest;
    if (!isAbove && parents[front] !== NONE && weights[parents[front]] <= heaviest) continue;
    if (isAbove || weight + weights[front] > heaviest) {
      if (weight >= LIGHTEST_SHARE * heaviest) subtrees.add(first, runEnd);
      first = isAbove ? front + 1 : runEnd;
      weight = 0;
    }
    runEnd = front + 1;
    if (!isAbove) weight += weights[front];
  }
  return subtrees;
}
