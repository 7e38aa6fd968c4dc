/** What a pass measures at each step, as plain data that outlives its space. Defects, bounds and conditions are log₂. */
import type { DecimalVector } from '../types.js';
import type { Indicators, Member } from './family.js';
import type { Claims } from './iterate-history.js';

/** A norm as a double, and as a log₂ that cannot underflow. */
export interface Size {
  readonly value: number;
  readonly log2: number;
}

/** The place of a step in its run. Step 0, the start, belongs to the first cycle. */
export interface Position {
  /** Counts the steps of all cycles. */
  readonly index: number;
  readonly cycle: number;
  /** The step within its cycle. */
  readonly k: number;
}

export interface Measurements {
  /** In the order of `identitiesFor`; empty at step 0. */
  readonly defects: readonly (number | null)[];
  readonly bound: number;
  /** An algorithm has stopped although this is not taken for k0, so the step proves nothing. */
  readonly hasBrokenDown: boolean;
  /** The same of Arnoldi alone, which as a rule lasts longer. */
  readonly hasKrylovBrokenDown: boolean;
}

/** The iterates of one member of each family, and the γ of the first. Null where they do not exist. */
export interface MemberValues {
  readonly iterates: readonly (DecimalVector | null)[];
  readonly gamma: DecimalVector | null;
}

export interface BranchValues extends Partial<Record<Member, MemberValues>> {
  /** The column of R that this step added, if it did. */
  readonly column?: DecimalVector;
}

/** One step of one `Branch`. Lists by family have MPE and RRE first. */
export interface BranchRecord extends Position, Claims, Measurements {
  readonly indicators: readonly Indicators[];
  readonly residuals: readonly { readonly galerkin: Size | null; readonly minimal: Size }[];
  readonly condition: number;
  readonly values?: BranchValues;
}

/** One step of a run, with the worst measurements of its branches. */
export interface StepRecord extends Position, Measurements {
  /** Those that took this step. */
  readonly branches: readonly BranchRecord[];
  /** Where each pair of methods stands: at this step, or at the k0 that ended its branch. */
  readonly latest: Readonly<Record<Member, BranchRecord>>;
}

/** Whether every branch has reached its k0. */
export function isFinal({ latest }: StepRecord): boolean {
  return latest.galerkin.isLast && latest.minimal.isLast;
}
