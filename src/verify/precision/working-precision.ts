import type { Inputs } from '../../scalar/multiprecision/decimal.js';
import { MAX_LIMB_BITS } from '../../space/limbs/format.js';
import { withLimbSpace } from '../../space/limbs/limb-space.js';
import { bigSpace } from '../../space/multiprecision/big-space.js';
import { scalarsOf } from '../../space/multiprecision/stages.js';
import { type SpaceRequest, withDoubleSpace } from '../../space/simd/lifetime.js';
import type { Space } from '../../space/space.js';
import type { Csr } from '../../sparse/csr.js';

/** The doubles that users solve with, or floats of so many bits. */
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
  /** log₂ of the Euclidean norm to the accuracy of doubles, where that is faster than an inner product. */
  readonly log2Length?: (x: V) => number;
  /** y* M z by code that shares no product with the kernels, where that is faster than going through `entriesOf`. */
  preparePlainProduct?(weight: Csr | Float64Array | null): (y: V, z: V) => S;
}

export function atPrecision<Result>(
  request: SpaceRequest & { readonly inputs: Inputs },
  precision: WorkingPrecision,
  work: <S, V>(working: WorkingSpace<S, V>) => Result,
): Result {
  const { dimension, field, inputs, threads } = request;
  if (precision === 'double') {
    return withDoubleSpace(request, (space) =>
      work({ space, hasRange: true, entriesOf: (x) => scalarsOf(space.arithmetic, space.read(x)) }),
    );
  }
  if (precision > MAX_LIMB_BITS) {
    return work({ space: bigSpace(dimension, field, precision, inputs), hasRange: false, entriesOf: (x) => x });
  }
  return withLimbSpace({ dimension, field, bits: precision, inputs, threads }, (space) =>
    work({
      space,
      hasRange: false,
      entriesOf: (x) => space.entriesOf(x),
      log2Length: (x) => space.log2Length(x),
      preparePlainProduct: (weight) => space.preparePlainProduct(weight),
    }),
  );
}
