/** The public face of the sparse factorizations. */
import { checkBoolean, checkChoice, checkNonNegative, checkOptions } from '../../arguments.js';
import type { Factors } from '../../direct/factors.js';
import { estimateOneNorm, MOST_ROUNDS } from '../../direct/norm-estimate.js';
import { KrylovError } from '../../errors.js';
import { checkOperator } from '../../space/operator.js';
import type { Csr } from '../../sparse/csr.js';
import { largestModulus, signedModuli } from '../../sparse/magnitudes.js';
import type { AnySparseMatrix, MatrixInput } from '../../sparse/sparse-matrix.js';
import { checkVector, fieldOf } from '../../sparse/vector.js';
import { checkThreads } from '../../wasm/threads/count.js';
import { type FactorizeSettings, KeptFactorization } from './kept-factorization.js';
import type { Factorization, FactorizeOptions, FactorSolveOptions } from './types.js';

function checkSettings(options: FactorizeOptions): FactorizeSettings {
  checkOptions('factorize', options, ['type', 'threads', 'timeLimit']);
  const { type = 'auto', threads, timeLimit = Infinity } = options;
  return {
    type: checkChoice('type', type, ['auto', 'cholesky', 'ldlt', 'lu']),
    threads: checkThreads(threads),
    timeLimit: timeLimit === Infinity ? timeLimit : checkNonNegative('timeLimit', timeLimit),
  };
}

function checkMatrix(input: unknown): AnySparseMatrix {
  const A = checkOperator('A', input);
  if (typeof A !== 'function') return A;
  throw new KrylovError('factorize needs the entries of A, but A is a function. Pass a matrix, or use solve.');
}

function conditionOf({ rows, columnIndices, values }: Csr, factors: Factors): number {
  const [sums, sizes] = [new Float64Array(rows), signedModuli(values)];
  for (let p = 0; p < sizes.length; p++) sums[columnIndices[p]] += Math.abs(sizes[p]);
  const inverseNorm = estimateOneNorm(
    rows,
    fieldOf(values),
    (x) => factors.apply(x),
    (x) => factors.apply(x, true),
    MOST_ROUNDS,
    MOST_ROUNDS,
  );
  return Number.isNaN(inverseNorm) ? Infinity : largestModulus(sums) * inverseNorm;
}

/** Made apart from `factorize`, so that its closures cannot hold the caller's matrix. */
function faceOf(kept: KeptFactorization): Factorization {
  return {
    get type() {
      return kept.current.type;
    },
    get storedEntries() {
      return kept.current.storedEntries;
    },
    get inertia() {
      return kept.withFactors((factors) => factors.inertia());
    },
    get determinant() {
      return kept.withFactors((factors) => factors.determinant());
    },
    solve(b: unknown, options: FactorSolveOptions = {}) {
      checkOptions('The solve of factorize', options, ['adjoint']);
      const { adjoint = false } = options;
      return kept.solve(checkVector('b', b, kept.current.A.rows), checkBoolean('adjoint', adjoint));
    },
    update(input: unknown) {
      const [A, { rows }] = [checkMatrix(input), kept.current.A];
      if (A.rows !== rows) {
        throw new KrylovError(
          `update needs a matrix of the same size, ${rows} by ${rows}, but got ${A.rows} by ${A.rows}. ` +
            'Call factorize for it.',
        );
      }
      kept.update(A);
    },
    conditionEstimate: () => kept.withFactors((factors) => conditionOf(kept.current.A, factors)),
  } as Factorization;
}

/**
 * Factors a square sparse matrix once, to solve with it many times. A is copied.
 * It throws a `KrylovError` if A is singular, or if its factors would not fit in memory.
 *
 * @example
 * const F = factorize([[4, 1], [1, 3]]);
 * F.type; // 'cholesky'
 * F.solve([6, 7]); // [1, 2]
 */
export function factorize(A: MatrixInput<'real'>, options?: FactorizeOptions): Factorization<'real'>;
export function factorize(A: MatrixInput<'complex'>, options?: FactorizeOptions): Factorization<'complex'>;
export function factorize(A: MatrixInput, options?: FactorizeOptions): Factorization;
export function factorize(A: unknown, options: FactorizeOptions = {}): Factorization {
  const settings = checkSettings(options);
  return faceOf(new KeptFactorization(checkMatrix(A), settings));
}
