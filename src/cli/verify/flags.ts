/** What `verify` and `extrapolate --verify` share: flags, their names in messages, and the line of progress. */

import { type Command, InvalidArgumentError } from 'commander';
import { KrylovError } from '../../errors.js';
import { DOUBLE_BITS, precisionName } from '../../report/verification/wording.js';
import { INPUTS, LEAST_BITS } from '../../verify/options.js';
import { describeDuration } from '../../verify/precision/cost.js';
import type { Precision, SequenceReport, VerifyProgress, VerifySequenceOptions } from '../../verify/types.js';
import { reasonIn } from '../../verify/verdict/report.js';
import type { Context } from '../context.js';
import { choiceOption, filePath, orWords, positiveNumber, threadsOption, wholeNumber } from '../options.js';
import { flagTerms, withFlagTerms } from '../wording.js';

/** The line of progress gives the estimated time of a pass from this length on. */
const LONG_SECONDS = 5;

export interface PrecisionFlags {
  precision?: Precision;
  tolerance?: number;
  inputs?: VerifySequenceOptions['inputs'];
  values?: boolean;
  threads?: VerifySequenceOptions['threads'];
}

export function addPrecisionFlags(command: Command): Command {
  return command
    .option(
      '--precision <bits>',
      'auto (default) finds the bits that the tolerance needs; or double, or a number of bits',
      orWords(wholeNumber(LEAST_BITS), { auto: 'auto', double: 'double' }),
    )
    .option('--tolerance <number>', 'the largest defect that counts as agreement (default: 1e-12)', tolerance)
    .addOption(choiceOption('--inputs <reading>', 'decimal takes 0.1 as exactly one tenth (default: binary)', INPUTS))
    .option('--values', 'add the iterates, γ and R to the JSON, at the working precision')
    .addOption(threadsOption());
}

export function checkValuesFlag({ values, json }: PrecisionFlags & { json?: boolean }): void {
  if (values && !json) throw new KrylovError('--values adds numbers to the JSON report, so it needs --json.');
}

function tolerance(text: string): number {
  const value = positiveNumber(text);
  if (value >= 1) throw new InvalidArgumentError('It must be below 1, as a defect is relative.');
  return value;
}

/** `--weight` without the word `residual`, which `solve` takes. */
export function fixedWeight(text: string): string {
  if (text !== 'residual') return filePath(text);
  throw new InvalidArgumentError('This command needs one fixed weight; for a file of that name, write ./residual');
}

/** The report for a terminal or a page. JSON keeps the library's own words. */
export function withReasonInFlagTerms<Report extends SequenceReport<unknown>>(report: Report): Report {
  return { ...report, reason: reasonIn(flagTerms('scheme'), report) };
}

/** Runs a verifier with a line of progress, and puts its error in terms of flags. */
export function runVerifier<Report>(
  { progress }: Context,
  label: string,
  verifier: (onProgress: (progress: VerifyProgress) => void) => Report,
): Report {
  progress.show(`Verifying ${label}`);
  const onProgress = ({ pass, precisionBits, k, steps, estimatedSeconds }: VerifyProgress) =>
    progress.update(() => {
      const cost = estimatedSeconds >= LONG_SECONDS ? ` (about ${describeDuration(estimatedSeconds)})` : '';
      return `Verifying ${label}: pass ${pass} at ${precisionName(precisionBits)}${cost}, step ${k} of ${steps}`;
    });
  return withFlagTerms(() => verifier(onProgress), 'scheme');
}

/** The run again in doubles, for a figure to compare with. A problem beyond their range does without. */
export function inDoubles<Report extends SequenceReport>(report: Report, compute: () => Report): Report | null {
  try {
    return report.precisionBits === DOUBLE_BITS ? null : compute();
  } catch (error) {
    if (error instanceof KrylovError) return null;
    throw error;
  }
}
