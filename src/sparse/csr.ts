/** Compressed sparse rows: the storage, and the operations that need nothing else. Inputs are trusted. */
import {
  type Field,
  fieldOf,
  fromParts,
  imaginaryPart,
  mapParts,
  realPart,
  type Vector,
  zeroVector,
} from './vector.js';

/** Row i holds the entries from `rowPointers[i]` up to `rowPointers[i + 1]`, with columns sorted and unique. */
export interface Csr {
  readonly rows: number;
  readonly columns: number;
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Vector;
}

/** The most rows, columns or entries that 32-bit indices can address. */
export const MAX_INDEX = 2 ** 31 - 2;

/** Where entry (row, column) is stored, or -1. */
export function positionOf({ rowPointers, columnIndices }: Csr, row: number, column: number): number {
  let low = rowPointers[row];
  let high = rowPointers[row + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columnIndices[middle] === column) return middle;
    if (columnIndices[middle] < column) low = middle + 1;
    else high = middle;
  }
  return -1;
}

export function hasSamePattern(A: Csr, B: Csr): boolean {
  return (
    A.columns === B.columns && areEqual(A.rowPointers, B.rowPointers) && areEqual(A.columnIndices, B.columnIndices)
  );
}

function areEqual(first: Int32Array, second: Int32Array): boolean {
  if (first.length !== second.length) return false;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}

export function diagonalOf(matrix: Csr): Vector {
  return mapParts(matrix.values, (part) => {
    const diagonal = new Float64Array(Math.min(matrix.rows, matrix.columns));
    for (let i = 0; i < diagonal.length; i++) {
      const position = positionOf(matrix, i, i);
      if (position >= 0) diagonal[i] = part[position];
    }
    return diagonal;
  });
}

/** The conjugate transpose. */
export function adjointOf(matrix: Csr): Csr {
  return transposeOf(matrix, true);
}

export function transposeOf({ rows, columns, rowPointers, columnIndices, values }: Csr, isAdjoint = false): Csr {
  const pointers = new Int32Array(columns + 2);
  for (let p = 0; p < columnIndices.length; p++) pointers[columnIndices[p] + 2]++;
  for (let j = 2; j < pointers.length; j++) pointers[j] += pointers[j - 1];
  const [re, im] = [realPart(values), imaginaryPart(values)];
  const indices = new Int32Array(re.length);
  const [movedRe, movedIm] = [new Float64Array(re.length), im && new Float64Array(re.length)];
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const q = pointers[columnIndices[p] + 1]++;
      indices[q] = i;
      movedRe[q] = re[p];
      if (im && movedIm) movedIm[q] = isAdjoint ? -im[p] : im[p];
    }
  }
  const transposed = { rows: columns, columns: rows, rowPointers: pointers.slice(0, -1), columnIndices: indices };
  return { ...transposed, values: fromParts(movedRe, movedIm) };
}

/** A x is complex if either factor is. */
export function productField(matrix: Csr, x: Vector): Field {
  return fieldOf(matrix.values) === 'complex' ? 'complex' : fieldOf(x);
}

/** A x by a plain loop, into `out` if it is given. */
export function multiply(matrix: Csr, x: Vector, out?: Vector): Vector {
  const [aRe, aIm, xRe, xIm] = [realPart(matrix.values), imaginaryPart(matrix.values), realPart(x), imaginaryPart(x)];
  const y = out ? mapParts(out, (part) => part.fill(0)) : zeroVector(matrix.rows, productField(matrix, x));
  const [yRe, yIm] = [realPart(y), imaginaryPart(y)];
  addProduct(matrix, aRe, xRe, 1, yRe);
  if (aIm && xIm) addProduct(matrix, aIm, xIm, -1, yRe);
  if (yIm && xIm) addProduct(matrix, aRe, xIm, 1, yIm);
  if (yIm && aIm) addProduct(matrix, aIm, xRe, 1, yIm);
  return out ?? y;
}

function addProduct(pattern: Csr, values: Float64Array, x: Float64Array, sign: number, y: Float64Array): void {
  const { rows, rowPointers, columnIndices } = pattern;
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) sum += values[p] * x[columnIndices[p]];
    y[i] += sign * sum;
  }
}
