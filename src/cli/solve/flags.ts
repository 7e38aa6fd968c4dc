/** The flags of `krylov solve`, and the options of the library that they stand for. */
import type { Command } from 'commander';
import { takesOverlap } from '../../distributed/preconditioners/choice.js';
import { KrylovError } from '../../errors.js';
import type { Method } from '../../krylov/types.js';
import type { SplittingSettings } from '../../preconditioners/splitting.js';
import { METHOD_NAMES, METHODS } from '../../solve/methods.js';
import type { SolveOptions } from '../../solve/solve.js';
import {
  choiceOption,
  documentPath,
  duration,
  filePath,
  nonNegativeNumber,
  orWords,
  svgPath,
  threadsOption,
  wholeNumber,
} from '../options.js';
import { formatOption, type OutputFlags } from '../output-format.js';
import { addSplittingFlags, type SplittingFlags, splittingFromFlags } from '../splitting-flags.js';

export interface SolveFlags extends SplittingFlags, OutputFlags {
  rhs?: string;
  method?: Method | 'lsmr';
  damp?: number;
  deflate?: number;
  recycle?: number;
  side?: 'left' | 'right';
  weight?: string;
  restart?: number;
  rtol?: number;
  atol?: number;
  maxIterations?: number;
  timeLimit?: number;
  x0?: string;
  threads?: number | 'auto';
  csv?: string;
  plot?: string;
  json?: boolean;
  mpi?: boolean;
}

const METHOD_FLAGS = ['restart', 'weight', 'side', 'deflate', 'recycle'] as const;
const limit = (least: number) => orWords(wholeNumber(least), { none: Infinity, Infinity });

export function addSolveFlags(command: Command): Command {
  command
    .optionsGroup('Input:')
    .option('--rhs <file>', 'the right-hand side, in place of the second argument', filePath)
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'write x here, a column for each right-hand side', filePath)
    .addOption(formatOption())
    .option('--csv <file>', 'write the residual estimate of each step', documentPath)
    .option('--plot <file.svg>', 'draw the residual against the steps', svgPath)
    .option('--json', 'print a line of JSON for each right-hand side')
    .optionsGroup('When to stop, for each right-hand side:')
    .option(
      '--rtol <number>',
      'when ‖b - A x‖ <= rtol ‖b‖, also with rows scaled to one size (default: 1e-8)',
      nonNegativeNumber,
    )
    .option('--atol <number>', 'or when ‖b - A x‖ <= atol (default: 0)', nonNegativeNumber)
    .option('--max-iterations <n>', 'after this many steps in all (default: 10000)', limit(0))
    .option('--time-limit <time>', 'after this long: seconds, or 500ms, 5min, 1h', duration)
    .optionsGroup('How to solve (method and preconditioner are chosen unless given):')
    .addOption(choiceOption('--method <name>', 'one of', [...METHOD_NAMES, 'lsmr']));
  return addSplittingFlags(command, 'preconditioner', 'one of')
    .addOption(choiceOption('--side <side>', 'where to precondition (default: right)', ['right', 'left']))
    .option('--restart <n>', 'steps a cycle, or none (default: 30); for mpe and rre, the order (default: 10)', limit(1))
    .option('--deflate <k>', 'for gmres: keep k approximate eigenvectors across restarts', wholeNumber(0))
    .option('--recycle <k>', 'for gmres: keep them across right-hand sides too', wholeNumber(0))
    .option('--damp <number>', 'for lsmr, which minimizes ‖b - A x‖² + damp² ‖x‖² (default: 0)', nonNegativeNumber)
    .option('--weight <file>', 'the M of the inner product, a vector or a matrix; or the word residual', filePath)
    .option('--x0 <file>', 'where to start (default: zero)', filePath)
    .addOption(threadsOption())
    .optionsGroup('Across processes, under mpirun:')
    .option('--mpi', 'spread the rows of A over the ranks')
    .option(
      '--overlap <n>',
      "layers of other ranks' rows in each rank's preconditioner, or all",
      orWords(wholeNumber(0), { all: Infinity, Infinity }),
    )
    .optionsGroup('Options:');
}

/** All options but those that come from files. Flags that do not go together are refused before any file is read. */
export function solveOptionsOf(flags: SolveFlags): SolveOptions & { preconditioner?: SplittingSettings } {
  const { side, restart, deflate, recycle, rtol, atol, maxIterations, timeLimit, threads } = flags;
  checkLeastSquaresFlags(flags);
  const method = flags.method === 'lsmr' ? undefined : flags.method;
  for (const flag of METHOD_FLAGS) {
    const option = flag === 'recycle' ? 'deflate' : flag;
    if (method === undefined || flags[flag] === undefined || METHODS[method].options.includes(option)) continue;
    const takers = METHOD_NAMES.filter((name) => METHODS[name].options.includes(option));
    throw new KrylovError(`--method ${method} takes no --${flag}. Leave it out, or use one of: ${takers.join(', ')}.`);
  }
  const preconditioner = withOverlap(splittingFromFlags(flags, 'preconditioner'), flags);
  return { method, preconditioner, side, restart, deflate, recycle, rtol, atol, maxIterations, timeLimit, threads };
}

function checkLeastSquaresFlags(flags: SolveFlags): void {
  if (flags.method !== 'lsmr') {
    if (flags.damp !== undefined) throw new KrylovError('--damp needs --method lsmr.');
    return;
  }
  const extra = ([...METHOD_FLAGS, 'preconditioner', 'scheme', 'mpi'] as const).find(
    (flag) => flags[flag] !== undefined,
  );
  if (extra) throw new KrylovError(`--method lsmr takes no --${extra}. Leave it out.`);
}

function withOverlap(
  splitting: SplittingSettings | undefined,
  { overlap, mpi }: SolveFlags,
): SplittingSettings | undefined {
  if (overlap === undefined) return splitting;
  if (!mpi || !splitting) throw new KrylovError('--overlap needs --mpi and --preconditioner as well.');
  if (!takesOverlap(splitting.type))
    throw new KrylovError(`--preconditioner ${splitting.type} takes no --overlap. Leave it out.`);
  return Object.assign(splitting, { overlap });
}

/** Whether the method's estimate is sure to be ‖b - A x‖ in the norm of the tolerance, with no P⁻¹ or changing weight. */
export function estimatesTrueResidual({ method, preconditioner, side, weight, damp }: SolveFlags): boolean {
  if (method === 'lsmr') return !damp;
  // Given a preconditioner alone, the solver may choose MINRES.
  const mayHoldP = method === undefined ? preconditioner !== undefined : !METHODS[method].estimatesResidual;
  return !mayHoldP && side !== 'left' && weight !== 'residual';
}
