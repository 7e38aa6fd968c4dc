/** The work and memory that a range of fronts will take if no pivot is delayed. */
import { LU } from '../../../dense/layout';
import { NONE, record, Slice, zeros } from '../../../ordering/assembly/memory';
import { contributionBytes, contributionEntries, frontBytes, storedEntries, supernodeBytes } from '../numeric/storage';
import { Tree } from './tree';

/** Nanoseconds on the reference core. Half of what a stored byte costs is the first touch of its page. */
const PER_FLOP: f64 = 0.055;
const PER_FRONT: f64 = 300;
const PER_STORED_BYTE: f64 = 1.4;
const PER_PASSED_BYTE: f64 = 0.3;

/** JavaScript reads the fields by their position: see forecast.ts. */
@unmanaged
class Forecast {
  entries: f64;
  flops: f64;
  nanoseconds: f64;
  factorBytes: f64;
  /** The most that the contributions and the current front take, without and with the factors so far. */
  stackBytes: f64;
  peakBytes: f64;
  /** The contributions that are left at the end. */
  leftBytes: f64;
}

/** Real operations, of which a complex one takes four. */
function flopsOf(tree: Tree, method: i32, size: i32, front: i32): f64 {
  const p = <f64>tree.stepCount(front);
  const r = <f64>tree.rows.length(front);
  const c = <f64>tree.columns.length(front);
  const products = p * (r * c + (p * (r + c)) / 2 + (p * p) / 3);
  return products * (method === LU ? 2 : 1) * (size === 16 ? 4 : 1);
}

export function nanosecondsOf(tree: Tree, method: i32, size: i32, front: i32): f64 {
  const pivots = tree.stepCount(front);
  const rows = tree.rows.length(front);
  const columns = tree.columns.length(front);
  const stored = <f64>storedEntries(method, pivots + rows, pivots + columns, pivots);
  const moved = PER_STORED_BYTE * stored + PER_PASSED_BYTE * <f64>contributionEntries(method, rows, columns);
  return PER_FRONT + PER_FLOP * flopsOf(tree, method, size, front) + moved * <f64>size;
}

export function timeFronts(tree: Tree, method: i32, size: i32, nanoseconds: Slice<f64>): void {
  for (let front = 0; front < tree.fronts; front++) nanoseconds[front] = nanosecondsOf(tree, method, size, front);
}

/** The fronts from `first` up to `end` must be whole subtrees. `size` is the bytes of an entry. */
export function forecast(tree: Tree, method: i32, size: i32, first: i32, end: i32): Forecast {
  const total = record<Forecast>();
  memory.fill(changetype<usize>(total), 0, offsetof<Forecast>());
  const childBytes = zeros<f64>(end - first);
  for (let front = first; front < end; front++) {
    const pivots = tree.stepCount(front);
    const rows = pivots + tree.rows.length(front);
    const columns = pivots + tree.columns.length(front);
    total.entries += <f64>storedEntries(method, rows, columns, pivots);
    total.flops += flopsOf(tree, method, size, front);
    total.nanoseconds += nanosecondsOf(tree, method, size, front);
    total.factorBytes += <f64>supernodeBytes(method, size, rows, columns, pivots);
    const stack = total.leftBytes + <f64>frontBytes(size, rows, columns, pivots);
    total.stackBytes = max(total.stackBytes, stack);
    total.peakBytes = max(total.peakBytes, total.factorBytes + stack);
    const parent = tree.parents[front];
    const passed = parent === NONE ? 0 : <f64>contributionBytes(method, size, rows - pivots, columns - pivots);
    total.leftBytes += passed - childBytes[front - first];
    if (parent !== NONE && parent < end) childBytes[parent - first] += passed;
  }
  return total;
}
