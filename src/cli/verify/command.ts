import type { Command } from 'commander';
import { KrylovError } from '../../errors.js';
import type { SplittingSettings } from '../../preconditioners/splitting.js';
import { PANELS } from '../../report/verification/panels.js';
import { isOfSystem, isRun, type Outcome, type Refusal, type Run } from '../../report/verification/run.js';
import { verifyEquivalence } from '../../verify/equivalence.js';
import type { VerifyOptions } from '../../verify/types.js';
import { type Context, EXIT } from '../context.js';
import { Files } from '../files.js';
import { addExamples, choiceOption, documentPath, filePath, svgPath, wholeNumber } from '../options.js';
import {
  addSplittingFlags,
  flagsOfSplitting,
  type SplittingFlags,
  shownSplitting,
  splittingFromFlags,
  withNearNullSpace,
} from '../splitting-flags.js';
import { type DocumentFlags, writeDocuments } from './documents.js';
import {
  addPrecisionFlags,
  checkValuesFlag,
  fixedWeight,
  inDoubles,
  type PrecisionFlags,
  runVerifier,
  withReasonInFlagTerms,
} from './flags.js';
import { type InputFlags, type Problem, Problems } from './inputs.js';
import { printRun, printSummary } from './output.js';

interface VerifyFlags extends InputFlags, SplittingFlags, PrecisionFlags, DocumentFlags {
  steps?: number;
  cycles?: number;
  related?: boolean;
  control?: boolean;
}

export function registerVerify(program: Command, context: Context): void {
  const command = program
    .command('verify')
    .summary('check that MPE is FOM and RRE is GMRES')
    .description(
      'Run FOM and GMRES on (I - T) x = d, and MPE and RRE on the sequence x <- T x + d. Check at every step that ' +
        'they agree, and that the identities between them hold, with the precision that it takes to tell.',
    )
    .argument(
      '<matrix...>',
      'matrix files, names of bundled matrices, or - for standard input; or one matrix and its right-hand side',
    )
    .option('--rhs <file>', 'the right-hand side b (default: the one that comes with A, else A · ones)', filePath)
    .option('--steps <k>', 'the last k to check (default: 30)', wholeNumber(1))
    .option('--cycles <c>', 'run this many cycles of --steps steps, restarting each method', wholeNumber(1));
  addSplittingFlags(command, 'scheme', 'the P of T = I - P^-1 A (default: one that suits the matrix)')
    .option('--weight <file>', 'the M of the inner product: a vector (its diagonal) or a matrix', fixedWeight)
    .option('--x0 <file>', 'the starting vector (default: zero)', filePath);
  addPrecisionFlags(command)
    .option('--related', 'also check Anderson acceleration against GMRES, CG against MPE, and MINRES against RRE')
    .option('--control', 'give the two sides different weights, to see the check fail')
    .option('--report <file.html>', 'write a page with figures, identities and what reproduces the run', documentPath)
    .option('--plot <file.svg>', 'draw the residuals, the gaps and the condition of U_k', svgPath)
    .addOption(choiceOption('--panel <name>', 'draw only this chart of --plot', PANELS))
    .option('--csv <file>', 'write a row for each matrix and step', documentPath)
    .option('--json', 'print one line of JSON for each matrix')
    .action((matrices: string[], flags: VerifyFlags) => verify(context, matrices, flags));
  addExamples(command, [
    ['krylov verify peak-plateau --steps 48 --report r.html', 'Peaks over plateaus, as a page'],
    ['krylov verify A.mtx --steps 100 --scheme jacobi --tolerance 1e-30', 'Deep, and to 30 digits'],
    ['krylov verify A.mtx b.mtx --steps 10 --cycles 5', 'GMRES(10) and FOM(10) against cycled RRE and MPE'],
    ['krylov verify *.mtx --report all.html --csv all.csv', 'Many matrices in one report'],
  ]).addHelpText('after', '\nExit status: 0 all verified, 1 not, 2 bad input or usage.');
}

async function verify(context: Context, operands: readonly string[], flags: VerifyFlags): Promise<void> {
  const scheme = splittingFromFlags(flags, 'scheme');
  checkValuesFlag(flags);
  if (flags.panel && !flags.plot)
    throw new KrylovError('--panel picks a chart of the plot, so it needs --plot FILE.svg.');
  const files = new Files(context, flags);
  const problems = new Problems(files, operands, flags);
  await files.outputs({ '--report': flags.report, '--plot': flags.plot, '--csv': flags.csv });
  await problems.readShared();

  const matrices = operands.slice(0, problems.count);
  const isBatch = matrices.length > 1;
  const outcomes: Outcome[] = [];
  const faults: unknown[] = [];
  for (const [index, file] of matrices.entries()) {
    const place = isBatch ? ` (${index + 1} of ${matrices.length})` : '';
    const outcome = await problems
      .read(index)
      .then((problem) => verifyProblem(context, problem.name + place, problem, { ...flags, scheme }))
      .catch((error) => {
        if (!isBatch) throw error;
        // Even a fault of the program must not cost the work on the other matrices. It is thrown at the end.
        if (!(error instanceof KrylovError)) faults.push(error);
        return refuse(context, file, error);
      });
    if (!isRun(outcome)) {
      outcomes.push(outcome);
      continue;
    }
    const run = { ...outcome, report: withReasonInFlagTerms(outcome.report) };
    outcomes.push(run);
    if (flags.json)
      context.out.json({ file, rightHandSide: run.rightHandSide, ...outcome.report, ...shownScheme(outcome, flags) });
    else printRun(files.summary, run);
    if (isBatch && !flags.json) files.summary.line();
  }
  if (isBatch && !flags.json) printSummary(files.summary, outcomes);
  await writeDocuments(files, outcomes, ['verify', operands], flags);
  if (faults.length > 0) throw faults[0];
  context.exitStatus = Math.max(...outcomes.map(exitStatusOf));
}

function shownScheme({ report }: Run, flags: VerifyFlags): object {
  return isOfSystem(report) ? { scheme: shownSplitting(report.scheme, flags) } : {};
}

function verifyProblem(
  context: Context,
  label: string,
  { A, b, x0, weight, nearNullSpace, facts, ...origin }: Problem,
  flags: Omit<VerifyFlags, 'scheme'> & { scheme?: SplittingSettings },
): Run {
  const scheme = withNearNullSpace(flags.scheme, nearNullSpace);
  const { steps, cycles, precision, tolerance, inputs, values, related, control, threads } = flags;
  const options = { steps, cycles, scheme, x0, weight, tolerance, inputs, related, control, threads };
  const compute = (more: VerifyOptions) =>
    runVerifier(context, label, (onProgress) => verifyEquivalence(A, b, { ...options, ...more, onProgress }));
  const report = compute({ precision, values });
  const isCompared = flags.report !== undefined || (flags.plot !== undefined && (flags.panel ?? 'gaps') === 'gaps');
  const used = flagsOfSplitting(shownSplitting(report.scheme, flags), 'scheme').replace('--scheme ', '');
  return {
    ...origin,
    facts: [...facts, ['Scheme', scheme ? used : `${used}, chosen for this matrix`]],
    report,
    doubles: isCompared ? inDoubles(report, () => compute({ precision: 'double' })) : null,
  };
}

/** Tells why one matrix among several was not run. An error of reading names its file already. */
function refuse(context: Context, name: string, error: unknown): Refusal {
  const message = error instanceof Error ? error.message : String(error);
  const isNamed = [':', ','].some((mark) => message.startsWith(name + mark));
  context.err.line({ style: 'bad', text: 'error:' }, isNamed ? ` ${message}` : ` ${name}: ${message}`);
  return { name, error: message };
}

function exitStatusOf(outcome: Outcome): number {
  if (!isRun(outcome)) return EXIT.badInput;
  return outcome.report.verdict === 'verified' ? EXIT.success : EXIT.failure;
}
