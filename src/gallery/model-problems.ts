/** Small constructions that each show one behaviour of Krylov methods. `size` is the number of unknowns. */
import { checkInteger } from '../arguments.js';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';
import { checkEntryCount, type RealCsr, realMatrix, stencilCsr } from './stencil.js';

/** A Toeplitz band whose first diagonal is the one below the main diagonal. */
function hessenbergBand(size: number, diagonals: readonly number[]): RealCsr {
  return stencilCsr(
    size,
    diagonals.map((value, index) => ({ offset: [index - 1], value })),
  );
}

/** Grcar's matrix of order `size`, which is far from normal: -1 below the diagonal, 1 on it and on the three above. */
export function grcar(size: number): SparseMatrix<'real'> {
  return realMatrix(hessenbergBand(size, [-1, 1, 1, 1, 1]));
}

/** A e_j = e_{j+1} and A e_n = e_1. For b = e_1, GMRES stagnates and FOM has no iterate until step n. */
export function cyclicShift(size: number): SparseMatrix<'real'> {
  checkEntryCount(size, checkInteger('size', size, 1));
  return realMatrix({
    rows: size,
    columns: size,
    rowPointers: new Int32Array(size + 1).map((_, row) => row),
    columnIndices: new Int32Array(size).map((_, row) => (row + size - 1) % size),
    values: new Float64Array(size).fill(1),
  });
}

/**
 * Tridiagonal with rows (-l_{k-1}, 1, 1/4), where l_k is 4 for k mod 16 in 7..10 and 1/2 otherwise. For b = e_1 the
 * matrix is its own Hessenberg form, so step k multiplies FOM's residual by l_k / d_k, with d_k in [1, 2] the k-th
 * pivot: it peaks at k = 10, 26, …, while GMRES's stays on a plateau. The unit diagonal keeps this so under Jacobi.
 */
export function peakPlateau(size: number): SparseMatrix<'real'> {
  const band = hessenbergBand(size, [-1 / 2, 1, 1 / 4]);
  for (let k = 1; k < size; k++) {
    if (k % 16 >= 7 && k % 16 <= 10) band.values[band.rowPointers[k]] = -4;
  }
  return realMatrix(band);
}

/** e_1, the right-hand side that `cyclicShift` and `peakPlateau` are built for. */
export function firstUnitVector(size: number): Float64Array {
  return new Float64Array(size).fill(1, 0, 1);
}
