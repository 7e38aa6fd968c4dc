/** The arguments of `fixedPoint`, checked once at the door. */
import {
  checkBoolean,
  checkChoice,
  checkFunction,
  checkInteger,
  checkLimit,
  checkNonNegative,
  checkOptions,
} from '../../arguments.js';
import { KrylovError } from '../../errors.js';
import { type CheckedWeight, checkWeight } from '../../orthogonal/weight.js';
import { commonField } from '../../space/operator.js';
import type { IterationCallback } from '../../space/status.js';
import { checkVector, type Field, lengthOf, type Vector } from '../../sparse/vector.js';
import type { FixedPointOptions } from './types.js';

const OPTIONS = [
  'method',
  'order',
  'warmup',
  'weight',
  'objective',
  'safeguard',
  'rtol',
  'atol',
  'maxEvaluations',
  'onIteration',
];

export interface FixedPointMethod {
  readonly name: NonNullable<FixedPointOptions['method']>;
  readonly isGuarded: boolean;
}

const METHODS = ['rre', 'mpe', 'anderson', 'none'] as const;

export type UserFunction = (x: Vector) => unknown;

/** Its vectors may share the user's storage. */
export interface FixedPointProblem {
  readonly f: UserFunction;
  readonly x0: Vector;
  readonly dimension: number;
  readonly field: Field;
  /** The methods to take in turn. */
  readonly methods: readonly FixedPointMethod[];
  readonly order: number;
  readonly warmup: number;
  readonly weight: CheckedWeight;
  readonly objective: UserFunction | null;
  readonly rtol: number;
  readonly atol: number;
  /** Whether the caller gave no `rtol`, `atol` or `weight`, and so left the stopping rule to us. */
  readonly hasDefaultRule: boolean;
  readonly maxEvaluations: number;
  readonly onIteration: IterationCallback | null;
}

/**
 * On a stiff map, the plain steps within a cycle of RRE lead far from the fixed point. Anderson's method takes none,
 * except those that its safeguard falls back on.
 */
function methodsFor({ method, objective }: FixedPointOptions, isGuarded: boolean): FixedPointMethod[] {
  if (method !== undefined) return [{ name: checkChoice('method', method, METHODS), isGuarded }];
  const methods: FixedPointMethod[] = [{ name: 'rre', isGuarded }];
  if (isGuarded) methods.push({ name: 'anderson', isGuarded });
  if (isGuarded && !objective) methods.push({ name: 'anderson', isGuarded: false });
  return methods;
}

/** Checks the weight for an x0 of this length. Where x0 is one process's part, the whole is longer. */
type WeightCheck = (weight: unknown, length: number) => { weight: CheckedWeight; wholeLength: number };

const checkWholeWeight: WeightCheck = (weight, length) => ({
  weight: checkWeight(weight, length),
  wholeLength: length,
});

export function checkProblem(
  owner: string,
  f: unknown,
  start: unknown,
  input: unknown,
  checkWeightFor = checkWholeWeight,
): FixedPointProblem {
  checkOptions(owner, input, OPTIONS);
  const options = input as FixedPointOptions;
  const { order = 5, warmup = 0, objective, safeguard = true } = options;
  const { rtol = 1e-8, atol = 0, maxEvaluations = 10000, onIteration } = options;
  checkFunction('f', f);
  const x0 = checkVector('x0', start);
  const dimension = lengthOf(x0);
  const { weight, wholeLength } = checkWeightFor(options.weight, dimension);
  if (!checkBoolean('safeguard', safeguard) && objective !== undefined) {
    throw new KrylovError('objective serves only the safeguard, but safeguard is false. Drop one of the two.');
  }
  return {
    f: f as UserFunction,
    x0,
    dimension,
    field: commonField(x0, weight),
    methods: methodsFor(options, safeguard),
    order: Math.min(checkLimit('order', order, 1), wholeLength),
    warmup: checkInteger('warmup', warmup, 0),
    weight,
    objective: objective === undefined ? null : checkFunction('objective', objective),
    rtol: checkNonNegative('rtol', rtol),
    atol: checkNonNegative('atol', atol),
    hasDefaultRule: options.rtol === undefined && options.atol === undefined && weight === null,
    maxEvaluations: checkLimit('maxEvaluations', maxEvaluations, 1),
    onIteration: onIteration === undefined ? null : checkFunction('onIteration', onIteration),
  };
}
