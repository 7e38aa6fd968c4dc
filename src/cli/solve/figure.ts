/** What the convergence plot of `krylov solve` shows. It imports only types of the plot, which is loaded on demand. */
import { basename } from 'node:path';
import { summarize } from '../../outcome/reason.js';
import type { ConvergenceFigure } from '../../report/convergence-plot.js';
import { describeChoice } from '../../report/text.js';
import { estimatesTrueResidual } from './flags.js';
import type { ColumnResult, Job } from './output.js';

export function convergenceFigure({ flags, inputs }: Job, results: readonly ColumnResult[]): ConvergenceFigure {
  const isTrue = results.every(({ method }) => estimatesTrueResidual({ ...flags, method }));
  const { rtol = 1e-8, atol = 0 } = flags;
  // In the solver's own norm. A residual of zero hides it, and then the first estimate stands in.
  const normOfB = ({ residualNorm, relativeResidual, history }: ColumnResult) =>
    residualNorm / relativeResidual || history[0];
  const tolerances = new Set(results.map((result) => Math.max(rtol, atol / normOfB(result) || 0)));
  const [tolerance] = tolerances;
  const solved = results.filter(({ converged }) => converged).length;
  const last = results[results.length - 1];
  return {
    title: `${basename(inputs.matrix.label)}: ${describeChoice(last.method, last.preconditioner)}`,
    subtitle: results.length === 1 ? summarize(last) : `${solved} of ${results.length} right-hand sides converged.`,
    axisLabel: isTrue ? 'Relative residual' : 'Residual estimate, relative to the first',
    tolerance: tolerances.size === 1 && tolerance < Infinity ? tolerance : 0,
    curves: results.map((result, index) => ({
      label: results.length > 1 ? `column ${index + 1}` : "the method's estimate",
      history: result.history,
      reference: isTrue ? normOfB(result) : result.history[0],
      recomputed: result.relativeResidual,
    })),
  };
}
