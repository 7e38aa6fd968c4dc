import { checkBoolean, checkInteger, checkOptions } from '../arguments.js';
import { NO_CHECKPOINT } from '../checkpoint.js';
import { checkWeight } from '../orthogonal/weight.js';
import { irregularFactor } from '../orthogonal/weighted-qr.js';
import { checkSplitting, setUpSplitting } from '../preconditioners/registry.js';
import { checkOperator, commonField, type Operator } from '../space/operator.js';
import { checkVector, lengthOf, type VectorInput } from '../sparse/vector.js';
import { withHeap } from '../wasm/heap/lifetime.js';
import { defaultScheme } from './default-scheme.js';
import { checkProblemOptions, checkSettings, SHARED_OPTIONS } from './options.js';
import { type LinearProblem, skippingNonFinite } from './problem.js';
import { testHypothesis } from './related/hypothesis.js';
import type { VerifyOptions, VerifyReport } from './types.js';
import { runPasses } from './verdict/passes.js';
import { equivalenceReport } from './verdict/report.js';

const DEFAULT_STEPS = 30;
const OWN_OPTIONS = ['steps', 'cycles', 'scheme', 'x0', 'related', 'control'] as const;

/**
 * Checks, step by step, that FOM and GMRES on `(I - T) x = d` give the same vectors as MPE and RRE on the sequence
 * `x ← T x + d` of a stationary scheme for `A x = b`, and every other result of Sidi's paper with it.
 *
 * @example
 * const { verdict, k0 } = verifyEquivalence([[2, 1], [0, 3]], [4, 6]); // 'verified', 2
 */
export function verifyEquivalence(
  A: Operator<'real'>,
  b: VectorInput<'real'>,
  options?: VerifyOptions<'real'>,
): VerifyReport;
export function verifyEquivalence(
  A: Operator<'complex'>,
  b: VectorInput<'complex'>,
  options?: VerifyOptions<'complex'>,
): VerifyReport;
export function verifyEquivalence(A: Operator, b: VectorInput, options?: VerifyOptions): VerifyReport;
export function verifyEquivalence(operator: unknown, rightSide: unknown, input: object = {}): VerifyReport {
  checkOptions('verifyEquivalence', input, [...OWN_OPTIONS, ...SHARED_OPTIONS]);
  const options: VerifyOptions = input;
  const { steps = DEFAULT_STEPS, cycles = 1, related = false, control = false } = options;
  const A = skippingNonFinite(checkOperator('A', operator));
  const b = checkVector('b', rightSide, typeof A === 'function' ? undefined : A.rows);
  const dimension = lengthOf(b);
  const x0 = options.x0 === undefined ? new Float64Array(dimension) : checkVector('x0', options.x0, dimension);
  const weight = skippingNonFinite(checkWeight(options.weight, dimension));
  const splitting = options.scheme === undefined ? defaultScheme(A) : checkSplitting('scheme', options.scheme);
  // The scheme may keep its numbers in this heap, from which every pass reads them.
  return withHeap({ isLarge: false, staysSmall: true }, (heap) => {
    const scheme = setUpSplitting(A, splitting, { dimension, heap, checkpoint: NO_CHECKPOINT });
    const plain: LinearProblem = {
      kind: 'linear',
      dimension,
      ...checkProblemOptions(options),
      field: commonField(A, b, x0, weight),
      steps: Math.min(checkInteger('steps', steps, 1), dimension),
      cycles: checkInteger('cycles', cycles, 1),
      A,
      b,
      x0,
      scheme,
      weight,
      controlWeight: checkBoolean('control', control) ? irregularWeight(dimension) : null,
      related: null,
    };
    const settings = checkSettings(options, plain);
    const problem = checkBoolean('related', related) ? { ...plain, related: testHypothesis(plain) } : plain;
    return equivalenceReport(runPasses(problem, settings), problem, settings, options.cycles !== undefined);
  });
}

/** A diagonal from 1/9 to 1. One derived from M would share its few dominant entries, and so give the same iterates. */
function irregularWeight(n: number): Float64Array {
  return Float64Array.from({ length: n }, (_, i) => irregularFactor(i) / 1.5).map((root) => root * root);
}
