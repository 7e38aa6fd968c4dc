/** The options that both verifiers share, checked. */
import { checkBoolean, checkChoice, checkFunction } from '../arguments.js';
import { invalid, KrylovError } from '../errors.js';
import { checkThreads } from '../wasm/threads/count.js';
import { functionInput, type VerificationProblem } from './problem.js';
import type { Precision, VerifyProgress, VerifySequenceOptions } from './types.js';

export const SHARED_OPTIONS = [
  'weight',
  'precision',
  'tolerance',
  'inputs',
  'values',
  'threads',
  'onProgress',
] as const;

/** Single precision. With fewer bits, <z, z> can come out negative for a weight that is definite. */
export const LEAST_BITS = 24;

export interface Settings {
  readonly precision: Precision;
  readonly tolerance: number;
  readonly onProgress?: (progress: VerifyProgress) => void;
}

export const INPUTS = ['binary', 'decimal'] as const;

/** The options that go into a problem of either kind. */
export function checkProblemOptions({
  inputs = 'binary',
  values = false,
  threads,
}: VerifySequenceOptions): Pick<VerificationProblem, 'inputs' | 'keepsValues' | 'threads'> {
  return {
    inputs: checkChoice('inputs', inputs, INPUTS),
    keepsValues: checkBoolean('values', values),
    threads: checkThreads(threads),
  };
}

export function checkSettings(options: VerifySequenceOptions, problem: VerificationProblem): Settings {
  const { precision = 'auto', tolerance = 1e-12, onProgress } = options;
  if (problem.dimension === 0) throw new KrylovError('The vectors have no entries, so there is nothing to verify.');
  if (typeof tolerance !== 'number' || !(tolerance > 0 && tolerance < 1)) {
    throw invalid('tolerance', 'a number above 0 and below 1', tolerance);
  }
  if (onProgress !== undefined) checkFunction('onProgress', onProgress);
  const functionName = functionInput(problem);
  if (functionName && problem.inputs === 'decimal') {
    throw new KrylovError(
      `inputs is 'decimal', but ${functionName} is a function, which works in doubles. Pass ${functionName} as a matrix.`,
    );
  }
  return { precision: checkPrecision(precision, functionName), tolerance, onProgress };
}

function checkPrecision(precision: Precision, functionName: string | null): Precision {
  if (precision === 'auto' || precision === 'double') return functionName ? 'double' : precision;
  if (!Number.isInteger(precision) || precision < LEAST_BITS) {
    throw invalid('precision', `'auto', 'double' or a whole number of bits, ${LEAST_BITS} or more`, precision);
  }
  if (!functionName) return precision;
  throw new KrylovError(
    `precision is ${precision} bits, but ${functionName} is a function, which works in doubles. ` +
      `Pass ${functionName} as a matrix, or use precision 'double'.`,
  );
}
