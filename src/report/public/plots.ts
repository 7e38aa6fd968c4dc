/** The plots of `krylov solve` and `krylov info`, for programs. */
import { checkNonNegative, checkOptions } from '../../arguments.js';
import { invalid } from '../../errors.js';
import type { SolveResult } from '../../krylov/types.js';
import { asMatrix, type MatrixInput, type SparseMatrix } from '../../sparse/sparse-matrix.js';
import { type Curve, convergencePlot } from '../convergence-plot.js';
import { sparsityPlot } from '../sparsity-plot.js';
import { countOf, describeChoice } from '../text.js';
import { checkName, checkShape, isRecord } from './shape.js';

/** What `convergenceSvg` reads of a result. */
type Result = Pick<SolveResult, 'converged' | 'history' | 'residualNorm'> &
  Partial<Pick<SolveResult, 'relativeResidual' | 'preconditioner'>> & { method?: string; evaluations?: number };

/** Options of `convergenceSvg`. */
export interface ConvergenceOptions {
  /** The title. Default: the method, for a single result. */
  name?: string;
  /** The legend's name for each result. Default: its method. */
  labels?: readonly string[];
  /** A relative residual to mark with a dashed line. Default: none. */
  tolerance?: number;
}

/** Options of `sparsitySvg`. */
export interface SparsityOptions {
  /** The title. Default: `'Matrix'`. */
  name?: string;
}

/**
 * The `history` of a solver or of `fixedPoint`, as the text of an SVG file. Several results share one plot.
 *
 * @example
 * writeFileSync('methods.svg', convergenceSvg([gmres(A, b), bicgstab(A, b)], { tolerance: 1e-8 }));
 */
export function convergenceSvg(result: Result | readonly Result[], options: ConvergenceOptions = {}): string {
  checkOptions('convergenceSvg', options, ['name', 'labels', 'tolerance']);
  const results = checkResults(result);
  const { labels = labelsOf(results), tolerance = 0 } = options;
  checkShape('labels', labels, ['a string']);
  if (labels.length !== results.length) throw invalid('The length of labels', String(results.length), labels.length);
  const isRelativeToB = results.every((each) => normOfB(each) > 0 && !estimatesInP(each));
  const isFixedPoint = results.every(({ evaluations }) => evaluations !== undefined);
  return convergencePlot({
    title: checkName(options.name, results.length === 1 ? labels[0] : 'Convergence'),
    subtitle: outcomeOf(results),
    axisLabel: isRelativeToB ? 'Residual estimate, relative to ‖b‖' : 'Residual, relative to the first',
    tolerance: checkNonNegative('tolerance', tolerance),
    curves: results.map((each, index) => curveOf(each, labels[index], isRelativeToB)),
    words: { curves: 'results', ...(isFixedPoint && { steps: 'Evaluations after the first', end: 'the x returned' }) },
  });
}

/** Where a matrix has its entries, coloured by magnitude, as the text of an SVG file of bounded size. */
export function sparsitySvg(matrix: MatrixInput | SparseMatrix, options: SparsityOptions = {}): string {
  checkOptions('sparsitySvg', options, ['name']);
  return sparsityPlot(asMatrix('matrix', matrix), checkName(options.name, 'Matrix'));
}

function checkResults(input: Result | readonly Result[]): Result[] {
  const results = [input].flat();
  const expected = 'what a solver or fixedPoint returned, or an array of such results';
  if (results.length === 0) throw invalid('result', expected, input);
  for (const [index, result] of results.entries()) {
    if (!isRecord(result) || !('history' in result)) throw invalid('result', expected, input);
    checkShape(Array.isArray(input) ? `result[${index}]` : 'result', result, {
      history: ['a number or null'],
      residualNorm: 'a number or null',
      'method?': 'a string',
    });
  }
  return results;
}

/** NaN where the result does not tell. */
function normOfB({ residualNorm, relativeResidual = NaN }: Result): number {
  return residualNorm / relativeResidual < Infinity ? residualNorm / relativeResidual : NaN;
}

/** Whether the method's own norm of a residual holds the preconditioner, so that ‖b‖ is no measure for it. */
function estimatesInP({ method = '' }: Result): boolean {
  return ['minres', 'mpe', 'rre'].includes(method);
}

function curveOf(result: Result, label: string, isRelativeToB: boolean): Curve {
  // JSON has null for Infinity.
  const history = result.history.map((estimate) => estimate ?? Infinity);
  const reference = isRelativeToB ? normOfB(result) : history[0];
  return { label, history, reference, recomputed: result.relativeResidual ?? result.residualNorm / (reference || 1) };
}

/** The methods, numbered if two are alike. */
function labelsOf(results: readonly Result[]): string[] {
  const labels = results.map(({ method, preconditioner, evaluations }) => {
    if (method) return describeChoice(method, preconditioner);
    return evaluations === undefined ? 'Residual' : 'Fixed point';
  });
  return new Set(labels).size === labels.length ? labels : labels.map((label, index) => `${index + 1}: ${label}`);
}

function outcomeOf(results: readonly Result[]): string {
  const solved = results.filter(({ converged }) => converged).length;
  if (results.length > 1) return `${solved} of ${results.length} converged.`;
  const [{ history, evaluations }] = results;
  const work = evaluations ? countOf(evaluations, 'evaluation') : countOf(Math.max(history.length - 1, 0), 'step');
  return `${solved ? 'Converged' : 'Not converged'} after ${work}.`;
}
