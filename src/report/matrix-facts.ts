/** What can be said of a matrix in a few passes over its entries. Stored zeros count only in `nnz` and `storedZeros`. */

import { type DiagonalFacts, rowProfileOf } from '../space/simd/row-profile.js';
import { type Csr, positionOf } from '../sparse/csr.js';
import { findNonHermitianEntry } from '../sparse/symmetry.js';
import { type Field, fieldOf, imaginaryPart, realPart, type Vector } from '../sparse/vector.js';

/** Judged from the values, up to the rounding of assembly, whatever the file's banner says. */
export type Symmetry =
  'symmetric' | 'hermitian' | 'complex-symmetric' | 'skew-symmetric' | 'skew-hermitian' | 'general';

export interface MatrixFacts {
  readonly rows: number;
  readonly columns: number;
  readonly field: Field;
  readonly nnz: number;
  readonly storedZeros: number;
  readonly emptyRows: number;
  readonly emptyColumns: number;
  /** The most nonzeros in a row. */
  readonly longestRow: number;
  /** The least and greatest |a_ij| that are not zero. */
  readonly magnitudes: { readonly min: number; readonly max: number } | null;
  /** The greatest i - j and j - i of a nonzero. */
  readonly bandwidth: { readonly lower: number; readonly upper: number };
  readonly symmetry: Symmetry;
  /** The share of off-diagonal nonzeros whose mirror image is a nonzero. Null, like `diagonal`, unless square. */
  readonly patternSymmetry: number | null;
  readonly diagonal: DiagonalFacts | null;
}

export function matrixFacts(matrix: Csr): MatrixFacts {
  const { rows, columns, values } = matrix;
  const sizes = absoluteValues(values);
  const isSquare = rows === columns;
  return {
    rows,
    columns,
    field: fieldOf(values),
    nnz: sizes.length,
    ...structureOf(matrix, sizes),
    symmetry: isSquare ? symmetryOf(matrix) : 'general',
    patternSymmetry: isSquare ? patternSymmetryOf(matrix, sizes) : null,
    diagonal: isSquare ? rowProfileOf(matrix).diagonal : null,
  };
}

/** The modulus of each entry. One too large for a double is given as the largest double. */
export function absoluteValues(values: Vector): Float64Array {
  const im = imaginaryPart(values);
  return realPart(values).map(im ? (re, p) => Math.min(Math.hypot(re, im[p]), Number.MAX_VALUE) : Math.abs);
}

function structureOf({ rows, columns, rowPointers, columnIndices }: Csr, sizes: Float64Array) {
  const isUsed = new Uint8Array(columns);
  let [nonzeros, emptyRows, longestRow, lower, upper, min, max] = [0, 0, 0, 0, 0, Infinity, 0];
  for (let i = 0; i < rows; i++) {
    const before = nonzeros;
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      if (sizes[p] === 0) continue;
      nonzeros++;
      isUsed[columnIndices[p]] = 1;
      lower = Math.max(lower, i - columnIndices[p]);
      upper = Math.max(upper, columnIndices[p] - i);
      min = Math.min(min, sizes[p]);
      max = Math.max(max, sizes[p]);
    }
    if (nonzeros === before) emptyRows++;
    longestRow = Math.max(longestRow, nonzeros - before);
  }
  return {
    storedZeros: sizes.length - nonzeros,
    emptyRows,
    emptyColumns: isUsed.reduce((count, used) => count - used, columns),
    longestRow,
    magnitudes: nonzeros > 0 ? { min, max } : null,
    bandwidth: { lower, upper },
  };
}

/** Each kind comes down to the solvers' own test for a Hermitian matrix: a real K is skew if i K is Hermitian. */
function symmetryOf(matrix: Csr): Symmetry {
  const isHermitian = (values: Vector) => findNonHermitianEntry({ ...matrix, values }) === null;
  const isSkew = (part: Float64Array) => isHermitian({ re: new Float64Array(part.length), im: part });
  const [re, im] = [realPart(matrix.values), imaginaryPart(matrix.values)];
  if (isHermitian(matrix.values)) return im ? 'hermitian' : 'symmetric';
  if (im && isHermitian(re) && isHermitian(im)) return 'complex-symmetric';
  if (!isSkew(re)) return 'general';
  if (!im || isSkew(im)) return 'skew-symmetric';
  return isHermitian(im) ? 'skew-hermitian' : 'general';
}

function patternSymmetryOf(matrix: Csr, sizes: Float64Array): number {
  const { rows, rowPointers, columnIndices } = matrix;
  let [offDiagonal, mirrored] = [0, 0];
  for (let i = 0; i < rows; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      if (columnIndices[p] === i || sizes[p] === 0) continue;
      offDiagonal++;
      const mirror = positionOf(matrix, columnIndices[p], i);
      if (mirror >= 0 && sizes[mirror] > 0) mirrored++;
    }
  }
  return offDiagonal === 0 ? 1 : mirrored / offDiagonal;
}
