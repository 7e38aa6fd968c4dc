/** The state of one thread's way through a range of fronts. */
import { BlockedFront } from '../../../dense/assembly/elimination';
import { PART_SCRATCH_BYTES } from '../../../dense/layout';
import { array, Ints, record, take } from '../../../ordering/assembly/memory';
import { Factorization } from './factorization';
import { Supernode } from './storage';

/** What is being done with the current front. */
export const OPENING = 0;
export const ASSEMBLING = 1;
export const ELIMINATING = 2;
export const STORING = 3;

/**
 * Supernodes are stored upward from `factorTop`. Contributions are stacked downward from `stackBase`, and the current
 * front lies just below them. On the calling thread the two grow toward each other, so that the last supernodes reuse
 * the pages of the stack.
 */
@unmanaged
export class Traversal extends BlockedFront {
  factorization: Factorization;
  /** The current front, and where the range ends. */
  front: i32;
  end: i32;
  phase: i32;
  supernode: Supernode;
  /** The number of parts into which assembling and storing are split. */
  parts: i32;
  /** The time that the parts of the latest step will take. */
  nanoseconds: f64;

  factorTop: usize;
  stackTop: usize;
  stackBase: usize;
  /** Both 0 where factors and stack share one region. */
  factorLimit: usize;
  stackLimit: usize;
  /** The bytes that were lacking when it last stopped for room. */
  shortfall: f64;

  /** The place in the current front of each step's row and column. */
  rowPlaces: Ints;
  columnPlaces: Ints;
  /** PART_SCRATCH_BYTES for each thread. */
  scratch: usize;
}

export function createTraversal(factorization: Factorization, threads: i32): Traversal {
  const traversal = record<Traversal>();
  traversal.factorization = factorization;
  traversal.method = factorization.method;
  traversal.isHermitian = factorization.isHermitian;
  traversal.threshold = factorization.threshold;
  traversal.checksRows = factorization.checksRows;
  traversal.nullPivot = factorization.nullPivot;
  traversal.semidefiniteSlack = factorization.semidefiniteSlack;
  traversal.nullFlags = changetype<usize>(factorization.nullFlags);
  traversal.ends = array<i32>(4);
  traversal.pending = array<i32>(4);
  traversal.rowPlaces = array<i32>(factorization.tree.order);
  traversal.columnPlaces = factorization.isSymmetric ? traversal.rowPlaces : array<i32>(factorization.tree.order);
  traversal.scratch = take(<f64>threads * PART_SCRATCH_BYTES);
  return traversal;
}

export function setRange(traversal: Traversal, first: i32, end: i32): void {
  traversal.front = first;
  traversal.end = end;
  traversal.phase = OPENING;
}

/** Gives it one region for both factors and stack. */
export function setRegion(traversal: Traversal, bottom: usize, stackBase: usize): void {
  traversal.factorTop = bottom;
  traversal.stackTop = traversal.stackBase = stackBase;
  traversal.factorLimit = traversal.stackLimit = 0;
}

/** Moves the stack, and all that lies above it up to `top`, further up by `bytes`. */
export function raiseStack(traversal: Traversal, top: usize, bytes: usize): void {
  const factorization = traversal.factorization;
  memory.copy(traversal.stackTop + bytes, traversal.stackTop, top - traversal.stackTop);
  for (let front = 0; front < factorization.tree.fronts; front++) {
    if (factorization.contributions[front]) factorization.contributions[front] += bytes;
  }
  traversal.stackTop += bytes;
  traversal.stackBase += bytes;
}

export function factorTopOf(traversal: Traversal): usize {
  return traversal.factorTop;
}

export function shortfallOf(traversal: Traversal): f64 {
  return traversal.shortfall;
}

/** The step at which Cholesky's method failed. */
export function failedStepOf(traversal: Traversal): i32 {
  return traversal.rowLabels[traversal.pivots];
}
