import { checkOptions } from '../arguments.js';
import { KrylovError } from '../errors.js';
import { checkSequence } from '../extrapolation/sequence.js';
import { checkWeight } from '../orthogonal/weight.js';
import { commonField } from '../space/operator.js';
import { isComplexVector, lengthOf, type VectorInput } from '../sparse/vector.js';
import { checkProblemOptions, checkSettings, SHARED_OPTIONS } from './options.js';
import { type SequenceProblem, skippingNonFinite } from './problem.js';
import type { SequenceReport, VerifySequenceOptions } from './types.js';
import { runPasses } from './verdict/passes.js';
import { sequenceReport } from './verdict/report.js';

/**
 * Checks the results that tie MPE to RRE for any sequence, linear or not. The iterates x_0, ..., x_{k+1} are taken as
 * exact, and give the steps 1 to k.
 *
 * @example
 * verifySequence([[0, 0], [1, 2], [2, 3], [2.5, 3.25]]).verdict; // 'verified'
 */
export function verifySequence(
  sequence: Iterable<VectorInput<'real'>>,
  options?: VerifySequenceOptions<'real'>,
): SequenceReport;
export function verifySequence(
  sequence: Iterable<VectorInput<'complex'>>,
  options?: VerifySequenceOptions<'complex'>,
): SequenceReport;
export function verifySequence(sequence: Iterable<VectorInput>, options?: VerifySequenceOptions): SequenceReport;
export function verifySequence(iterates: unknown, input: object = {}): SequenceReport {
  checkOptions('verifySequence', input, SHARED_OPTIONS);
  const options: VerifySequenceOptions = input;
  const sequence = checkSequence(iterates);
  if (sequence.length < 3) {
    throw new KrylovError('The identities start at k = 1, which needs at least 3 iterates, but the sequence has 2.');
  }
  const dimension = lengthOf(sequence[0]);
  const weight = skippingNonFinite(checkWeight(options.weight, dimension));
  const problem: SequenceProblem = {
    kind: 'sequence',
    dimension,
    ...checkProblemOptions(options),
    cycles: 1,
    field: commonField(weight, sequence.find(isComplexVector)),
    steps: Math.min(sequence.length - 2, dimension),
    sequence,
    weight,
  };
  const settings = checkSettings(options, problem);
  return sequenceReport(runPasses(problem, settings), problem, settings);
}
