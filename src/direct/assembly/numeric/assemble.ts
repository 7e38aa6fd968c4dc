/**
 * Forms a front from the entries of A and the contributions of its children. Its rows are those that the children
 * delayed, its own steps, and its structure, in that order; so are its columns. A child's keep their order among them.
 */
import { clearColumn } from '../../../dense/assembly/column';
import { bytesOf, loadScalar, storeScalar } from '../../../dense/assembly/scalar';
import { Ints, NONE } from '../../../ordering/assembly/memory';
import { Structure } from '../symbolic/tree';
import {
  Contribution,
  entryBytes,
  frontBytes,
  headerBytes,
  Supernode,
  strideOf,
  subdiagonalBytes,
  supernodeBytes,
} from './storage';
import { Traversal } from './traversal';

/** Assembling and storing are split into parts of about this many entries. */
const PART_ENTRIES = 1 << 14;
const MAX_PARTS = 64;

/** Lists the steps of the rows, or the columns, and tells each child where its own are. */
function placeSteps(traversal: Traversal, structure: Structure, steps: Ints, places: Ints, isRows: bool): void {
  const factorization = traversal.factorization;
  const front = traversal.front;
  const tree = factorization.tree;
  let count = traversal.summed - tree.stepCount(front);
  for (let step = tree.firstSteps[front], end = tree.firstSteps[front + 1]; step < end; step++) {
    steps[count] = step;
    places[step] = count++;
  }
  for (let p = structure.starts[front], end = structure.starts[front + 1]; p < end; p++) {
    const step = structure.steps[p];
    steps[count] = step;
    places[step] = count++;
  }
  count = 0;
  for (let child = factorization.firstChildren[front]; child !== NONE; child = factorization.nextSiblings[child]) {
    const supernode = factorization.supernode(child);
    const contribution = factorization.contribution(child);
    const passed = (isRows ? supernode.rowSteps : supernode.columnSteps(traversal.method)).from(supernode.pivots);
    const targets = isRows ? contribution.rowPlaces : contribution.columnPlaces(traversal.method);
    let i = 0;
    for (const delayed = contribution.delayed; i < delayed; i++) {
      steps[count] = passed[i];
      targets[i] = count++;
    }
    for (const end = isRows ? contribution.rows : contribution.columns; i < end; i++) targets[i] = places[passed[i]];
  }
}

/** The bytes by which the front and its supernode do not fit. */
function shortfallFor(traversal: Traversal, work: i64, stored: i64): i64 {
  const factorEnd = <i64>traversal.factorTop + stored;
  const workStart = <i64>traversal.stackTop - work;
  if (!traversal.factorLimit) return factorEnd - workStart;
  return max(factorEnd - <i64>traversal.factorLimit, <i64>traversal.stackLimit - workStart);
}

/** Lays out the current front. False if there is no room, and then nothing is changed that matters. */
export function openFront<T>(traversal: Traversal): bool {
  const factorization = traversal.factorization;
  const front = traversal.front;
  const tree = factorization.tree;
  const method = traversal.method;
  const size = <i32>sizeof<T>();
  let summed = tree.stepCount(front);
  for (let child = factorization.firstChildren[front]; child !== NONE; child = factorization.nextSiblings[child]) {
    summed += factorization.contribution(child).delayed;
  }
  const rows = summed + tree.rows.length(front);
  const columns = summed + tree.columns.length(front);
  const work = frontBytes(size, rows, columns, summed);
  const shortfall = shortfallFor(traversal, work, supernodeBytes(method, size, rows, columns, summed));
  if (shortfall > 0) {
    traversal.shortfall = <f64>shortfall;
    return false;
  }
  const supernode = changetype<Supernode>(traversal.factorTop);
  traversal.supernode = supernode;
  traversal.rows = supernode.rows = rows;
  traversal.columns = supernode.columns = columns;
  traversal.summed = summed;
  traversal.isRoot = tree.parents[front] === NONE;
  supernode.values = traversal.factorTop + <usize>headerBytes(method, rows, columns);
  traversal.rowLabels = supernode.rowSteps;
  traversal.columnLabels = supernode.columnSteps(method);
  traversal.stride = <usize>strideOf(size, rows);
  traversal.entries = traversal.stackTop - <usize>work;
  const afterEntries = traversal.entries + <usize>entryBytes(size, rows, columns);
  traversal.subdiagonal = afterEntries + 16;
  traversal.packed = (afterEntries + <usize>subdiagonalBytes(size, summed) + 63) & ~63;
  traversal.parts = <i32>min<i64>(1 + (<i64>rows * columns) / PART_ENTRIES, min(MAX_PARTS, columns));
  placeSteps(traversal, tree.rows, traversal.rowLabels, traversal.rowPlaces, true);
  if (!traversal.isSymmetric)
    placeSteps(traversal, tree.columns, traversal.columnLabels, traversal.columnPlaces, false);
  return true;
}

function addTo<T>(address: usize, z: v128): void {
  storeScalar<T>(address, f64x2.add(loadScalar<T>(address), z));
}

/** Adds those columns of a contribution that belong in the columns from `first` up to `end`. */
function extendAdd<T>(traversal: Traversal, contribution: Contribution, first: i32, end: i32): void {
  const rows = contribution.rows;
  const rowPlaces = contribution.rowPlaces;
  const columnPlaces = contribution.columnPlaces(traversal.method);
  const isSymmetric = traversal.isSymmetric;
  let source = contribution.values(traversal.method);
  for (let j = 0, columns = contribution.columns; j < columns && columnPlaces[j] < end; j++) {
    let i = isSymmetric ? j : 0;
    if (columnPlaces[j] < first) {
      source += bytesOf<T>(rows - i);
      continue;
    }
    const column = traversal.at<T>(0, columnPlaces[j]);
    for (; i < rows; i++, source += sizeof<T>()) {
      const target = column + bytesOf<T>(rowPlaces[i]);
      if (isVector<T>()) addTo<T>(target, v128.load(source));
      else store<f64>(target, load<f64>(target) + load<f64>(source));
    }
  }
}

/** Where part `part` of `parts` starts, among `count` columns. */
export function partStart(count: i32, part: i32, parts: i32): i32 {
  return parts === 1 ? part * count : (count * part) / parts;
}

export function assemblePart<T>(traversal: Traversal, part: i32): void {
  const factorization = traversal.factorization;
  const first = partStart(traversal.columns, part, traversal.parts);
  const end = partStart(traversal.columns, part + 1, traversal.parts);
  const stride = traversal.stride;
  if (traversal.isSymmetric && traversal.rows > 32) {
    for (let j = first; j < end; j++) {
      clearColumn(traversal.at<T>(j & ~1, j), stride - bytesOf<T>(j & ~1));
    }
  } else {
    clearColumn(traversal.at<T>(0, first), <usize>(end - first) * stride);
  }
  const front = traversal.front;
  for (let child = factorization.firstChildren[front]; child !== NONE; child = factorization.nextSiblings[child]) {
    extendAdd<T>(traversal, factorization.contribution(child), first, end);
  }
}

export function addEntriesOfA<T>(traversal: Traversal): void {
  const factorization = traversal.factorization;
  const tree = factorization.tree;
  const starts = factorization.listStarts;
  const steps = factorization.listSteps;
  const values = factorization.listValues;
  const endStep = tree.firstSteps[traversal.front + 1];
  for (let step = tree.firstSteps[traversal.front]; step < endStep; step++) {
    const k = traversal.rowPlaces[step];
    const column = traversal.at<T>(0, k);
    for (let p = starts[step], end = starts[step + 1]; p < end; p++) {
      const place = traversal.rowPlaces[steps[p]];
      // An entry with no mirror image may have no row here: see structure.ts.
      if (<u32>place >= <u32>traversal.rows || traversal.rowLabels[place] !== steps[p]) continue;
      addTo<T>(column + bytesOf<T>(place), loadScalar<T>(values + bytesOf<T>(p)));
    }
    if (traversal.isSymmetric) continue;
    for (let p = starts[tree.order + step], end = starts[tree.order + step + 1]; p < end; p++) {
      addTo<T>(traversal.at<T>(k, traversal.columnPlaces[steps[p]]), loadScalar<T>(values + bytesOf<T>(p)));
    }
  }
}
