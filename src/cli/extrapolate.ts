import type { Command } from 'commander';
import { KrylovError } from '../errors.js';
import { mpe, rre } from '../extrapolation/extrapolate.js';
import type { Extrapolation, MissingExtrapolation } from '../extrapolation/types.js';
import { type Iterates, readIterates, readWeight, writeColumns } from '../io/node/files.js';
import type { Weight } from '../orthogonal/weight.js';
import { countOf, formatCount } from '../report/text.js';
import { imaginaryPart, isComplexVector, lengthOf, realPart, type Vector } from '../sparse/vector.js';
import { formatScientific } from '../text.js';
import { type Context, EXIT } from './context.js';
import { Files, type Input, outputLabel } from './files.js';
import { addExamples, choiceOption, documentPath, filePath, wholeNumber } from './options.js';
import { checkOutputFormat, formatOption, type OutputFlags } from './output-format.js';
import type { Printer } from './terminal/printer.js';
import { writeDocuments } from './verify/documents.js';
import {
  addPrecisionFlags,
  checkValuesFlag,
  fixedWeight,
  type PrecisionFlags,
  withReasonInFlagTerms,
} from './verify/flags.js';
import { hashed } from './verify/hashed.js';
import { printSequenceReport } from './verify/output.js';
import { type SequenceInputs, verifyIterates } from './verify/sequence.js';
import { withFlagTerms } from './wording.js';

const METHODS = { rre, mpe };

interface ExtrapolateFlags extends PrecisionFlags, OutputFlags {
  method?: keyof typeof METHODS;
  order?: number;
  last?: boolean;
  weight?: string;
  verify?: boolean;
  report?: string;
  json?: boolean;
}

const MOST_ENTRIES_SHOWN = 8;
const TRANSPOSE = 'If the iterates lie the other way in the file, transpose it.';

export function registerExtrapolate(program: Command, context: Context): void {
  const command = program
    .command('extrapolate')
    .summary('estimate the limit of a sequence of vectors')
    .description(
      'Estimate the limit of any sequence of vectors, linear or not: s_k from the k + 2 iterates x_0, ..., x_{k+1}.',
    )
    .argument(
      '<iterates>',
      'the columns of a Matrix Market file, or the rows of a CSV or plain table; - for standard input',
    )
    .addOption(choiceOption('--method <name>', 'the method (default: rre)', Object.keys(METHODS)))
    .option('--order <k>', 'use only the first k + 2 iterates (default: all)', wholeNumber(0))
    .option('--last', 'with --order, use the last k + 2 iterates, which suits a map that is not linear')
    .option('--weight <file>', 'the M of the inner product: a vector (its diagonal) or a matrix', fixedWeight)
    .option('--verify', 'also check the identities that tie MPE to RRE on any sequence')
    .option('--report <file.html>', 'check them, and write a page with figures and identities', documentPath);
  addPrecisionFlags(command)
    .option('-o, --output <file>', 'write s_k here', filePath)
    .addOption(formatOption())
    .option('--json', 'print the result as one line of JSON, without s_k')
    .action((iterates: string, flags: ExtrapolateFlags) => extrapolate(context, iterates, flags));
  addExamples(command, [
    ['krylov extrapolate iterates.csv -o s.mtx', 'RRE of a table with an iterate in each row'],
    ['krylov extrapolate iterates.csv --order 5 --last', 'RRE of the last 7 iterates'],
    ['krylov extrapolate iterates.mtx --method mpe --verify', 'MPE, and a check of its relation to RRE'],
  ]).addHelpText('after', '\nExit status: 0 done, 1 no MPE iterate or not verified, 2 bad input or usage.');
}

async function extrapolate(context: Context, argument: string, flags: ExtrapolateFlags): Promise<void> {
  const { method = 'rre', output, json } = flags;
  checkFlags(flags);
  checkOutputFormat(context, flags);
  const files = new Files(context, flags);
  const input = files.input(argument);
  const weightInput = flags.weight === undefined ? undefined : files.input(flags.weight);
  await files.outputs({ '-o': output, '--report': flags.report });

  const sequence = await readSequence(files, input, weightInput, flags);
  const { iterates, description, weight } = sequence;
  const result = withFlagTerms(() => METHODS[method](iterates, { weight: weight?.value }), 'scheme');
  const name = `s_${result.order} of ${method.toUpperCase()}`;
  if (json) {
    context.note(`Read ${description}.`);
  } else {
    files.summary.field('Sequence', input.label);
    files.summary.field('Shape', description);
    if (weightInput) files.summary.field('Weight', weightInput.label);
    files.summary.field('Method', `${name}, ${originOf(result.order, iterates)}`);
    printResult(files.summary, result);
  }

  if (output !== undefined && result.exists) {
    const comment = `krylov extrapolate: ${name} for ${input.label}`;
    await files.write(output, (path, reporting) =>
      writeColumns(path, [result.x], { format: flags.format, comment, ...reporting }),
    );
    if (!json) files.summary.field('Saved', outputLabel(output));
  } else if (output !== undefined) {
    context.note(`${name} does not exist, so nothing is written to ${outputLabel(output)}.`);
  }

  const run = isVerifying(flags) ? verifyIterates(context, sequence, flags) : undefined;
  const verification = run?.report;
  if (json) context.out.json({ file: argument, method, ...withoutVector(result), verification });
  else if (verification) printSequenceReport(files.summary, withReasonInFlagTerms(verification));
  if (run) {
    const outcome = { ...run, report: withReasonInFlagTerms(run.report) };
    await writeDocuments(files, [outcome], ['extrapolate', [argument]], flags);
  }
  if (!result.exists || (verification && verification.verdict !== 'verified')) context.exitStatus = EXIT.failure;
}

function isVerifying({ verify = false, report }: ExtrapolateFlags): boolean {
  return verify || report !== undefined;
}

function checkFlags(flags: ExtrapolateFlags): void {
  const given = (['precision', 'tolerance', 'inputs', 'values', 'threads'] as const).find(
    (flag) => flags[flag] !== undefined,
  );
  if (given && !isVerifying(flags)) {
    throw new KrylovError(`--${given} is a setting of the check, so it needs --verify. s_k is computed in doubles.`);
  }
  checkValuesFlag(flags);
  if (flags.last && flags.order === undefined)
    throw new KrylovError('--last needs --order, to tell how many iterates to use.');
  if (flags.order === 0 && isVerifying(flags))
    throw new KrylovError('The identities start at k = 1, so a check needs --order 1 or more.');
}

async function readSequence(
  files: Files,
  input: Input,
  weightInput: Input | undefined,
  flags: ExtrapolateFlags,
): Promise<SequenceInputs> {
  const file = await hashed('sequence', input, (options) =>
    files.read(input, (path, reporting) => readIterates(path, { ...reporting, ...options })),
  );
  const { iterates, description } = chosenIterates(input, file.value, flags);
  const length = lengthOf(iterates[0]);
  // A complex file may hold a real diagonal; the library checks that it does.
  const weight =
    weightInput &&
    (await hashed('weight', weightInput, (options) =>
      files.read(
        weightInput,
        (path, reporting) => readWeight(path, { ...reporting, ...options, length }) as Promise<Weight>,
      ),
    ));
  return { file, iterates, description, weight };
}

function chosenIterates({ label }: Input, all: Iterates, flags: ExtrapolateFlags): Iterates {
  const { iterates, description } = all;
  const { order, last } = flags;
  const least = (order ?? (isVerifying(flags) ? 1 : 0)) + 2;
  if (iterates.length < least || lengthOf(iterates[0]) === 0) {
    const cause = order !== undefined ? ` for --order ${order}` : isVerifying(flags) ? ' with --verify' : '';
    throw new KrylovError(
      `${label}: at least ${least} iterates are needed${cause}, but it holds ${description}. ${TRANSPOSE}`,
    );
  }
  if (order === undefined || iterates.length === least) return all;
  return {
    iterates: last ? iterates.slice(-least) : iterates.slice(0, least),
    description: `${description}, of which the ${last ? 'last' : 'first'} ${formatCount(least)} are used`,
  };
}

function originOf(order: number, iterates: readonly Vector[]): string {
  const [used, count] = [formatCount(order + 2), formatCount(iterates.length)];
  if (order + 2 === iterates.length) return `from ${count} iterates`;
  const origin =
    `from the first ${used} of the ${count} iterates, where their differences become dependent. ` +
    `If the map is not linear, the last ${used} may give a better limit: give --order ${order} --last.`;
  // More iterates than any order can use is how a file that lies the other way looks.
  return iterates.length > lengthOf(iterates[0]) + 2 ? `${origin} ${TRANSPOSE}` : origin;
}

function printResult(printer: Printer, result: Extrapolation | MissingExtrapolation): void {
  const label = `s_${result.order}`;
  if (!result.exists) {
    printer.field(
      label,
      'does not exist, as its coefficients sum to zero. RRE always has an iterate: try --method rre.',
      'bad',
    );
    return;
  }
  printer.field(
    'Residual',
    `‖U_k γ‖ = ${formatScientific(result.residualNorm)}, which is ‖f(s) − s‖ if the map f is linear`,
  );
  printer.field(label, entriesOf(result.x), 'strong');
}

function entriesOf(x: Vector): string {
  const im = imaginaryPart(x);
  const entries = Array.from(realPart(x).subarray(0, MOST_ENTRIES_SHOWN), (re, i) =>
    im ? `${re}${im[i] < 0 ? '' : '+'}${im[i]}i` : String(re),
  );
  const rest = lengthOf(x) - entries.length;
  return `${entries.join(', ')}${rest > 0 ? `, and ${countOf(rest, 'more entry', 'more entries')} (-o writes all)` : ''}`;
}

/** JSON would turn a typed array into an object. */
function withoutVector(result: Extrapolation | MissingExtrapolation): object {
  if (!result.exists) return result;
  const { x: _, gamma, ...rest } = result;
  return { ...rest, gamma: isComplexVector(gamma) ? { re: [...gamma.re], im: [...gamma.im] } : [...gamma] };
}
