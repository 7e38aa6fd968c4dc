/** The steps of a run, cycle after cycle. */
import { Branch } from './branch.js';
import type { PassContext } from './context.js';
import { MEMBERS, type Member } from './family.js';
import type { BranchRecord, Position, StepRecord } from './records.js';

/** From step 0 until the last cycle ends, every branch has reached its k0, or one has run out of precision. */
export function* stepsOf<S, V>(context: PassContext<S, V>): Generator<StepRecord, void> {
  const { steps, cycles } = context.problem;
  const first = new Branch(context);
  const branches: Record<Member, Branch<S, V>> = { galerkin: first, minimal: first };
  const start = first.recordStart({ index: 0, cycle: 1, k: 0 });
  let latest = { galerkin: start, minimal: start };
  yield merged(start, [start], latest);

  for (let index = 1; index <= cycles * steps; index++) {
    const position = { index, cycle: Math.ceil(index / steps), k: ((index - 1) % steps) + 1 };
    const going = MEMBERS.filter((member) => !branches[member].hasEnded);
    if (going.length === 0) return;
    if (position.k === 1 && position.cycle > 1) {
      // The Galerkin branch leaves the common one before the other restarts it.
      for (const member of going) {
        const source = branches[member];
        if (member === 'galerkin' && source === first) branches.galerkin = new Branch(context);
        branches[member].restartFrom(source, member);
      }
    }
    const active = [...new Set(going.map((member) => branches[member]))];
    if (!active.every(({ canAdvance }) => canAdvance)) return;
    const records = active.map((branch) => branch.advance(position));
    const recordOf = (member: Member) => records[active.indexOf(branches[member])] ?? latest[member];
    latest = { galerkin: recordOf('galerkin'), minimal: recordOf('minimal') };
    yield merged(position, records, latest);
  }
}

function merged({ index, cycle, k }: Position, branches: BranchRecord[], latest: StepRecord['latest']): StepRecord {
  return {
    index,
    cycle,
    k,
    branches,
    latest,
    defects: branches[0].defects.map((_, i) => largest(branches.map(({ defects }) => defects[i]))),
    bound: Math.max(...branches.map(({ bound }) => bound)),
    hasBrokenDown: branches.some(({ hasBrokenDown }) => hasBrokenDown),
    hasKrylovBrokenDown: branches.some(({ hasKrylovBrokenDown }) => hasKrylovBrokenDown),
  };
}

/** Null if all are. */
export function largest(values: readonly (number | null)[]): number | null {
  return values.reduce((a, b) => (a === null || (b !== null && b > a) ? b : a), null);
}
