/** What `krylov extrapolate` does for --verify and --report. */
import type { Weight } from '../../orthogonal/weight.js';
import type { InputFile, Run } from '../../report/verification/run.js';
import type { Vector } from '../../sparse/vector.js';
import { verifySequence } from '../../verify/sequence.js';
import type { VerifySequenceOptions } from '../../verify/types.js';
import type { Context } from '../context.js';
import { inDoubles, type PrecisionFlags, runVerifier } from './flags.js';
import { type Hashed, withoutValue } from './hashed.js';

export interface SequenceInputs {
  readonly file: InputFile;
  /** Those that are used, and what they are in words. */
  readonly iterates: readonly Vector[];
  readonly description: string;
  readonly weight?: Hashed<Weight>;
}

export function verifyIterates(
  context: Context,
  { file, iterates, description, weight }: SequenceInputs,
  flags: PrecisionFlags & { report?: string },
): Run {
  const { precision, tolerance, inputs, values, threads } = flags;
  const compute = (more: VerifySequenceOptions) =>
    runVerifier(context, file.name, (onProgress) =>
      verifySequence(iterates, { weight: weight?.value, tolerance, inputs, threads, ...more, onProgress }),
    );
  const report = compute({ precision, values });
  return {
    name: file.name,
    weightFile: weight?.name,
    facts: [
      ['Sequence', description],
      ['Weight', weight?.name ?? 'none: Euclidean norms'],
    ],
    comments: [],
    files: [file, ...(weight ? [weight] : [])].map(withoutValue),
    report,
    doubles: flags.report === undefined ? null : inDoubles(report, () => compute({ precision: 'double' })),
  };
}
