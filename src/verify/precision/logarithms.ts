/** Sizes are kept as log₂, since at high precision they leave the range of a double. Zero is -Infinity. */
import { exp2, log2 } from '../../scalar/elementary.js';

/** The log₂ of the Euclidean norm of numbers given by their log₂. */
export function log2Norm(sizes: readonly number[]): number {
  const largest = sizes.reduce((a, b) => Math.max(a, b), -Infinity);
  if (!Number.isFinite(largest)) return largest;
  return largest + log2(sizes.reduce((total, size) => total + exp2(2 * (size - largest)), 0)) / 2;
}

/** The nearest finite double, which is zero only for zero. */
export function fromLog2(size: number): number {
  if (size === -Infinity) return 0;
  return size < 1024 ? Math.max(exp2(size), Number.MIN_VALUE) : Number.MAX_VALUE;
}

export function log10FromLog2(size: number): number {
  return size * Math.LOG10E * Math.LN2;
}
