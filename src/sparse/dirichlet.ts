/** Fixing the values of some unknowns, by elimination. */
import { KrylovError } from '../errors.js';
import { checkIndices, checkScalar, type Scalar, shapeOf } from './checks.js';
import { type Csr, multiply, positionOf } from './csr.js';
import { type AnySparseMatrix, adoptCsr, asMatrix, type MatrixInput, type SparseMatrix } from './sparse-matrix.js';
import {
  checkVector,
  type Field,
  fieldOf,
  findNonFinite,
  hasParts,
  imaginaryPart,
  isArrayLike,
  isComplexVector,
  realPart,
  type Vector,
  type VectorInput,
  zeroVector,
} from './vector.js';

type Values<F extends Field = Field> = Scalar<F> | VectorInput<F>;
type Indices = ArrayLike<number>;

interface System<Matrix, F extends Field> {
  A: Matrix;
  b: Vector<F>;
}

/** A diagonal entry below this share of its row does not show the scale of the row. */
const NEGLIGIBLE_DIAGONAL = 2 ** -10;

/**
 * The system of the same size whose solution has `x[indices[k]] = values[k]`, and satisfies the other rows of
 * `A x = b`. Those rows and columns keep only their diagonal entry, so symmetry, definiteness and scale are kept.
 *
 * @example
 * const { A, b } = applyDirichlet([[1, -1], [-1, 1]], [0, 2], [0], 5); // A = [[1, 0], [0, 1]], b = [5, 7]
 */
export function applyDirichlet(
  A: MatrixInput<'real'>,
  b: VectorInput<'real'>,
  indices: Indices,
  values: Values<'real'>,
): System<SparseMatrix<'real'>, 'real'>;
export function applyDirichlet(
  A: MatrixInput<'complex'>,
  b: VectorInput,
  indices: Indices,
  values: Values,
): System<SparseMatrix<'complex'>, 'complex'>;
export function applyDirichlet(
  A: MatrixInput<'real'>,
  b: VectorInput<'complex'>,
  indices: Indices,
  values: Values,
): System<SparseMatrix<'real'>, 'complex'>;
export function applyDirichlet(
  A: MatrixInput | SparseMatrix,
  b: VectorInput,
  indices: Indices,
  values: Values,
): System<AnySparseMatrix, Field>;
export function applyDirichlet(
  matrix: unknown,
  rightSide: unknown,
  indices: unknown,
  values: unknown,
): System<AnySparseMatrix, Field> {
  const A = asMatrix('A', matrix);
  if (A.rows !== A.columns) throw new KrylovError(`A must be square, but is ${shapeOf(A)}.`);
  const b = checkVector('b', rightSide, A.rows);
  const fixed = checkIndices('indices', indices, A.rows);
  const { known, isFixed } = spread(fixed, checkValues(values, fixed.length), A.rows);
  const decoupled = decouple(A, isFixed);
  return { A: adoptCsr(decoupled), b: movedRightSide(b, multiply(A, known), multiply(decoupled, known), isFixed) };
}

function checkValues(input: unknown, count: number): Vector {
  if (isArrayLike(hasParts(input) ? input.re : input)) return checkVector('values', input, count);
  const value = checkScalar('values', input);
  const filled = (part: number) => new Float64Array(count).fill(part);
  return typeof value === 'number' ? filled(value) : { re: filled(value.re), im: filled(value.im) };
}

/** The vector that holds the values at their indices, and zeros elsewhere. */
function spread(indices: Int32Array, values: Vector, n: number): { known: Vector; isFixed: Uint8Array } {
  const [known, isFixed] = [zeroVector(n, fieldOf(values)), new Uint8Array(n)];
  const [re, im, knownRe, knownIm] = [realPart(values), imaginaryPart(values), realPart(known), imaginaryPart(known)];
  const describe = (k: number) => `values[${k}] is ${im ? `{ re: ${re[k]}, im: ${im[k]} }` : re[k]}`;
  indices.forEach((i, k) => {
    if (isFixed[i] && (knownRe[i] !== re[k] || knownIm?.[i] !== im?.[k])) {
      throw new KrylovError(
        `Index ${i} is given conflicting values: ${describe(indices.indexOf(i))}, but ${describe(k)}.`,
      );
    }
    isFixed[i] = 1;
    knownRe[i] = re[k];
    if (im && knownIm) knownIm[i] = im[k];
  });
  return { known, isFixed };
}

/** A with only a diagonal entry in each fixed row and column. The pattern does not depend on the values. */
function decouple(A: Csr, isFixed: Uint8Array): Csr {
  const { rows } = A;
  const rowPointers = new Int32Array(rows + 1);
  for (let i = 0; i < rows; i++) {
    let length = isFixed[i];
    if (!length)
      for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) length += 1 - isFixed[A.columnIndices[p]];
    rowPointers[i + 1] = rowPointers[i] + length;
  }
  const [columnIndices, values] = [new Int32Array(rowPointers[rows]), zeroVector(rowPointers[rows], fieldOf(A.values))];
  const [re, im, oldRe, oldIm] = [realPart(values), imaginaryPart(values), realPart(A.values), imaginaryPart(A.values)];
  const keep = (p: number, q: number) => {
    columnIndices[q] = A.columnIndices[p];
    re[q] = oldRe[p];
    if (im && oldIm) im[q] = oldIm[p];
  };
  let largestOfAll: number | undefined;
  for (let i = 0; i < rows; i++) {
    const [start, end] = [A.rowPointers[i], A.rowPointers[i + 1]];
    let q = rowPointers[i];
    if (!isFixed[i]) {
      for (let p = start; p < end; p++) if (!isFixed[A.columnIndices[p]]) keep(p, q++);
      continue;
    }
    const [diagonal, largest] = [positionOf(A, i, i), largestPart(A.values, start, end)];
    if (diagonal >= 0 && largestPart(A.values, diagonal, diagonal + 1) > NEGLIGIBLE_DIAGONAL * largest) {
      keep(diagonal, q);
    } else {
      largestOfAll ??= largestPart(A.values, 0, oldRe.length) || 1;
      [columnIndices[q], re[q]] = [i, largest || largestOfAll];
    }
  }
  return { rows, columns: rows, rowPointers, columnIndices, values };
}

function largestPart(values: Vector, start: number, end: number): number {
  const [re, im] = [realPart(values), imaginaryPart(values)];
  let largest = 0;
  for (let p = start; p < end; p++) largest = Math.max(largest, Math.abs(re[p]), im ? Math.abs(im[p]) : 0);
  return largest;
}

/** b - coupling in the free rows, and `fixed` in the others. */
function movedRightSide(b: Vector, coupling: Vector, fixed: Vector, isFixed: Uint8Array): Vector {
  const partOf = (part: (vector: Vector) => Float64Array | null) => {
    const [given, moved, own] = [b, coupling, fixed].map((vector) => part(vector) ?? new Float64Array(isFixed.length));
    const result = given.map((entry, i) => (isFixed[i] ? own[i] : entry - moved[i]));
    const row = findNonFinite(result);
    if (row >= 0) throw new KrylovError(`The new b overflows in row ${row} (counting from 0). Scale the system down.`);
    return result;
  };
  const re = partOf(realPart);
  return isComplexVector(b) || isComplexVector(coupling) ? { re, im: partOf(imaginaryPart) } : re;
}
