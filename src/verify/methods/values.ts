/** The numbers of a step as decimal strings, at the working precision. */
import type { WorkingSpace } from '../precision/working-precision.js';
import type { DecimalVector } from '../types.js';
import type { Member } from './family.js';
import type { IterateHistory } from './iterate-history.js';
import type { BranchValues, MemberValues } from './records.js';

export function valuesOf<S, V>(
  { space, entriesOf }: WorkingSpace<S, V>,
  histories: readonly IterateHistory<S, V>[],
  members: readonly Member[],
  k: number,
  column: readonly S[] | undefined,
): BranchValues {
  const { add, zero, toDecimal } = space.arithmetic;
  const decimals = (entries: readonly S[]): DecimalVector => {
    const parts = entries.map(toDecimal);
    const re = parts.map((part) => part.re);
    return space.field === 'complex' ? { re, im: parts.map((part) => part.im) } : re;
  };
  const iterateOf = (history: IterateHistory<S, V>, member: Member) => {
    const iterate = history[member];
    if (!iterate) return null;
    const start = entriesOf(history.family.x0);
    return decimals(entriesOf(iterate.correction).map((entry, i) => add(start[i], entry)));
  };
  const memberValues = (member: Member): MemberValues => {
    const iterate = histories[0][member];
    // An iterate that is kept from an earlier step gives the newer x_i no weight. That of step 0 is x_0.
    const gamma = iterate?.gamma ?? [space.arithmetic.one];
    return {
      iterates: histories.map((history) => iterateOf(history, member)),
      gamma: iterate && decimals(Array.from({ length: k + 1 }, (_, i) => gamma[i] ?? zero)),
    };
  };
  return {
    column: column && decimals(column),
    ...Object.fromEntries(k === 0 ? [] : members.map((member) => [member, memberValues(member)])),
  };
}
