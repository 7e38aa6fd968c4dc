/**
 * Dense LU with row scaling and partial pivoting, for a matrix so small that an ordering, or compiling the kernels,
 * would cost many times the elimination.
 */
import type { Arithmetic } from '../scalar/arithmetic.js';
import { complexDoubles, realDoubles } from '../scalar/doubles.js';
import type { LinearMap, Space } from '../space/space.js';
import type { Csr } from '../sparse/csr.js';
import { fromParts, imaginaryPart, realPart, type Vector, zeroVector } from '../sparse/vector.js';

export const SMALL_ORDER = 32;
/** Below this share of its column, a pivot calls for the scaling and the care of the sparse factorizations. */
const SAFE_PIVOT = 2 ** -26;

export interface SmallFactors {
  /** A⁻¹ b, or A⁻ᴴ b. */
  solve(b: Vector, isAdjoint: boolean): Vector;
  prepare<S, V>(space: Space<S, V>): LinearMap<V>;
}

/** `rowScales` bring the largest entry of each row to 1. Null if A may be singular. */
export function factorSmall(A: Csr, rowScales: Float64Array): SmallFactors | null {
  const factors = imaginaryPart(A.values)
    ? new DenseLu(complexDoubles, A, rowScales)
    : new DenseLu(realDoubles, A, rowScales);
  return factors.eliminate() ? factors : null;
}

/** Π D A = L U, with L below the diagonal of `rows` and U on and above it. */
class DenseLu<T> implements SmallFactors {
  private readonly rows: T[][] = [];
  /** The row of A that each of `rows` came from. */
  private readonly origins: number[] = [];
  private readonly columnSizes: number[];
  private readonly isComplex: boolean;

  constructor(
    private readonly arithmetic: Arithmetic<T>,
    A: Csr,
    private readonly rowScales: Float64Array,
  ) {
    const [re, im] = [realPart(A.values), imaginaryPart(A.values)];
    this.isComplex = im !== null;
    this.columnSizes = new Array(A.rows).fill(0);
    for (let i = 0; i < A.rows; i++) {
      const row: T[] = new Array(A.rows).fill(arithmetic.zero);
      for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) {
        const j = A.columnIndices[p];
        row[j] = arithmetic.from(rowScales[i] * re[p], im ? rowScales[i] * im[p] : 0);
        this.columnSizes[j] = Math.max(this.columnSizes[j], this.sizeOf(row[j]));
      }
      this.rows.push(row);
      this.origins.push(i);
    }
  }

  /** False if a pivot is too small. */
  eliminate(): boolean {
    const { arithmetic, rows, origins } = this;
    for (let k = 0; k < rows.length; k++) {
      let best = k;
      for (let i = k + 1; i < rows.length; i++) if (this.sizeOf(rows[i][k]) > this.sizeOf(rows[best][k])) best = i;
      const [pivotRow, origin] = [rows[best], origins[best]];
      if (!(this.sizeOf(pivotRow[k]) > SAFE_PIVOT * this.columnSizes[k])) return false;
      rows[best] = rows[k];
      origins[best] = origins[k];
      rows[k] = pivotRow;
      origins[k] = origin;
      for (let i = k + 1; i < rows.length; i++) {
        const row = rows[i];
        const factor = arithmetic.divide(row[k], pivotRow[k]);
        row[k] = factor;
        for (let j = k + 1; j < row.length; j++)
          row[j] = arithmetic.subtract(row[j], arithmetic.multiply(factor, pivotRow[j]));
      }
    }
    return true;
  }

  solve(b: Vector, isAdjoint: boolean): Vector {
    const [re, im] = [realPart(b), imaginaryPart(b)];
    if (im && !this.isComplex)
      return fromParts(realPart(this.solve(re, isAdjoint)), realPart(this.solve(im, isAdjoint)));
    const { arithmetic, origins, rowScales } = this;
    // A⁻¹ = U⁻¹ L⁻¹ Π D, and A⁻ᴴ = D Πᵀ L⁻ᴴ U⁻ᴴ.
    const y = origins.map((origin, k) => {
      const [i, scale] = isAdjoint ? [k, 1] : [origin, rowScales[origin]];
      return arithmetic.from(scale * re[i], im ? scale * im[i] : 0);
    });
    this.substitute(y, isAdjoint);
    const x = zeroVector(y.length, this.isComplex ? 'complex' : 'real');
    const [xRe, xIm] = [realPart(x), imaginaryPart(x)];
    for (let k = 0; k < y.length; k++) {
      const i = isAdjoint ? origins[k] : k;
      const scale = isAdjoint ? rowScales[i] : 1;
      xRe[i] = scale * arithmetic.real(y[k]);
      if (xIm) xIm[i] = scale * arithmetic.imaginary(y[k]);
    }
    return x;
  }

  prepare<S, V>(space: Space<S, V>): LinearMap<V> {
    const input = zeroVector(space.dimension, space.field);
    return (x, out) => space.write(this.solve(space.read(x, input), false), out);
  }

  /** Forwards and then backwards. The diagonal belongs to U, which comes first in the adjoint. */
  private substitute(y: T[], isAdjoint: boolean): void {
    const { arithmetic, rows } = this;
    const at = (i: number, j: number) => (isAdjoint ? arithmetic.conjugate(rows[j][i]) : rows[i][j]);
    const settle = (i: number, from: number, to: number, hasDiagonal: boolean) => {
      let sum = y[i];
      for (let j = from; j < to; j++) sum = arithmetic.subtract(sum, arithmetic.multiply(at(i, j), y[j]));
      y[i] = hasDiagonal ? arithmetic.divide(sum, at(i, i)) : sum;
    };
    for (let i = 0; i < y.length; i++) settle(i, 0, i, isAdjoint);
    for (let i = y.length - 1; i >= 0; i--) settle(i, i + 1, y.length, !isAdjoint);
  }

  private sizeOf(entry: T): number {
    return Math.abs(this.arithmetic.real(entry)) + Math.abs(this.arithmetic.imaginary(entry));
  }
}
