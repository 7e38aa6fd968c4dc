import { Argument, type Command } from 'commander';
import { KrylovError } from '../errors.js';
import { PROBLEMS, type Problem, provenance } from '../gallery/catalog.js';
import { DEFAULT_WAVENUMBER, DEFAULT_WIND } from '../gallery/grid-problems.js';
import { writeMatrixMarket } from '../io/node/files.js';
import { isStandardOutput } from '../io/node/output.js';
import { formatCount, tableLines } from '../report/text.js';
import type { Context } from './context.js';
import { Files, outputLabel } from './files.js';
import { addExamples, filePath, finiteNumber, nonNegativeNumber, oneOf, wholeNumber } from './options.js';
import { noteMisleadingName } from './output-format.js';
import { describeMatrix, productWithOnes } from './system.js';

interface GenerateFlags {
  size?: number;
  wind?: number;
  wavenumber?: number;
  output?: string;
  rhsOutput?: string;
}

export function registerGenerate(program: Command, context: Context): void {
  const names = PROBLEMS.map(({ name }) => name);
  const list = tableLines(
    PROBLEMS.map(({ name, summary, size }) => [`  ${name}`, String(size), summary]),
    'lrl',
  );
  const command = program
    .command('generate')
    .summary('make a test matrix')
    .description('Make a test matrix of any size, in Matrix Market format.')
    .addArgument(new Argument('<name>', 'one of the problems below').argParser(oneOf(names)))
    .option('--size <n>', 'points along a side of a 2D or 3D grid; otherwise the unknowns', wholeNumber(1))
    .option('--wind <number>', `strength of the convection (default: ${DEFAULT_WIND})`, finiteNumber)
    .option('--wavenumber <number>', `k of the Helmholtz problem (default: ${DEFAULT_WAVENUMBER})`, nonNegativeNumber)
    .option('-o, --output <file>', 'write the matrix here (default: standard output)', filePath)
    .option('--rhs-output <file>', "write b too: the problem's own, else A · ones", filePath)
    .addHelpText(
      'after',
      `\nProblems, with default sizes (other commands take these names as files):\n${list.join('\n')}`,
    )
    .action((name: string, flags: GenerateFlags) => generate(context, PROBLEMS[names.indexOf(name)], flags));
  addExamples(command, [
    ['krylov generate convection-diffusion-3d --size 100 -o A.mtx', 'A million unknowns'],
    ['krylov generate helmholtz-2d --size 100 --wavenumber 30 | krylov solve -', 'Straight into the solver'],
  ]);
}

async function generate(context: Context, problem: Problem, flags: GenerateFlags): Promise<void> {
  const { size = problem.size, output = '-', rhsOutput } = flags;
  const parameter = parameterOf(problem, flags);
  const files = new Files(context);
  await files.outputs({ '-o': output, '--rhs-output': rhsOutput });
  for (const path of [output, rhsOutput]) noteMisleadingName(context, path);

  const A = problem.matrix(size, parameter);
  const comment = provenance(problem, size, parameter);
  await files.write(output, (path, reporting) => writeMatrixMarket(path, A, { comment, ...reporting }));
  if (!isStandardOutput(output)) files.summary.line(`Wrote ${output}: ${describeMatrix(A)}`);
  if (rhsOutput === undefined) return;

  const b = problem.rightHandSide?.(A.rows) ?? productWithOnes(A);
  await files.write(rhsOutput, (path, reporting) => writeMatrixMarket(path, b, { comment, ...reporting }));
  const formula = problem.rightHandSide ? 'e_1' : 'A · ones';
  files.summary.line(`Wrote ${outputLabel(rhsOutput)}: b = ${formula}, of length ${formatCount(A.rows)}`);
}

function parameterOf(problem: Problem, flags: GenerateFlags): number | undefined {
  for (const flag of ['wind', 'wavenumber'] as const) {
    if (flags[flag] === undefined || problem.parameter?.name === flag) continue;
    const owners = PROBLEMS.filter(({ parameter }) => parameter?.name === flag).map(({ name }) => name);
    throw new KrylovError(`${problem.name} takes no --${flag}, which is for ${owners.join(' and ')}. Leave it out.`);
  }
  return problem.parameter && flags[problem.parameter.name];
}
