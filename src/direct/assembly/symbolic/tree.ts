/** The assembly tree: what the numeric phase needs to know of a pattern. A step eliminates one row and one column. */
import { array, Ints, record } from '../../../ordering/assembly/memory';

/** For each front, the steps after its own that it has a row, or a column, for; in increasing order. */
@unmanaged
export class Structure {
  starts: Ints;
  steps: Ints;

  @inline
  length(front: i32): i32 {
    return this.starts[front + 1] - this.starts[front];
  }
}

/** JavaScript reads and writes the fields by their position: see assembly-tree.ts. */
@unmanaged
export class Tree {
  order: i32;
  /** Fronts are numbered in postorder. */
  fronts: i32;
  blocks: i32;
  rowOfStep: Ints;
  columnOfStep: Ints;
  /** Front f eliminates the steps from firstSteps[f] up to firstSteps[f + 1], unless it delays some. */
  firstSteps: Ints;
  parents: Ints;
  /** The first front of each diagonal block, and then the number of fronts. */
  firstFronts: Ints;
  rowStarts: Ints;
  rowSteps: Ints;
  columnStarts: Ints;
  columnSteps: Ints;

  @inline
  get rows(): Structure {
    return changetype<Structure>(changetype<usize>(this) + offsetof<Tree>('rowStarts'));
  }

  @inline
  get columns(): Structure {
    return changetype<Structure>(changetype<usize>(this) + offsetof<Tree>('columnStarts'));
  }

  @inline
  stepCount(front: i32): i32 {
    return this.firstSteps[front + 1] - this.firstSteps[front];
  }
}

export function createTree(order: i32): Tree {
  const tree = record<Tree>();
  tree.order = order;
  return tree;
}

export function inverseOf(permutation: Ints, length: i32): Ints {
  const inverse = array<i32>(length);
  for (let i = 0; i < length; i++) inverse[permutation[i]] = i;
  return inverse;
}
