/** What is verified: checked inputs, as data that a pass at any precision can use. */

import type { CheckedWeight } from '../orthogonal/weight.js';
import type { Preconditioner } from '../preconditioners/preconditioner.js';
import { log2 } from '../scalar/elementary.js';
import type { Inputs } from '../scalar/multiprecision/decimal.js';
import type { CheckedOperator, OperatorFunction } from '../space/operator.js';
import { type Field, isComplexVector, type Vector } from '../sparse/vector.js';
import type { Threads } from '../wasm/threads/count.js';
import type { Hypothesis } from './related/hypothesis.js';

interface Common {
  readonly dimension: number;
  readonly field: Field;
  readonly inputs: Inputs;
  readonly weight: CheckedWeight;
  /** The last k to check in a cycle, at most the dimension. */
  readonly steps: number;
  /** 1 for a run without restarts. */
  readonly cycles: number;
  /** Whether a pass keeps its iterates, γ and R. */
  readonly keepsValues: boolean;
  readonly threads: Threads;
}

export interface LinearProblem extends Common {
  readonly kind: 'linear';
  readonly A: CheckedOperator;
  readonly b: Vector;
  readonly x0: Vector;
  readonly scheme: Preconditioner;
  /** Under `control`, the weight that MPE and RRE get in place of `weight`. */
  readonly controlWeight: Float64Array | null;
  /** Under `related`, whether CG and MINRES take part. */
  readonly related: Hypothesis | null;
}

export interface SequenceProblem extends Common {
  readonly kind: 'sequence';
  readonly sequence: readonly Vector[];
}

export type VerificationProblem = LinearProblem | SequenceProblem;

/** The steps of all cycles. */
export function totalSteps({ steps, cycles }: VerificationProblem): number {
  return steps * cycles;
}

/** The least problem that holds the steps through `index`, for a pass that only checks another. */
export function firstSteps(problem: VerificationProblem, index: number): VerificationProblem {
  const cycles = Math.max(Math.ceil(index / problem.steps), 1);
  return { ...problem, steps: Math.min(index, problem.steps), cycles, keepsValues: false };
}

/** The name of an input that is a function, and so confines the work to doubles; null if there is none. */
export function functionInput(problem: VerificationProblem): 'A' | 'weight' | null {
  if (problem.kind === 'linear' && typeof problem.A === 'function') return 'A';
  return typeof problem.weight === 'function' ? 'weight' : null;
}

/**
 * Keeps a user's function from the vectors of a sequence that has overflowed: they are ours to report, and it might
 * throw. Anything but a function is returned as it is.
 */
export function skippingNonFinite<Input extends CheckedWeight>(input: Input): Input | OperatorFunction {
  if (typeof input !== 'function') return input;
  return (x, out) => (partsOf(x).every((part) => part.every(Number.isFinite)) ? input(x, out) : x);
}

function partsOf(vector: Vector): Float64Array[] {
  return isComplexVector(vector) ? [vector.re, vector.im] : [vector];
}

/** The numbers of the matrices and vectors that the user gave. */
export function inputArrays(problem: VerificationProblem): Float64Array[] {
  const inputs = problem.kind === 'linear' ? [problem.A, problem.b, problem.x0] : problem.sequence;
  return [...inputs, problem.weight].flatMap((input) =>
    input === null || typeof input === 'function' ? [] : partsOf('rowPointers' in input ? input.values : input),
  );
}

/** The binary orders of magnitude from the smallest nonzero input to the largest: so many bits can hide one of them. */
export function inputSpread(problem: VerificationProblem): number {
  let [least, greatest] = [Infinity, 0];
  for (const values of inputArrays(problem)) {
    for (const value of values) {
      if (value !== 0) least = Math.min(least, Math.abs(value));
      greatest = Math.max(greatest, Math.abs(value));
    }
  }
  return greatest === 0 ? 0 : Math.ceil(log2(greatest) - log2(least));
}
