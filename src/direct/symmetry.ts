/** Which factorization the values of a matrix allow. */
import { type Csr, positionOf } from '../sparse/csr.js';
import { FEW_ROUNDINGS, findNonHermitianEntry, HERMITIAN_TOLERANCE } from '../sparse/symmetry.js';
import { imaginaryPart, realPart } from '../sparse/vector.js';
import type { Heap } from '../wasm/heap/heap.js';
import { NotSymmetric } from './errors.js';
import { DIRECT_KERNELS, type FactorizationType, ResidentMatrix, runOnRows } from './kernels.js';
import { HERMITIAN, MAY_BE_DEFINITE, NEARLY_HERMITIAN, STRONG_DIAGONAL, SYMMETRIC } from './layout.js';

export interface Symmetry {
  readonly isHermitian: boolean;
  /** As far as the Hermitian iterations ask: see `findNonHermitianEntry`. */
  readonly isNearlyHermitian: boolean;
  /** A = Aᵀ, with no conjugation. */
  readonly isSymmetric: boolean;
  /** Hermitian, with a positive diagonal and no negative 2 by 2 principal minor. */
  readonly mayBeDefinite: boolean;
  /** Hermitian or symmetric, with no entry far above the diagonal entries of its row and column. */
  readonly hasStrongDiagonal: boolean;
}

/** A symmetric factorization reads one triangle, so the other may differ from it only as assembly leaves it. */
const ASSEMBLY_ROUNDING = 2 ** -44;

export function symmetryOf(A: Csr, heap: Heap): Symmetry {
  const flags = heap.scoped(() => {
    const kernels = heap.kernels(DIRECT_KERNELS);
    const matrix = new ResidentMatrix(heap, A, A.values).address;
    const test = kernels.createSymmetryTest(
      matrix,
      heap.threads,
      ASSEMBLY_ROUNDING,
      HERMITIAN_TOLERANCE,
      FEW_ROUNDINGS,
    );
    runOnRows(heap, A, 'measureRows', { test });
    runOnRows(heap, A, 'compareLower', { test });
    if (kernels.hasUnmirrored(test)) runOnRows(heap, A, 'compareUpper', { test });
    return kernels.symmetryFlags(test);
  });
  return {
    isHermitian: (flags & HERMITIAN) !== 0,
    isNearlyHermitian: (flags & NEARLY_HERMITIAN) !== 0,
    isSymmetric: (flags & SYMMETRIC) !== 0,
    mayBeDefinite: (flags & MAY_BE_DEFINITE) !== 0,
    hasStrongDiagonal: (flags & STRONG_DIAGONAL) !== 0,
  };
}

export interface FactorizationKind {
  readonly type: FactorizationType;
  /** Whether a symmetric factorization is L D Lᴴ, and not L D Lᵀ of a complex matrix. */
  readonly isHermitian: boolean;
}

/** A difference of this share of an entry and of √|a_ii a_jj| is no rounding, however large the rest of its rows. */
const PLAIN_ASYMMETRY = 1e-6;

/** A block in small units, as in a saddle point problem, is as nothing beside its rows and still decides the solution. */
function findAsymmetryInSmallBlock(A: Csr): { row: number; column: number } | null {
  const [re, im] = [realPart(A.values), imaginaryPart(A.values)];
  const sizeAt = (p: number) => (p < 0 ? 0 : Math.abs(re[p]) + (im ? Math.abs(im[p]) : 0));
  const roots = Float64Array.from({ length: A.rows }, (_, i) => Math.sqrt(sizeAt(positionOf(A, i, i))));
  for (let row = 0; row < A.rows; row++) {
    for (let p = A.rowPointers[row]; p < A.rowPointers[row + 1]; p++) {
      const column = A.columnIndices[p];
      const [mean, q] = [roots[row] * roots[column], positionOf(A, column, row)];
      const gap = q < 0 ? sizeAt(p) : Math.abs(re[p] - re[q]) + (im ? Math.abs(im[p] + im[q]) : 0);
      if (mean > 0 && gap > PLAIN_ASYMMETRY * Math.max(mean, sizeAt(p))) return { row, column };
    }
  }
  return null;
}

/** A type that is asked for by name also takes the larger asymmetry that the Hermitian solvers do. */
export function kindFor(A: Csr, requested: FactorizationType | 'auto', symmetry: Symmetry): FactorizationKind {
  const { isHermitian, isSymmetric, mayBeDefinite } = symmetry;
  if (requested === 'auto') {
    return { type: mayBeDefinite ? 'cholesky' : isHermitian || isSymmetric ? 'ldlt' : 'lu', isHermitian };
  }
  if (requested === 'lu') return { type: 'lu', isHermitian: false };
  if (isHermitian || (isSymmetric && requested === 'ldlt')) return { type: requested, isHermitian };
  const entry = findNonHermitianEntry(A) ?? findAsymmetryInSmallBlock(A);
  if (entry) throw new NotSymmetric(requested, entry);
  return { type: requested, isHermitian: true };
}
