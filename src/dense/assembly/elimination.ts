/**
 * The blocked elimination of a front, one step at a time, so that its caller can share out the updates and keep time.
 *
 * Three nested panels start at the next pivot. Pivots are found in the innermost; when one panel is used up, its pivots
 * are applied to the rest of the panel around it. A column with no stable pivot stays among the candidates, and is
 * left to the parent front if it never gets one.
 */
import { Ints } from '../../ordering/assembly/memory';
import { CHOLESKY, LDLT, LU, PANEL_BYTES } from '../layout';
import { tryCholeskyPivot } from './cholesky';
import { clearColumn } from './column';
import { replaceNullDiagonals, tryLdltPivot } from './ldlt';
import { replaceNullColumns, tryLuPivot } from './lu';
import { bytesOf } from './scalar';
import { beginUpdate, UpdatedFront } from './update';

export const ELIMINATED = -1;
export const INDEFINITE = -2;

const LEVELS = 3;
const PIVOTING = -1;
const CANDIDATES_IN_A_STEP = 32;

@unmanaged
export class BlockedFront extends UpdatedFront {
  /** For each level, where its panel ends; then the number of columns. */
  ends: Ints;
  /** For each level, the first pivot that has not been applied beyond its panel. */
  pending: Ints;
  /** The level whose pivots are being applied, or PIVOTING. */
  level: i32;
  /** The number of pivots when the candidates were last started on. */
  pivotsBeforePass: i32;
}

export function panelWidth<T>(level: i32): i32 {
  return level === LEVELS - 1 ? PANEL_BYTES >> alignof<T>() : level === 1 ? 256 >> alignof<T>() : 64 >> alignof<T>();
}

function startPass(front: BlockedFront): void {
  front.level = PIVOTING;
  front.candidate = front.pivotsBeforePass = front.pivots;
}

/** Moves the panels up to `level` on, from the column where they all end. */
function widenPanels<T>(front: BlockedFront, level: i32, from: i32): void {
  for (; level >= 0; level--) {
    front.ends[level] = min(from + panelWidth<T>(level), min(front.ends[level + 1], front.summed));
    front.pending[level] = front.pivots;
  }
  front.panelEnd = front.updatedEnd = front.ends[0];
}

export function beginElimination<T>(front: BlockedFront): void {
  front.pivots = 0;
  front.growth = 0;
  if (front.method === LDLT) clearColumn(front.subdiagonal - 16, bytesOf<T>(front.summed) + 16);
  const isWorthPacking = front.summed > 2 && front.columns > 8;
  if (!isWorthPacking || front.checksRows) {
    front.panelEnd = front.summed;
    front.updatedEnd = front.columns;
  } else {
    front.ends[LEVELS] = front.columns;
    widenPanels<T>(front, LEVELS - 1, 0);
  }
  startPass(front);
}

/** False if Cholesky's method fails. */
function tryCandidates<T>(front: BlockedFront): bool {
  for (let tried = 0; tried < CANDIDATES_IN_A_STEP && front.candidate < front.panelEnd; tried++) {
    if (front.method === LU) tryLuPivot<T>(front, front.candidate);
    else if (front.method === LDLT) tryLdltPivot<T>(front, front.candidate);
    else if (!tryCholeskyPivot<T>(front)) return false;
    front.candidate = max(front.candidate + 1, front.pivots);
  }
  return true;
}

function finish<T>(front: BlockedFront): i32 {
  if (front.method !== CHOLESKY && front.pivots < front.summed) {
    if (front.method === LU) replaceNullColumns<T>(front);
    else replaceNullDiagonals<T>(front);
  }
  return ELIMINATED;
}

/** Returns ELIMINATED, INDEFINITE, or the number of parts of an update that must be run before the next step. */
export function stepElimination<T>(front: BlockedFront): i32 {
  const ends = front.ends;
  if (front.level === PIVOTING) {
    if (!tryCandidates<T>(front)) return INDEFINITE;
    if (front.candidate < front.panelEnd) return 0;
    if (front.panelEnd === front.summed && front.pivotsBeforePass < front.pivots && front.pivots < front.summed) {
      startPass(front);
      return 0;
    }
    if (front.updatedEnd === front.columns && front.panelEnd === front.summed) return finish<T>(front);
    front.level = 0;
    while (ends[front.level] === ends[front.level + 1]) front.level++;
  }
  const level = front.level;
  if (front.pending[level] < front.pivots) {
    front.firstPivot = front.pending[level];
    front.endPivot = front.pending[level] = min(front.pivots, front.firstPivot + panelWidth<T>(LEVELS - 1));
    front.firstColumn = ends[level];
    front.endColumn = ends[level + 1];
    return beginUpdate<T>(front);
  }
  if (ends[level] === front.summed) return finish<T>(front);
  widenPanels<T>(front, level, ends[level]);
  startPass(front);
  return 0;
}
