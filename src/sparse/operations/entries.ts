/** The entries of a matrix in other forms. */
import { KrylovError } from '../../errors.js';
import type { Triplets } from '../assemble.js';
import { type Scalar, shapeOf } from '../checks.js';
import { type Csr, positionOf } from '../csr.js';
import { copyOf, type Field, isComplexVector } from '../vector.js';

export type DenseArray<F extends Field = Field> = F extends 'complex' ? { re: number[][]; im: number[][] } : number[][];

/** Beyond this many numbers, arrays may exhaust the engine's heap, which ends the process with no error to catch. */
const MOST_DENSE_NUMBERS = 2 ** 27;

export function entryOf(A: Csr, i: number, j: number): Scalar {
  const position = positionOf(A, i, j);
  const of = (part: Float64Array) => (position < 0 ? 0 : part[position]);
  return isComplexVector(A.values) ? { re: of(A.values.re), im: of(A.values.im) } : of(A.values);
}

export function denseArrayOf(A: Csr): DenseArray {
  const { rows, columns, rowPointers, columnIndices, values } = A;
  if (rows * columns * (isComplexVector(values) ? 2 : 1) > MOST_DENSE_NUMBERS) {
    throw new KrylovError(`A matrix of ${shapeOf(A)} is too large for toArray. Use toTriplets, or a submatrix.`);
  }
  const of = (part: Float64Array) =>
    Array.from({ length: rows }, (_, i) => {
      const row = new Array<number>(columns).fill(0);
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) row[columnIndices[p]] = part[p];
      return row;
    });
  return isComplexVector(values) ? { re: of(values.re), im: of(values.im) } : of(values);
}

export function tripletsOf({ rows, columns, rowPointers, columnIndices, values }: Csr): Triplets {
  const rowIndices = new Int32Array(columnIndices.length);
  for (let i = 0; i < rows; i++) for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) rowIndices[p] = i;
  return { rows, columns, rowIndices, columnIndices: columnIndices.slice(), values: copyOf(values) };
}
