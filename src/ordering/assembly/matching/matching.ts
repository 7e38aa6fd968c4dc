import { ABSENT, OCTAVE } from '../../level-scale';
import { Ints, NONE, record, Slice } from '../memory';
import { setFractionDone } from '../progress';
import { Assignment } from './assignment';
import { maximizeCardinality } from './cardinality';
import { LevelMatrix } from './levels';

/** The searches may read the matrix this often, and a small one more. Rows still free then take any entry. */
const SEARCH_PASSES = 60;
const LEAST_SEARCH_WORK = 2e7;
/** Along a chain the duals can grow without bound. Past this, their products with entries might overflow. */
const LARGEST_DUAL: f64 = 250 * OCTAVE;
/** The room beyond what the entries themselves call for, in a matrix whose sizes span more than that. */
const DUAL_MARGIN: f64 = 16 * OCTAVE;

/** Writes the column of each row, or NONE, and the dual variables of `Assignment`. */
export function matchRows(
  n: i32,
  pointers: Ints,
  columns: Ints,
  levels: Ints,
  matches: Ints,
  u: Slice<f64>,
  v: Slice<f64>,
): void {
  const A = record<LevelMatrix>();
  A.size = n;
  A.pointers = pointers;
  A.columns = columns;
  A.levels = levels;
  const assignment = Assignment.create(A);
  assignment.matchTightEntries();
  const workLimit = LEAST_SEARCH_WORK + <f64>SEARCH_PASSES * pointers[n];
  let i = 0;
  let isSingular = false;
  for (; i < n && assignment.work < workLimit; i++) {
    if (assignment.columnOfRow[i] !== NONE) continue;
    setFractionDone(<f64>i / n);
    if (!assignment.augmentFrom(i)) isSingular = true;
  }
  if (i < n) maximizeCardinality(assignment);
  limitDuals(assignment, isSingular);
  matches.copy(assignment.columnOfRow, n);
  u.copy(assignment.u, n);
  v.copy(assignment.v, n);
}

function dualLimit(A: LevelMatrix): f64 {
  let least = i32.MAX_VALUE;
  let greatest = ABSENT;
  for (let p = 0; p < A.pointers[A.size]; p++) {
    if (A.levels[p] !== ABSENT) least = min(least, A.levels[p]);
    greatest = max(greatest, A.levels[p]);
  }
  return max(LARGEST_DUAL, floor((<f64>greatest - least) / 2) + DUAL_MARGIN);
}

/**
 * Centres v on 0, which makes it the same for any power of two times A, and cuts it off at `dualLimit`. A cut can make
 * a slack negative, and so can a column that the searches of a singular matrix passed over; u is then found anew.
 */
function limitDuals(assignment: Assignment, isSingular: bool): void {
  const n = assignment.A.size;
  const v = assignment.v;
  let least = Infinity;
  let greatest = -Infinity;
  for (let j = 0; j < n; j++) {
    least = min(least, v[j]);
    greatest = max(greatest, v[j]);
  }
  const middle = floor((least + greatest) / 2);
  const limit = greatest - middle > LARGEST_DUAL ? dualLimit(assignment.A) : LARGEST_DUAL;
  const isCut = greatest - middle > limit;
  for (let j = 0; j < n; j++) v[j] = max(-limit, min(limit, v[j] - middle));
  for (let i = 0; i < n; i++)
    assignment.u[i] = isCut || isSingular ? assignment.peakOfRow(i) : assignment.u[i] - middle;
}
