import type { Command } from 'commander';
import type { Checkpoint } from '../../checkpoint.js';
import { KrylovError } from '../../errors.js';
import { readColumns, writeColumns, writeText } from '../../io/node/files.js';
import { resultOf } from '../../krylov/driver/solution.js';
import { findLeastSquares } from '../../krylov/methods/lsmr.js';
import { PHASE_NAMES } from '../../outcome/reason.js';
import { historyCsv } from '../../report/history-csv.js';
import { countOf, formatCount, formatDuration } from '../../report/text.js';
import type { SolveOptions } from '../../solve/solve.js';
import type { IterationCallback } from '../../space/status.js';
import { normOf } from '../../sparse/magnitudes.js';
import type { Vector } from '../../sparse/vector.js';
import { formatScientific } from '../../text.js';
import { type Context, EXIT } from '../context.js';
import { Files, type Input } from '../files.js';
import { addExamples } from '../options.js';
import { checkOutputFormat } from '../output-format.js';
import { withNearNullSpace } from '../splitting-flags.js';
import { readRightHandSides } from '../system.js';
import { withFlagTerms } from '../wording.js';
import { type Engine, LocalEngine } from './engine.js';
import { convergenceFigure } from './figure.js';
import { addSolveFlags, estimatesTrueResidual, type SolveFlags, solveOptionsOf } from './flags.js';
import { type ColumnResult, type Job, jsonOf, SolveSummary, solutionComment } from './output.js';

export function registerSolve(program: Command, context: Context): void {
  const command = program
    .command('solve')
    .summary('solve A x = b')
    .description('Solve A x = b. A file may be - for standard input or output, or the name of a bundled matrix.')
    .argument('<matrix>', 'A: Matrix Market, Harwell-Boeing, CSV, Octave text, .gz or .tar.gz')
    .argument(
      '[rhs]',
      'b, in one or more columns; also as text or CSV (default: the one that comes with A, else A · ones)',
    )
    .action((matrix: string, rhs: string | undefined, flags: SolveFlags) => solveFiles(context, matrix, rhs, flags));
  addExamples(addSolveFlags(command), [
    ['krylov solve A.mtx b.mtx -o x.mtx', 'Solve with no tuning, and save x'],
    ['krylov solve grcar --method fom --preconditioner none --plot fom.svg', 'Watch one method on a bundled matrix'],
    ['krylov solve A.mtx b.mtx --method lsmr --damp 0.1', 'A regularized least-squares fit, for A of any shape'],
    ['krylov solve poisson-2d --weight mass-2d --rtol 1e-12', 'Measure the residual in the norm of a mass matrix'],
  ]).addHelpText('after', '\nExit status: 0 converged, 1 not, 2 bad input or usage.');
}

async function solveFiles(context: Context, matrix: string, rhs: string | undefined, flags: SolveFlags): Promise<void> {
  const options = solveOptionsOf(flags);
  if (rhs !== undefined && flags.rhs !== undefined) {
    throw new KrylovError(`The right-hand side is given twice, as ${rhs} and as --rhs ${flags.rhs}. Give only one.`);
  }
  checkOutputFormat(context, flags);
  const files = new Files(context, flags);
  const engine = flags.mpi
    ? new (await import('./mpi/engine.js')).MpiEngine(context)
    : new LocalEngine(flags.method === 'lsmr');
  const job = await readJob(engine, files, matrix, rhs ?? flags.rhs, flags);
  // A complex file may hold a real diagonal; the solver checks that it does.
  const weight = job.weight as SolveOptions['weight'];
  const preconditioner = withNearNullSpace(options.preconditioner, job.nearNullSpace);

  const summary = flags.json ? null : new SolveSummary(files.summary, job);
  const results: ColumnResult[] = [];
  const startedAt = performance.now();
  for (const result of solveColumns(context, engine, job, { ...options, weight, preconditioner })) {
    if (summary) summary.add(result, results.length);
    else context.out.json(jsonOf(job, result, results.length));
    results.push(result);
  }
  summary?.conclude(results, performance.now() - startedAt);
  if (!results.every(({ converged }) => converged)) context.exitStatus = EXIT.failure;

  if (flags.output !== undefined) {
    const [columns, comment] = [results.map(({ x }) => x), solutionComment(job, results)];
    await files.write(flags.output, (path, reporting) =>
      writeColumns(path, columns, { format: flags.format, comment, ...reporting }),
    );
  }
  if (flags.csv !== undefined) await files.write(flags.csv, (path) => writeText(path, historyCsv(results)));
  if (flags.plot !== undefined) {
    const { convergencePlot } = await import('../../report/convergence-plot.js');
    await files.write(flags.plot, (path) => writeText(path, convergencePlot(convergenceFigure(job, results))));
  }
  summary?.listOutputs(results);
}

async function readJob(
  engine: Engine,
  files: Files,
  matrix: string,
  rhs: string | undefined,
  flags: SolveFlags,
): Promise<Job> {
  const optional = (argument?: string, replaceableBy?: string) =>
    argument === undefined ? undefined : files.input(argument, replaceableBy);
  const isResidualWeight = flags.weight === 'residual';
  const matrixInput = files.input(matrix);
  const inputs = {
    matrix: matrixInput,
    given: optional(rhs) ?? files.bundledRightHandSide(matrixInput),
    weight: optional(isResidualWeight ? undefined : flags.weight),
    // To go on from the last run, as in --x0 x.mtx -o x.mtx.
    x0: optional(flags.x0, '-o'),
    nearNullSpace: optional(flags.nearNullSpace),
  };
  await files.outputs({ '-o': flags.output, '--plot': flags.plot, '--csv': flags.csv });

  const system = await engine.readSystem(files, inputs.matrix);
  const A = system.matrix;
  const b = await readRightHandSides(files, system, inputs);
  const weight = isResidualWeight
    ? 'residual'
    : inputs.weight && (await engine.readWeight(files, inputs.weight, A.rows));
  const starts = inputs.x0 ? await readStarts(files, inputs.x0, A.columns, b.columns.length) : [];
  const nearNullSpace =
    inputs.nearNullSpace &&
    (await files.read(inputs.nearNullSpace, (path, reporting) => readColumns(path, { ...reporting, length: A.rows })));
  return { flags, inputs, A, b, weight, starts, nearNullSpace };
}

/** One for each right-hand side. A single column serves them all. */
async function readStarts(files: Files, input: Input, length: number, count: number): Promise<Vector[]> {
  const starts = await files.read(input, (path, reporting) => readColumns(path, { ...reporting, length }));
  if (starts.length === count) return starts;
  if (starts.length === 1) return Array.from({ length: count }, () => starts[0]);
  throw new KrylovError(
    `${input.label}: --x0 has ${starts.length} columns, for ${countOf(count, 'right-hand side')}. ` +
      'Give one column, or one for each.',
  );
}

function* solveColumns(context: Context, engine: Engine, job: Job, options: SolveOptions): Generator<ColumnResult> {
  const { b, starts } = job;
  context.progress.show('Preparing the solver');
  if (job.flags.method === 'lsmr') return yield* fitColumns(context, job);
  const watch = setUpProgressOf(context);
  const solve = withFlagTerms(() => engine.solver(options, b.columns.length, watch));
  for (const [index, column] of b.columns.entries()) {
    const own = {
      x0: starts.at(index),
      onIteration: context.progress.isEnabled ? progressOf(context, job, index) : undefined,
    };
    const solution = withFlagTerms(() => solve(column, own));
    yield { ...resultOf(solution), outcome: solution.outcome };
  }
}

function* fitColumns(context: Context, job: Job): Generator<ColumnResult> {
  const { damp, rtol, atol, maxIterations, timeLimit, threads } = job.flags;
  for (const [index, column] of job.b.columns.entries()) {
    const onIteration = context.progress.isEnabled ? progressOf(context, job, index) : undefined;
    const options = { damp, rtol, atol, maxIterations, timeLimit, threads, x0: job.starts.at(index), onIteration };
    const solution = withFlagTerms(() => findLeastSquares(job.A, column, options));
    yield { ...solution, preconditioner: { type: 'none' }, backwardError: null, errorEstimate: null };
  }
}

function setUpProgressOf({ progress }: Context): Checkpoint {
  return (phase, fraction) =>
    progress.update(() => {
      const share = fraction === undefined ? '' : `, ${Math.floor(100 * fraction)}%`;
      return `Preparing the solver: ${PHASE_NAMES[phase]}${share}`;
    });
}

function progressOf({ progress }: Context, { b, flags }: Job, index: number): IterationCallback {
  const which = b.columns.length > 1 ? `Column ${index + 1} of ${b.columns.length}, step` : 'Step';
  const normOfB = estimatesTrueResidual(flags) && flags.weight === undefined ? normOf(b.columns[index]) : 0;
  const describe = (estimate: number) => {
    if (estimate === Infinity) return 'no iterate';
    return normOfB > 0
      ? `relative residual ${formatScientific(estimate / normOfB)}`
      : `residual estimate ${formatScientific(estimate)}`;
  };
  const startedAt = performance.now();
  return ({ iteration, residualNorm }) =>
    progress.update(
      () =>
        `${which} ${formatCount(iteration)}: ${describe(residualNorm)}, ${formatDuration(performance.now() - startedAt)}`,
    );
}
