/** Pieces of the sentences of `reason`. */
import type { Wording } from '../../terms.js';
import { formatScientific } from '../../text.js';
import { fromLog2 } from '../precision/logarithms.js';
import type { VerificationProblem } from '../problem.js';

/** A `Wording` where it names an option. */
export type Sentence = string | Wording;

export function figure(log2: number): string {
  return formatScientific(fromLog2(log2), 2);
}

/** A step that is counted through all cycles, as "k = 3 of cycle 2". A run without restarts has no `cycleLength`. */
export function stepInCycles(cycleLength: number | null, index: number, symbol = 'k'): string {
  if (cycleLength === null || index === 0) return `${symbol} = ${index}`;
  return `${symbol} = ${((index - 1) % cycleLength) + 1} of cycle ${Math.ceil(index / cycleLength)}`;
}

export function stepName({ steps, cycles }: VerificationProblem, index: number, symbol = 'k'): string {
  return stepInCycles(cycles > 1 ? steps : null, index, symbol);
}

export function listSteps(problem: VerificationProblem, indices: readonly number[]): string {
  const { length } = indices;
  if (problem.cycles > 1) return `${length > 1 ? `${length} steps, from ` : ''}${stepName(problem, indices[0])}`;
  if (length <= 6) return `k = ${indices.join(', ')}`;
  return `${length} steps (k = ${indices.slice(0, 3).join(', ')}, …, ${indices[length - 1]})`;
}
