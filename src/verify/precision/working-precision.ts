import type { Inputs } from '../../scalar/multiprecision/decimal.js';
import { bigSpace } from '../../space/multiprecision/big-space.js';
import { scalarsOf } from '../../space/multiprecision/stages.js';
import { withDoubleSpace } from '../../space/simd/lifetime.js';
import type { Space } from '../../space/space.js';
import type { Field } from '../../sparse/vector.js';

/** The doubles that users solve with, or BigInt floats of so many bits. */
export type WorkingPrecision = 'double' | number;

export function bitsOf(precision: WorkingPrecision): number {
  return precision === 'double' ? 53 : precision;
}

/** A space, with access to the entries of its vectors that does not go through its kernels. */
export interface WorkingSpace<S, V> {
  readonly space: Space<S, V>;
  /** Whether numbers can overflow and underflow. */
  readonly hasRange: boolean;
  /** The entries of x, exactly. */
  entriesOf(x: V): readonly S[];
}

export function atPrecision<Result>(
  { dimension, field, inputs }: { dimension: number; field: Field; inputs: Inputs },
  precision: WorkingPrecision,
  work: <S, V>(working: WorkingSpace<S, V>) => Result,
): Result {
  if (precision !== 'double')
    return work({ space: bigSpace(dimension, field, precision, inputs), hasRange: false, entriesOf: (x) => x });
  return withDoubleSpace({ dimension, field }, (space) =>
    work({ space, hasRange: true, entriesOf: (x) => scalarsOf(space.arithmetic, space.read(x)) }),
  );
}
