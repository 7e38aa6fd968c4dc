/** Multiples, sums and products of the user's matrices, with their shapes and results checked. */
import { KrylovError } from '../../errors.js';
import { productOf, sumOf } from '../algebra/algebra.js';
import { checkFits, checkNoOverflow, type Scalar, shapeOf } from '../checks.js';
import type { Csr } from '../csr.js';
import { imaginaryPart, isComplexVector, realPart, type Vector, zeroVector } from '../vector.js';

export function scaled(A: Csr, alpha: Scalar): Csr {
  const factor = typeof alpha === 'number' ? Float64Array.of(alpha) : vectorOf(alpha);
  const single = { rows: 1, columns: 1, rowPointers: Int32Array.of(0, 1), columnIndices: Int32Array.of(0) };
  const [rowPointers, columnIndices] = [A.rowPointers.slice(), A.columnIndices.slice()];
  const values = kroneckerValues({ ...single, values: factor }, A);
  return checkNoOverflow('alpha A', { rows: A.rows, columns: A.columns, rowPointers, columnIndices, values });
}

function vectorOf({ re, im }: Scalar<'complex'>): Vector {
  return { re: Float64Array.of(re), im: Float64Array.of(im) };
}

export function checkedSum(A: Csr, B: Csr, beta: Scalar): Csr {
  if (A.rows !== B.rows || A.columns !== B.columns) {
    throw new KrylovError(`add needs two matrices of one shape, but A is ${shapeOf(A)} and B is ${shapeOf(B)}.`);
  }
  const sum = sumOf(A, B, typeof beta === 'number' ? { re: beta, im: 0 } : beta, 'auto');
  const { values } = checkNoOverflow('A + beta B', sum);
  if (typeof beta === 'number' || isComplexVector(values)) return sum;
  return { ...sum, values: { re: values, im: new Float64Array(values.length) } };
}

export function checkedProduct(A: Csr, B: Csr): Csr {
  if (A.columns !== B.rows) {
    throw new KrylovError(
      `matmul needs as many rows in B as columns in A, but A is ${shapeOf(A)} and B is ${shapeOf(B)}.`,
    );
  }
  return checkNoOverflow('The product A B', productOf(A, B, 'auto'));
}

export function kroneckerProduct(A: Csr, B: Csr): Csr {
  const [rows, columns] = [A.rows * B.rows, A.columns * B.columns];
  const entries = A.columnIndices.length * B.columnIndices.length;
  checkFits('The Kronecker product', rows, columns, entries);
  const [rowPointers, columnIndices] = [new Int32Array(rows + 1), new Int32Array(entries)];
  let next = 0;
  for (let i = 0; i < A.rows; i++) {
    for (let k = 0; k < B.rows; k++) {
      for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) {
        const offset = A.columnIndices[p] * B.columns;
        for (let q = B.rowPointers[k]; q < B.rowPointers[k + 1]; q++)
          columnIndices[next++] = offset + B.columnIndices[q];
      }
      rowPointers[i * B.rows + k + 1] = next;
    }
  }
  const values = kroneckerValues(A, B);
  return checkNoOverflow('The Kronecker product', { rows, columns, rowPointers, columnIndices, values });
}

function kroneckerValues(A: Csr, B: Csr): Vector {
  const [aRe, aIm, bRe, bIm] = [
    realPart(A.values),
    imaginaryPart(A.values),
    realPart(B.values),
    imaginaryPart(B.values),
  ];
  const values = zeroVector(aRe.length * bRe.length, aIm || bIm ? 'complex' : 'real');
  const [re, im] = [realPart(values), imaginaryPart(values)];
  // A new page that is read before it is written faults twice.
  re.fill(0);
  im?.fill(0);
  addKronecker(A, aRe, B, bRe, 1, re);
  if (aIm && bIm) addKronecker(A, aIm, B, bIm, -1, re);
  if (im && bIm) addKronecker(A, aRe, B, bIm, 1, im);
  if (im && aIm) addKronecker(A, aIm, B, bRe, 1, im);
  return values;
}

/** out += sign · (a ⊗ b), for values a and b on the patterns of A and B. */
function addKronecker(A: Csr, a: Float64Array, B: Csr, b: Float64Array, sign: number, out: Float64Array): void {
  const [outer, inner] = [A.rowPointers, B.rowPointers];
  let next = 0;
  for (let i = 0; i < A.rows; i++) {
    for (let k = 0; k < B.rows; k++) {
      for (let p = outer[i]; p < outer[i + 1]; p++) {
        const factor = sign * a[p];
        for (let q = inner[k]; q < inner[k + 1]; q++) out[next++] += factor * b[q];
      }
    }
  }
}
