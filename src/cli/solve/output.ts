/** What `krylov solve` prints. */

import { isStandardOutput } from '../../io/node/output.js';
import type { SolveResult } from '../../krylov/types.js';
import type { Outcome } from '../../outcome/outcome.js';
import { explain, reasonFor, summarize } from '../../outcome/reason.js';
import { warningOf } from '../../outcome/warning.js';
import { countOf, formatCount, formatDuration } from '../../report/text.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { imaginaryPart, realPart, type Vector } from '../../sparse/vector.js';
import { formatScientific } from '../../text.js';
import { type Input, outputLabel } from '../files.js';
import { flagsOfSplitting, shownSplitting } from '../splitting-flags.js';
import { describeMatrix, type MatrixOutline, type RightHandSides } from '../system.js';
import type { Printer } from '../terminal/printer.js';
import { flagTerms } from '../wording.js';
import type { SolveFlags } from './flags.js';

/** A system as it was read. */
export interface Job {
  readonly flags: SolveFlags;
  readonly inputs: { readonly matrix: Input; readonly weight?: Input; readonly x0?: Input };
  readonly A: MatrixOutline;
  readonly b: RightHandSides;
  readonly weight: Vector | AnySparseMatrix | 'residual' | undefined;
  /** One for each right-hand side, or none. */
  readonly starts: readonly Vector[];
  readonly nearNullSpace?: readonly Vector[];
}

/** The library's result, with the facts from which the command words it in its own terms. */
export interface ColumnResult extends Omit<SolveResult, 'method'> {
  readonly method: SolveResult['method'] | 'lsmr';
  readonly outcome: Outcome;
}

const TERMS = flagTerms();
const MOST_EXPLAINED_FAILURES = 3;
/** Below this relative residual, another method has little left to gain. */
const NEAR_ROUNDING = 1e-13;

export function jsonOf(
  { inputs, b, flags }: Job,
  { x: _x, outcome: _outcome, ...result }: ColumnResult,
  index: number,
): object {
  const { preconditioner } = result;
  return {
    file: inputs.matrix.argument,
    rightHandSide: b.source?.argument ?? 'A * ones',
    column: index + 1,
    ...result,
    preconditioner: typeof preconditioner === 'function' ? preconditioner : shownSplitting(preconditioner, flags),
  };
}

/** A saved x must tell by itself whether it is a solution. */
export function solutionComment({ inputs, b }: Job, results: readonly ColumnResult[]): string {
  const outcomes = results.map((result, index) => {
    const column = results.length > 1 ? `Column ${index + 1}: ` : '';
    return `${column}${result.converged ? '' : 'NOT CONVERGED. '}${summarize(result)}`;
  });
  return [`krylov solve: x for ${inputs.matrix.label}; right-hand side: ${b.description}`, ...outcomes].join('\n');
}

/** The flags that name the method and preconditioner of a result. */
function choiceOf({ method, preconditioner }: ColumnResult, flags: SolveFlags): string {
  if (typeof preconditioner === 'function' || method === 'lsmr') return `--method ${method}`;
  return `--method ${method} ${flagsOfSplitting(shownSplitting(preconditioner, flags), 'preconditioner')}`;
}

/** The summary for people. It starts with the first result, so that a refused input prints nothing but its error. */
export class SolveSummary {
  constructor(
    private readonly printer: Printer,
    private readonly job: Job,
  ) {}

  add(result: ColumnResult, index: number): void {
    if (index === 0) this.listInputs();
    if (this.job.b.columns.length === 1) return;
    const { converged, status, iterations, relativeResidual } = result;
    const outcome = `${status.padEnd(14)} ${countOf(iterations, 'step').padStart(12)}`;
    const text = `${outcome}, relative residual ${formatScientific(relativeResidual)}`;
    this.printer.field(`Column ${formatCount(index + 1)}`, text, converged ? 'faint' : 'bad');
  }

  conclude(results: readonly ColumnResult[], milliseconds: number): void {
    const { printer } = this;
    const failures = results.filter(({ converged }) => !converged);
    for (const choice of new Set(results.map((result) => choiceOf(result, this.job.flags))))
      printer.field('Method', choice);
    if (results.length === 1) this.describeOne(results[0]);
    else this.describeMany(results, failures);
    this.listWarnings(results);
    const advice = this.adviceFor(failures);
    if (advice) printer.field('Try', advice, 'warning');
    printer.field('Time', formatDuration(milliseconds));
  }

  listOutputs(results: readonly ColumnResult[]): void {
    const { output, plot, csv } = this.job.flags;
    const isSolved = results.every(({ converged }) => converged);
    if (output !== undefined)
      this.printer.field('Saved', `${outputLabel(output)}${isSolved ? '' : ', though not converged'}`);
    else if (isSolved) this.printer.field('Saved', 'nothing; add -o x.mtx to keep x');
    if (plot !== undefined) this.printer.field('Plot', outputLabel(plot));
    if (csv !== undefined) this.printer.field('History', outputLabel(csv));
  }

  private listInputs(): void {
    const { printer } = this;
    const { inputs, A, b, weight } = this.job;
    printer.field('Matrix', `${inputs.matrix.label}: ${describeMatrix(A)}`);
    printer.field('Right-hand side', b.description);
    if (inputs.x0) printer.field('Start', inputs.x0.label);
    if (inputs.weight) printer.field('Weight', `${inputs.weight.label}; residuals are in its norm`);
    if (weight === 'residual') printer.field('Weight', 'renewed from the residual at each restart');
  }

  private describeOne(result: ColumnResult): void {
    const { printer } = this;
    const { converged, outcome, errorEstimate, x } = result;
    const details = explain(outcome, TERMS);
    printer.field(converged ? 'Solved' : 'Not solved', summarize(result), converged ? 'good' : 'bad');
    if (details) printer.field('', details);
    if (converged && this.job.b.source === null && !outcome.isLeastSquares) {
      printer.field('Error', `max |x_i - 1| = ${formatScientific(distanceFromOnes(x))}`);
    } else if (converged && errorEstimate !== null) {
      printer.field('Error', `estimated at ${formatScientific(errorEstimate, 1)} of the largest entry of x`);
    }
  }

  private describeMany(results: readonly ColumnResult[], failures: readonly ColumnResult[]): void {
    const { printer } = this;
    const all = countOf(results.length, 'right-hand side');
    if (failures.length === 0) printer.field('Solved', `All ${all} converged.`, 'good');
    else printer.field('Not solved', `${formatCount(failures.length)} of ${all} did not converge.`, 'bad');
    for (const failure of failures.slice(0, MOST_EXPLAINED_FAILURES)) {
      printer.field('', `Column ${results.indexOf(failure) + 1}: ${reasonFor(failure, TERMS)}`);
    }
  }

  /** Each kind once, in the words of the first column that has it. */
  private listWarnings(results: readonly ColumnResult[]): void {
    const all = results.flatMap(({ outcome }, index) =>
      outcome.warnings.map((facts) => ({ facts, column: index + 1 })),
    );
    for (const code of new Set(all.map(({ facts }) => facts.code))) {
      const [{ facts, column }, ...others] = all.filter((warning) => warning.facts.code === code);
      const which = `Column ${column}${others.length > 0 ? ` and ${formatCount(others.length)} more` : ''}: `;
      this.printer.field('Warning', `${results.length > 1 ? which : ''}${warningOf(facts, TERMS).message}`, 'warning');
    }
  }

  /** What only the command line can add to the library's advice. */
  private adviceFor(failures: readonly ColumnResult[]): string {
    const { flags } = this.job;
    const advice: string[] = [];
    const isCutShort = ({ status }: ColumnResult) => status === 'max-iterations' || status === 'time-limit';
    const fixed = (['method', 'preconditioner', 'restart'] as const).filter((flag) => flags[flag] !== undefined);
    if (
      fixed.length > 0 &&
      flags.method !== 'lsmr' &&
      failures.some(({ relativeResidual }) => !(relativeResidual < NEAR_ROUNDING))
    ) {
      const names = new Intl.ListFormat('en-GB').format(fixed.map((flag) => `--${flag}`));
      advice.push(`Leave out ${names}, so that the solver may choose and strengthen its method.`);
    }
    if (failures.some(isCutShort)) {
      const isSaved = flags.output !== undefined && !isStandardOutput(flags.output);
      advice.push(
        isSaved ? 'Go on from here by giving the saved file to --x0.' : 'Save x with -o, and go on from it with --x0.',
      );
    }
    return advice.join(' ');
  }
}

function distanceFromOnes(x: Vector): number {
  const im = imaginaryPart(x);
  return realPart(x).reduce((most, re, i) => Math.max(most, im ? Math.hypot(re - 1, im[i]) : Math.abs(re - 1)), 0);
}
