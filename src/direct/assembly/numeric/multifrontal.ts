/**
 * The multifrontal method (I. S. Duff and J. K. Reid, ACM Trans. Math. Softw. 9 (1983) 302-325) as a sequence of steps.
 * A step leaves parts that may run in any order and on any threads, and their bits do not depend on either.
 */
import { beginElimination, ELIMINATED, INDEFINITE, stepElimination } from '../../../dense/assembly/elimination';
import { updatePart } from '../../../dense/assembly/update';
import { PART_SCRATCH_BYTES } from '../../../dense/layout';
import { FINISHED, NEEDS_ROOM, NOT_DEFINITE } from '../../layout';
import { addEntriesOfA, assemblePart, openFront } from './assemble';
import { closeFront, storeInversePivots, storePart } from './store';
import { ASSEMBLING, ELIMINATING, OPENING, STORING, Traversal } from './traversal';

/** Rough times, in nanoseconds, that only decide when to share work and when to look at the clock. */
const PER_STEP: f64 = 50;
const PER_MOVED_BYTE: f64 = 0.1;
const PER_PRODUCT: f64 = 0.06;
const PAUSE_AFTER: f64 = 2e6;

function moving(traversal: Traversal, phase: i32, columns: i32): i32 {
  traversal.phase = phase;
  traversal.nanoseconds = PER_MOVED_BYTE * <f64>traversal.stride * <f64>columns;
  return traversal.parts;
}

/** Returns the number of parts to run before the next step, or a code of layout.ts. */
function step<T>(traversal: Traversal): i32 {
  if (traversal.phase === STORING) {
    closeFront<T>(traversal);
    traversal.phase = OPENING;
  }
  if (traversal.phase === OPENING) {
    while (traversal.front < traversal.end && traversal.factorization.supernodes[traversal.front]) traversal.front++;
    if (traversal.front === traversal.end) return FINISHED;
    return openFront<T>(traversal) ? moving(traversal, ASSEMBLING, traversal.columns) : NEEDS_ROOM;
  }
  if (traversal.phase === ASSEMBLING) {
    addEntriesOfA<T>(traversal);
    beginElimination<T>(traversal);
    traversal.phase = ELIMINATING;
  }
  const parts = stepElimination<T>(traversal);
  if (parts === INDEFINITE) return NOT_DEFINITE;
  if (parts === ELIMINATED) {
    storeInversePivots<T>(traversal);
    return moving(traversal, STORING, traversal.pivots);
  }
  const width = parts ? traversal.endColumn - traversal.firstColumn : traversal.panelEnd - traversal.pivots;
  const products = <f64>traversal.rows * <f64>width * <f64>(parts ? traversal.depth : 32);
  traversal.nanoseconds = PER_PRODUCT * products * (isVector<T>() ? 4 : 1);
  return parts;
}

function runPartOf<T>(traversal: Traversal, part: i32, thread: i32): void {
  if (traversal.phase === ASSEMBLING) assemblePart<T>(traversal, part);
  else if (traversal.phase === STORING) storePart<T>(traversal, part);
  else updatePart<T>(traversal, part, traversal.scratch + <usize>thread * PART_SCRATCH_BYTES);
}

export function runPart(traversal: Traversal, part: i32, thread: i32): void {
  if (traversal.factorization.isComplex) runPartOf<v128>(traversal, part, thread);
  else runPartOf<f64>(traversal, part, thread);
}

/**
 * Takes steps, and runs their parts, for a few milliseconds. Returns a code of layout.ts, or the number of parts that
 * the caller must run: those of a step that takes longer than `sharedNanoseconds`, or 0.
 */
export function advance(traversal: Traversal, sharedNanoseconds: f64): i32 {
  for (let spent: f64 = 0; spent < PAUSE_AFTER; spent += PER_STEP + traversal.nanoseconds) {
    const parts = traversal.factorization.isComplex ? step<v128>(traversal) : step<f64>(traversal);
    if (parts < 0 || (parts > 1 && traversal.nanoseconds > sharedNanoseconds)) return parts;
    for (let part = 0; part < parts; part++) runPart(traversal, part, 0);
  }
  return 0;
}

export function nanosecondsOfStep(traversal: Traversal): f64 {
  return traversal.nanoseconds;
}

export function currentFront(traversal: Traversal): i32 {
  return traversal.front;
}
