/** What the operations of a space of doubles take, predicted from counts, in nanoseconds on the reference core. */
import type { Csr } from '../../sparse/csr.js';
import { type Field, isComplexVector } from '../../sparse/vector.js';

export const NANOSECONDS_PER_BYTE = 0.035;

/** Reading or writing one vector. A step of CG does so 13 times, and a step of GMRES with k vectors about k + 12. */
export function passNanoseconds(dimension: number, field: Field): number {
  return NANOSECONDS_PER_BYTE * (field === 'complex' ? 16 : 8) * dimension;
}

export function productNanoseconds({ rows, columnIndices, values }: Csr): number {
  return (isComplexVector(values) ? 1.4 : 0.6) * columnIndices.length + rows;
}

/** Preparing a product, most of which is the first touch of its memory. */
export function uploadNanoseconds({ columnIndices, values }: Csr): number {
  return (isComplexVector(values) ? 12 : 7) * columnIndices.length;
}
