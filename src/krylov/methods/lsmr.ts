/** Least squares. The recurrences, the stopping rule and the loop are in ../least-squares. */
import { checkNonNegative, checkOptions } from '../../arguments.js';
import { KrylovError } from '../../errors.js';
import { type Outcome, statusOf, type WarningFacts } from '../../outcome/outcome.js';
import { reasonFor } from '../../outcome/reason.js';
import { warningOf } from '../../outcome/warning.js';
import { commonField } from '../../space/operator.js';
import { doubleSpaceIn } from '../../space/simd/lifetime.js';
import { type LinearMap, type Space, vectorFrom } from '../../space/space.js';
import { shapeOf } from '../../sparse/checks.js';
import type { MatrixInput, SparseMatrix } from '../../sparse/sparse-matrix.js';
import { checkVector, copyOf, isBlank, lengthOf, type Vector, type VectorInput } from '../../sparse/vector.js';
import { API_TERMS } from '../../terms.js';
import { withHeap } from '../../wasm/heap/lifetime.js';
import { checkThreads } from '../../wasm/threads/count.js';
import { heapRequestOf } from '../driver/prepared-system.js';
import { checkMonitor, checkTolerance, type Problem, RUN_OPTIONS } from '../driver/problem.js';
import { type CheckedRectangular, checkAdjoint, checkRectangular, prepareProducts } from '../least-squares/operator.js';
import { LeastSquaresRule } from '../least-squares/rule.js';
import { LsmrRun } from '../least-squares/run.js';
import type { LsmrOptions, LsmrResult, RectangularOperator } from '../least-squares/types.js';

interface LeastSquaresProblem extends Pick<Problem, 'b' | 'x0' | 'tolerance' | 'monitor'> {
  readonly A: CheckedRectangular;
  readonly damp: number;
}

/** A result, with the facts from which it was worded. */
export interface LeastSquaresSolution extends LsmrResult {
  readonly outcome: Outcome;
}

export function runLsmr<S, V>(domain: Space<S, V>, problem: LeastSquaresProblem): LeastSquaresSolution {
  const { A, damp, tolerance, monitor } = problem;
  const range = domain.withDimension(A.rows);
  let operatorCalls = 0;
  const [apply, applyAdjoint] = prepareProducts(domain, range, A).map(
    (product): LinearMap<V> =>
      (x, out) => {
        operatorCalls++;
        product(x, out);
      },
  );
  const system = { domain, range, apply, applyAdjoint, b: vectorFrom(range, problem.b), damp };
  const matrix = 'applyAdjoint' in A ? null : A;
  if (!matrix) checkAdjoint(system);
  const rule = new LeastSquaresRule(system, matrix, tolerance);
  const isTrivial = rule.normOfB === 0;
  const run = new LsmrRun(system, rule, monitor, isTrivial ? null : problem.x0);
  const ending = isTrivial ? ({ code: 'zero-right-side' } as const) : run.run();
  const { iterations, history, judgement } = run;
  const warnings: WarningFacts[] = rule.warningsFor(judgement);
  if (isTrivial && problem.x0 && !isBlank(problem.x0)) warnings.push({ code: 'x0-ignored' });
  const outcome: Outcome = { ending, warnings, isLeastSquares: true };
  const residualNorm = judgement.undamped;
  const figures = { iterations, residualNorm, relativeResidual: isTrivial ? 0 : residualNorm / rule.normOfB };
  return {
    x: domain.read(run.x),
    converged: statusOf(ending) === 'converged',
    status: statusOf(ending),
    ...figures,
    normalResidualNorm: judgement.gradient * judgement.residual,
    operatorCalls,
    history,
    method: 'lsmr',
    reason: reasonFor({ ...figures, outcome }, API_TERMS),
    warnings: warnings.map((warning) => warningOf(warning, API_TERMS)),
    outcome,
  };
}

export function findLeastSquares(operator: unknown, rightSide: unknown, options: LsmrOptions): LeastSquaresSolution {
  checkOptions('lsmr', options, ['damp', ...RUN_OPTIONS, 'threads']);
  const [monitor, tolerance, threads] = [checkMonitor(options), checkTolerance(options), checkThreads(options.threads)];
  const damp = options.damp === undefined ? 0 : checkNonNegative('damp', options.damp);
  const A = checkRectangular(operator);
  const sized = (name: string, input: unknown, size: 'rows' | 'columns'): Vector => {
    const vector = checkVector(name, input);
    // The user's functions may reuse its storage.
    if (lengthOf(vector) === A[size]) return copyOf(vector);
    throw new KrylovError(
      `${name} has ${lengthOf(vector)} entries, but A is ${shapeOf(A)}. It needs one for each of the ${size}.`,
    );
  };
  const [b, x0] = [sized('b', rightSide, 'rows'), options.x0 === undefined ? null : sized('x0', options.x0, 'columns')];
  const product = 'applyAdjoint' in A ? A.apply : A;
  const field = commonField(product, b, x0);
  const request = heapRequestOf({ A: product, weight: null, dimension: Math.max(A.rows, A.columns), threads }, field);
  return withHeap(request, (heap) =>
    runLsmr(doubleSpaceIn(heap, A.columns, field), { A, b, x0, damp, tolerance, monitor }),
  );
}

/**
 * Finds the x of least norm that minimizes `‖b - A x‖² + damp² ‖x‖²`, for A of any shape and rank, by LSMR.
 * Where there are many minimizers and `x0` is given, it finds the one nearest to `x0`.
 *
 * @example
 * const { x } = lsmr([[1, 0], [1, 1], [1, 2]], [1, 3, 2]); // the line 1.5 + 0.5 t
 */
export function lsmr(
  A: MatrixInput<'real'> | RectangularOperator<'real'>,
  b: VectorInput<'real'>,
  options?: LsmrOptions<'real'>,
): LsmrResult<'real'>;
export function lsmr(
  A: MatrixInput | SparseMatrix | RectangularOperator<'complex'>,
  b: VectorInput<'complex'>,
  options?: LsmrOptions<'complex'>,
): LsmrResult<'complex'>;
export function lsmr(
  A: MatrixInput<'complex'>,
  b: VectorInput,
  options?: LsmrOptions<'complex'>,
): LsmrResult<'complex'>;
export function lsmr(
  A: MatrixInput | SparseMatrix | RectangularOperator,
  b: VectorInput,
  options?: LsmrOptions,
): LsmrResult;
export function lsmr(A: unknown, b: unknown, options: object = {}): LsmrResult {
  const { outcome: _outcome, ...result } = findLeastSquares(A, b, options);
  return result;
}
