/**
 * Groups the steps of an elimination tree into fronts: first the chains of columns with one pattern, then children with
 * their parents where the zeros that this stores cost less than a front of their own.
 * C. Ashcraft and R. Grimes, ACM Trans. Math. Softw. 15 (1989) 291-309.
 */
import { array, filled, Ints, NONE, zeros } from '../../../ordering/assembly/memory';
import { accumulate } from '../matrix';
import { createTree, Tree } from './tree';

/** What a front costs beside its arithmetic, in stored entries: a fixed part, and a part for each entry it passes on. */
const FRONT_COST: f64 = 48;
const CONTRIBUTION_COST: f64 = 0.25;
/** The most that zeros may be of the entries of a small front and, beyond a few, of a large one. */
const SMALL_ZERO_SHARE: f64 = 0.18;
const LARGE_ZERO_SHARE: f64 = 0.04;
const FEW_ZEROS: f64 = 16;

/** For each step, the last step of its front. */
function amalgamate(n: i32, parent: Ints, counts: Ints): Ints {
  const top = array<i32>(n);
  const widths = zeros<i32>(n);
  for (let j = n - 1; j >= 0; j--) {
    top[j] = parent[j] === j + 1 && counts[j] === counts[j + 1] + 1 ? top[j + 1] : j;
    widths[top[j]]++;
  }
  // The child with the longest columns comes first in each list, since it brings the fewest zeros.
  const firstChild = filled(n, NONE);
  const sibling = array<i32>(n);
  const zeroCounts = zeros<f64>(n);
  for (let j = 0; j < n; j++) {
    if (top[j] !== j) continue;
    const below = <f64>(counts[j] - 1);
    for (let child = firstChild[j]; child !== NONE; child = sibling[child]) {
      const passed = <f64>(counts[child] - 1);
      const added = <f64>widths[child] * (<f64>widths[j] + below - passed);
      const width = <f64>(widths[j] + widths[child]);
      const allZeros = zeroCounts[j] + zeroCounts[child] + added;
      if (added > FRONT_COST + (CONTRIBUTION_COST * passed * passed) / 2) continue;
      const entries = width * (below + (width + 1) / 2);
      if (allZeros > min(SMALL_ZERO_SHARE * entries, FEW_ZEROS + LARGE_ZERO_SHARE * entries)) continue;
      top[child] = j;
      widths[j] += widths[child];
      zeroCounts[j] = allZeros;
    }
    if (parent[j] === NONE) continue;
    const owner = top[parent[j]];
    const first = firstChild[owner];
    if (first === NONE || counts[j] >= counts[first]) {
      sibling[j] = first;
      firstChild[owner] = j;
    } else {
      sibling[j] = sibling[first];
      sibling[first] = j;
    }
  }
  for (let j = n - 1; j >= 0; j--) top[j] = top[top[j]];
  return top;
}

/**
 * The tree of an ordering, with room for its structures but none filled in. `blockOfRow` and `columnOfRow` may be null.
 * The fronts of each diagonal block are put together, in the order of the blocks.
 */
export function groupSteps(
  n: i32,
  permutation: Ints,
  parent: Ints,
  counts: Ints,
  columnOfRow: Ints | null,
  blockOfRow: Ints | null,
  blocks: i32,
): Tree {
  const tree = createTree(n);
  const top = amalgamate(n, parent, counts);
  const nextFront = zeros<i32>(blocks + 1);
  for (let j = 0; j < n; j++) if (top[j] === j) nextFront[blockOfRow ? blockOfRow[permutation[j]] : 0]++;
  const fronts = accumulate(nextFront, blocks);
  tree.fronts = fronts;
  tree.blocks = blocks;
  tree.firstFronts = array<i32>(blocks + 1);
  tree.firstFronts.copy(nextFront, blocks + 1);

  const frontOf = array<i32>(n);
  for (let j = 0; j < n; j++) if (top[j] === j) frontOf[j] = nextFront[blockOfRow ? blockOfRow[permutation[j]] : 0]++;
  const nextStep = zeros<i32>(fronts + 1);
  tree.parents = array<i32>(fronts);
  tree.rowStarts = array<i32>(fronts + 1);
  for (let j = 0; j < n; j++) {
    nextStep[frontOf[top[j]]]++;
    if (top[j] !== j) continue;
    tree.parents[frontOf[j]] = parent[j] === NONE ? NONE : frontOf[top[parent[j]]];
    tree.rowStarts[frontOf[j]] = counts[j] - 1;
  }
  accumulate(nextStep, fronts);
  tree.firstSteps = array<i32>(fronts + 1);
  tree.firstSteps.copy(nextStep, fronts + 1);

  tree.rowOfStep = array<i32>(n);
  tree.columnOfStep = columnOfRow ? array<i32>(n) : tree.rowOfStep;
  for (let j = 0; j < n; j++) {
    const step = nextStep[frontOf[top[j]]]++;
    tree.rowOfStep[step] = permutation[j];
    if (columnOfRow) tree.columnOfStep[step] = columnOfRow[permutation[j]];
  }
  return tree;
}
