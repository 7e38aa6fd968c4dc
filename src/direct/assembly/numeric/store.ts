/** Moves the factors of an eliminated front to its supernode, and the rest to the stack. */
import { copyColumn } from '../../../dense/assembly/column';
import { determinantOf } from '../../../dense/assembly/ldlt';
import { bytesOf, loadScalar, reciprocal, storeScalar, times } from '../../../dense/assembly/scalar';
import { entriesBefore } from '../../../dense/assembly/trapezoid';
import { LDLT } from '../../../dense/layout';
import { NONE } from '../../../ordering/assembly/memory';
import { partStart } from './assemble';
import { Contribution, contributionBytes, contributionEntries, supernodeBytes } from './storage';
import { Traversal } from './traversal';

export function storeInversePivots<T>(traversal: Traversal): void {
  const pivots = traversal.pivots;
  const hasPairs = traversal.method === LDLT;
  const toSubdiagonal = bytesOf<T>(pivots);
  const zero = f64x2.splat(0);
  traversal.supernode.pivots = pivots;
  for (let k = 0; k < pivots; k++) {
    const at = traversal.supernode.values + bytesOf<T>(k);
    const a = traversal.get<T>(k, k);
    const b = hasPairs ? loadScalar<T>(traversal.subdiagonal + bytesOf<T>(k)) : zero;
    if (!v128.any_true(b)) {
      storeScalar<T>(at, reciprocal<T>(a));
      if (hasPairs) storeScalar<T>(at + toSubdiagonal, zero);
      continue;
    }
    k++;
    const c = traversal.get<T>(k, k);
    const scale = reciprocal<T>(determinantOf<T>(traversal, a, b, c));
    storeScalar<T>(at, times<T>(c, scale));
    storeScalar<T>(at + sizeof<T>(), times<T>(a, scale));
    storeScalar<T>(at + toSubdiagonal, f64x2.neg(times<T>(b, scale)));
    storeScalar<T>(at + toSubdiagonal + sizeof<T>(), zero);
  }
}

export function storePart<T>(traversal: Traversal, part: i32): void {
  const supernode = traversal.supernode;
  const first = partStart(traversal.pivots, part, traversal.parts);
  const end = partStart(traversal.pivots, part + 1, traversal.parts);
  let to = supernode.lower<T>(traversal.method) + <usize>entriesBefore(traversal.rows, first) * sizeof<T>();
  for (let k = first; k < end; k++) {
    const bytes = traversal.bytesFrom<T>(k + 1);
    copyColumn(to, traversal.at<T>(k + 1, k), bytes);
    to += bytes;
  }
  if (traversal.isSymmetric) return;
  const stride = traversal.stride;
  to = supernode.upper<T>(traversal.method) + <usize>entriesBefore(traversal.columns, first) * sizeof<T>();
  for (let k = first; k < end; k++) {
    const inverse = loadScalar<T>(supernode.values + bytesOf<T>(k));
    const last = traversal.at<T>(k, traversal.columns);
    for (let from = traversal.at<T>(k, k + 1); from < last; from += stride, to += sizeof<T>()) {
      storeScalar<T>(to, times<T>(loadScalar<T>(from), inverse));
    }
  }
}

/** It takes the place of the children's, and may overlap the front: so the last column moves first. */
function pushContribution<T>(traversal: Traversal): Contribution {
  const pivots = traversal.pivots;
  const rows = traversal.rows - pivots;
  const columns = traversal.columns - pivots;
  const method = traversal.method;
  const bytes = <usize>contributionBytes(method, sizeof<T>(), rows, columns);
  const end = traversal.stackTop;
  let to = end - ((((<usize>contributionEntries(method, rows, columns)) << alignof<T>()) + 15) & ~15);
  to += (<usize>contributionEntries(method, rows, columns)) << alignof<T>();
  for (let j = traversal.columns - 1; j >= pivots; j--) {
    const top = traversal.isSymmetric ? j : pivots;
    to -= traversal.bytesFrom<T>(top);
    copyColumn(to, traversal.at<T>(top, j), traversal.bytesFrom<T>(top));
  }
  traversal.stackTop = end - bytes;
  const contribution = changetype<Contribution>(traversal.stackTop);
  contribution.rows = rows;
  contribution.columns = columns;
  contribution.delayed = traversal.summed - pivots;
  contribution.bytes = bytes;
  return contribution;
}

export function closeFront<T>(traversal: Traversal): void {
  const factorization = traversal.factorization;
  const front = traversal.front;
  const method = traversal.method;
  const pivots = traversal.pivots;
  const lastTrapezoid = <usize>entriesBefore(traversal.columns, pivots) * sizeof<T>();
  store<f64>(traversal.supernode.upper<T>(method) + lastTrapezoid, 0);
  factorization.supernodes[front] = traversal.factorTop;
  factorization.growth[front] = <f32>traversal.growth;
  traversal.factorTop += <usize>supernodeBytes(method, sizeof<T>(), traversal.rows, traversal.columns, pivots);
  for (let child = factorization.firstChildren[front]; child !== NONE; child = factorization.nextSiblings[child]) {
    // What tasks have left lies above the stack.
    if (factorization.contributions[child] < traversal.stackBase) {
      traversal.stackTop += factorization.contribution(child).bytes;
    }
    factorization.contributions[child] = 0;
  }
  if (!traversal.isRoot) factorization.contributions[front] = changetype<usize>(pushContribution<T>(traversal));
}
