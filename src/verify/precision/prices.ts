/** What the operations of a pass cost on one core of an ordinary machine, in nanoseconds and bytes, for real numbers. */
import { exp2, log2 } from '../../scalar/elementary.js';
import type { Inputs } from '../../scalar/multiprecision/decimal.js';
import { formatOf, MAX_LIMB_BITS } from '../../space/limbs/format.js';
import { productNanoseconds } from '../../space/limbs/kernels.js';
import type { WorkingPrecision } from './working-precision.js';

export interface Prices {
  /** A multiply-add on entries of vectors, one with an entry of a matrix, and one of the plain inner product. */
  readonly product: number;
  readonly matrixProduct: number;
  readonly plainProduct: number;
  /** Making a sum an entry of a vector. */
  readonly rounding: number;
  /** A multiply-add on scalars. */
  readonly scalarProduct: number;
  /** Of an entry of a vector, of an entry of a matrix with all its copies, and of a scalar. */
  readonly entryBytes: number;
  readonly matrixBytes: number;
  readonly scalarBytes: number;
}

const DOUBLES: Prices = {
  product: 0.6,
  matrixProduct: 1,
  plainProduct: 120,
  rounding: 1,
  scalarProduct: 8,
  entryBytes: 8,
  matrixBytes: 32,
  scalarBytes: 40,
};

export function pricesAt(precision: WorkingPrecision, inputs: Inputs): Prices {
  if (precision === 'double') return DOUBLES;
  const words = precision / 64;
  const scalarProduct = 80 + 6 * words + 1.5 * Math.min(words * words, 4 * exp2(1.6 * log2(words)));
  // As much again may be garbage that is not yet collected.
  const scalarBytes = 2 * (80 + 8 * words);
  const isDecimal = inputs === 'decimal';
  if (precision > MAX_LIMB_BITS) {
    return {
      product: scalarProduct,
      matrixProduct: isDecimal ? scalarProduct : 100 + 6 * words,
      plainProduct: scalarProduct + 40 * words,
      rounding: 200 + 20 * words,
      scalarProduct,
      entryBytes: scalarBytes,
      matrixBytes: isDecimal ? scalarBytes : 160,
      scalarBytes,
    };
  }
  const format = formatOf(precision);
  const product = productNanoseconds(format);
  return {
    product,
    matrixProduct: 14 + format.positions + (isDecimal ? product : 0),
    plainProduct: 4.5 * product,
    rounding: 32 + 2.2 * format.positions,
    scalarProduct,
    entryBytes: format.numberBytes,
    matrixBytes: 40 + (isDecimal ? format.numberBytes : 20),
    scalarBytes,
  };
}
