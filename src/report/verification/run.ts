/** What the table, the CSV file, the figure and the page are made from. Every string may be the user's text. */
import type { SequenceReport, VerifyReport } from '../../verify/types.js';

/** A file that went into a run. */
export interface InputFile {
  /** Such as "matrix" or "weight". */
  readonly role: string;
  readonly name: string;
  readonly sha256: string;
}

/** One matrix or sequence, verified. */
export interface Run {
  readonly name: string;
  /** The file that b came from, as it was typed, or "A * ones". */
  readonly rightHandSide?: string;
  /** The file that the weight came from. */
  readonly weightFile?: string;
  /** The problem, as labels and texts: the matrix, the right-hand side and so on. */
  readonly facts: readonly Fact[];
  readonly comments: readonly string[];
  readonly files: readonly InputFile[];
  /** A `VerifyReport` if the run is of a linear system. */
  readonly report: SequenceReport;
  /** The same problem in double precision; null where `report` is in doubles itself, or no figure needs it. */
  readonly doubles: SequenceReport | null;
}

export type Fact = readonly [label: string, text: string];

/** A matrix that could not be read, or whose run was refused. */
export interface Refusal {
  readonly name: string;
  readonly error: string;
}

export type Outcome = Run | Refusal;

export function isRun(outcome: Outcome): outcome is Run {
  return 'report' in outcome;
}

/** Whether FOM and GMRES took part, which they do not for a sequence that comes with no system. */
export function isOfSystem(report: SequenceReport): report is VerifyReport {
  return 'scheme' in report;
}

/** Whether the two families were given different weights on purpose. */
export function isControl(report: SequenceReport): boolean {
  return isOfSystem(report) && report.control === true;
}

/** The steps of a cycle; null for a run that never restarted. */
export function cycleLength(report: SequenceReport): number | null {
  const length = isOfSystem(report) ? report.steps.findIndex(({ cycle }) => cycle === 2) : -1;
  return length < 0 ? null : length;
}
