/** The properties of a matrix by which candidates are chosen. Each is found only if it is asked for. */
import type { Analysis } from '../../direct/analysis.js';
import { estimateFactorization, type FactorEstimate } from '../../direct/symbolic/estimate.js';
import { sampled } from '../../multigrid/setup/sample.js';
import type { OrderingContext } from '../../ordering/context.js';
import { type RowProfile, rowProfileOf } from '../../sparse/row-profile.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { findNonHermitianEntry } from '../../sparse/symmetry.js';
import { imaginaryPart, realPart } from '../../sparse/vector.js';

/** With this dominance Jacobi halves the error at every step, and the row-scaled A has a condition of at most 3. */
const STRONG_DOMINANCE = 0.5;
/** Near enough to diagonal dominance for ILU(0) to be stable. */
export const WEAK_DOMINANCE = 1.01;
/** A coupling, or an excess of the diagonal over the rest of its row, counts from this share of the diagonal. */
const FIRM = 1e-3;
const MOST_SWEEPS = 16;
const SAMPLED_ROWS = 127;

/** What most rows are like. */
export interface TypicalRow {
  /** The lower quartile of |Σ_j a_ij| / Σ_j |a_ij|. Near 0, the constants are close to a null vector. */
  readonly rowSum: number;
  /** The mean of the same. */
  readonly meanRowSum: number;
  /** The mean share, by size, of the other entries of a row that have the sign of its diagonal. It is 0 in diffusion. */
  readonly alignedShare: number;
  /** The share of the rows that are about diagonally dominant. */
  readonly dominantShare: number;
}

export class Survey {
  private known: { rows?: RowProfile; isHermitian?: boolean; isGrounded?: boolean; typical?: TypicalRow } = {};

  /** `estimate` is that of an earlier matrix with the same pattern. */
  constructor(
    readonly A: AnySparseMatrix,
    private readonly moduli: Float64Array,
    public estimate?: FactorEstimate,
  ) {}

  get rows(): RowProfile {
    this.known.rows ??= rowProfileOf(this.A, this.moduli);
    return this.known.rows;
  }

  /** On most matrices the first few rows settle it. */
  get isStronglyDominant(): boolean {
    const rows = this.known.rows ?? rowProfileOf(this.A, this.moduli, STRONG_DOMINANCE);
    if (rows.dominance <= STRONG_DOMINANCE) this.known.rows = rows;
    return rows.dominance <= STRONG_DOMINANCE;
  }

  get isHermitian(): boolean {
    this.known.isHermitian ??= findNonHermitianEntry(this.A) === null;
    return this.known.isHermitian;
  }

  /** A = Aᵀ, with no conjugation. */
  get isComplexSymmetric(): boolean {
    const { A } = this;
    return A.isComplex && [A.values.re, A.values.im].every((values) => !findNonHermitianEntry({ ...A, values }));
  }

  get hasPositiveDiagonal(): boolean {
    return this.rows.diagonal.positive === this.A.rows;
  }

  /** Whether firm couplings lead from every row to a firmly dominant one. A part that has none is all but floating. */
  get isGrounded(): boolean {
    this.known.isGrounded ??= this.spreadGround();
    return this.known.isGrounded;
  }

  get typical(): TypicalRow {
    this.known.typical ??= this.sampleRows();
    return this.known.typical;
  }

  estimateWith(context: OrderingContext): FactorEstimate {
    this.estimate ??= estimateFactorization(this.A, context);
    return this.estimate;
  }

  /** Takes the size of the factor from an analysis, if it has not been estimated. */
  adopt({ type, field, prediction }: Analysis): void {
    const triangles = type === 'lu' ? 2 : 1;
    const flops = prediction.flops / triangles / (field === 'complex' ? 4 : 1);
    this.estimate ??= { entries: prediction.entries / triangles, flops, orderingNanoseconds: 0 };
  }

  /** Sweeps forward and backward over the rows that are left, which takes one or two sweeps on most matrices. */
  private spreadGround(): boolean {
    const { rows } = this.A;
    const isGrounded = new Uint8Array(rows);
    let left = rows;
    for (let sweep = 0, before = Infinity; sweep < MOST_SWEEPS && left > 0 && left < before; sweep++) {
      before = left;
      for (let k = 0; k < rows; k++) {
        const i = sweep % 2 ? rows - 1 - k : k;
        if (isGrounded[i] || !this.isHeld(i, isGrounded)) continue;
        isGrounded[i] = 1;
        left--;
      }
    }
    return left === 0;
  }

  /** Whether row i would be firmly dominant without its couplings to the grounded rows. */
  private isHeld(i: number, isGrounded: Uint8Array): boolean {
    const { rowPointers, columnIndices } = this.A;
    let excess = 0;
    for (let p = rowPointers[i], end = rowPointers[i + 1]; p < end; p++) {
      const j = columnIndices[p];
      if (j === i) excess += (1 - FIRM) * Math.abs(this.moduli[p]);
      else if (!isGrounded[j]) excess -= Math.abs(this.moduli[p]);
    }
    return excess > 0;
  }

  private sampleRows(): TypicalRow {
    const { rows, rowPointers, columnIndices, values } = this.A;
    const [re, im] = [realPart(values), imaginaryPart(values)];
    const rowSums: number[] = [];
    let [aligned, dominant] = [0, 0];
    for (let k = 0; k < Math.min(SAMPLED_ROWS, rows); k++) {
      const i = rows > SAMPLED_ROWS ? sampled(k, rows) : k;
      let [sumRe, sumIm, diagonal, size, positive, negative] = [0, 0, 0, 0, 0, 0];
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
        const modulus = Math.abs(this.moduli[p]);
        sumRe += re[p];
        sumIm += im ? im[p] : 0;
        size += modulus;
        if (columnIndices[p] === i) diagonal = re[p];
        else if (re[p] > 0) positive += modulus;
        else negative += modulus;
      }
      // A row with one entry, such as a boundary condition, says nothing of the rest.
      if (positive + negative === 0) continue;
      rowSums.push((Math.abs(sumRe) + Math.abs(sumIm)) / size);
      if (positive + negative <= WEAK_DOMINANCE * (size - positive - negative)) dominant++;
      aligned += (diagonal < 0 ? negative : positive) / (positive + negative);
    }
    if (rowSums.length === 0) return { rowSum: 1, meanRowSum: 1, alignedShare: 0, dominantShare: 1 };
    const meanRowSum = rowSums.reduce((sum, value) => sum + value) / rowSums.length;
    return {
      rowSum: rowSums.sort((a, b) => a - b)[rowSums.length >> 2],
      meanRowSum,
      alignedShare: aligned / rowSums.length,
      dominantShare: dominant / rowSums.length,
    };
  }
}
