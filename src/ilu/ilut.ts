/**
 * ILUT with column pivoting: Gaussian elimination by rows that drops small entries, and keeps only the largest where a
 * row would outgrow its share of the fill. Y. Saad, Iterative Methods for Sparse Linear Systems, 2nd ed., section 10.4.
 */
import type { Checkpoint } from '../checkpoint.js';
import type { Stage } from '../space/stage.js';
import type { Csr } from '../sparse/csr.js';
import { Elimination } from './elimination.js';
import type { EliminationPlan } from './elimination-plan.js';

export interface ThresholdSettings {
  readonly dropTolerance: number;
  readonly fillFactor: number;
}

export interface ThresholdFactors {
  readonly stages: Stage[];
  /** Whether nothing was dropped, so that P is A but for rounding and repaired pivots. */
  readonly isComplete: boolean;
  /** Whether the factors all but reach the fill limit, so that a lower tolerance would find no room. */
  readonly isCrowded: boolean;
  /** Rows that had no pivot above rounding level, and were given one. */
  readonly repairedPivots: number;
}

/** One row may spend this many average shares of what earlier rows saved. It bounds the work of a row. */
const MOST_SHARES = 20;
/** Room reserved for each factor, beside A. It costs nothing until it is written, while growing costs a copy. */
const RESERVED_FILL = 6;

export function ilut(
  A: Csr,
  plan: EliminationPlan,
  { dropTolerance, fillFactor }: ThresholdSettings,
  checkpoint: Checkpoint,
): ThresholdFactors {
  const elimination = new Elimination(
    A,
    plan,
    Math.ceil(Math.min(fillFactor / 2, RESERVED_FILL) * A.columnIndices.length),
  );
  const mostSavings = (MOST_SHARES * fillFactor * A.columnIndices.length) / A.rows;
  let earned = 0;
  /** Returns whether planned row k became a row of the factors. */
  const factorRow = (k: number, isLastChance: boolean): boolean => {
    if (k % 16 === 0) checkpoint('factoring', k / A.rows);
    const share = fillFactor * (A.rowPointers[plan.rows[k] + 1] - A.rowPointers[plan.rows[k]]);
    const savings = Math.min(earned - elimination.storedEntries, mostSavings);
    const allowance = Math.max(0, Math.floor(share + savings) - 1);
    if (!elimination.factorRow(k, dropTolerance, allowance, isLastChance)) return false;
    earned += share;
    return true;
  };
  // A row with no pivot waits for the end. A pivot made up now could take the column that a later row needs.
  const postponed: number[] = [];
  for (let k = 0; k < A.rows; k++) if (!factorRow(k, false)) postponed.push(k);
  for (const k of postponed) factorRow(k, true);
  const { hasDropped, repairedPivots, storedEntries } = elimination;
  const isCrowded = storedEntries > 0.9 * earned;
  return { stages: elimination.finish(), isComplete: !hasDropped, isCrowded, repairedPivots };
}
