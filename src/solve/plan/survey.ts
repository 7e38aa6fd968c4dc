/** The properties of a matrix by which candidates are chosen. Each is found only if it is asked for. */

import type { Analysis } from '../../direct/analysis.js';
import { estimateFactorization, type FactorEstimate } from '../../direct/symbolic/estimate.js';
import { type Symmetry, symmetryOf } from '../../direct/symmetry.js';
import { sampled } from '../../multigrid/setup/sample.js';
import type { OrderingContext } from '../../ordering/context.js';
import { keepGraph } from '../../ordering/graph.js';
import { hypot } from '../../scalar/elementary.js';
import type { RowProfile } from '../../space/simd/row-profile.js';
import { signedModuli } from '../../sparse/magnitudes.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { findNonHermitianEntry } from '../../sparse/symmetry.js';
import { imaginaryPart, realPart } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { factorBytes } from './costs.js';

/** With this dominance Jacobi halves the error at every step, and the row-scaled A has a condition of at most 3. */
const STRONG_DOMINANCE = 0.5;
/** Near enough to diagonal dominance for ILU(0) to be stable. */
export const WEAK_DOMINANCE = 1.01;
/** A coupling, or an excess of the diagonal over the rest of its row, counts from this share of the diagonal. */
const FIRM = 1e-3;
/** What threads can share of a solve, for each entry of A. */
const SHARED_NANOSECONDS = 150;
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
  /** Set by `testSymmetry`. */
  symmetry?: Symmetry;
  private known: { isHermitian?: boolean; isGrounded?: boolean; typical?: TypicalRow } = {};

  /** `estimate` is that of an earlier matrix with the same pattern. */
  constructor(
    readonly A: AnySparseMatrix,
    readonly rows: RowProfile,
    public estimate?: FactorEstimate,
  ) {}

  get isStronglyDominant(): boolean {
    return this.rows.dominance <= STRONG_DOMINANCE;
  }

  get isHermitian(): boolean {
    this.known.isHermitian ??= this.symmetry?.isNearlyHermitian ?? findNonHermitianEntry(this.A) === null;
    return this.known.isHermitian;
  }

  /** Whether `testSymmetry` has found that a factorization needs only one triangle. */
  get hasSymmetricFactors(): boolean {
    return !!this.symmetry && (this.symmetry.isHermitian || this.symmetry.isSymmetric);
  }

  /** A figure that the estimate seldom overstates. */
  get leastFactorBytes(): number {
    return this.estimate ? factorBytes(this.A, this.estimate, this.hasSymmetricFactors) / 2 + 12 * this.A.nnz : 0;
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

  /** It leaves the graph of A in the context, for an ordering. */
  estimateWith(context: OrderingContext): FactorEstimate {
    if (this.estimate) return this.estimate;
    this.expectSetUp(context.heap);
    keepGraph(this.A, context);
    this.estimate = estimateFactorization(this.A, context);
    return this.estimate;
  }

  /** In the kernels. Without it, `isHermitian` makes a slower pass that needs no room for A. */
  testSymmetry(heap: Heap): Symmetry {
    this.expectSetUp(heap);
    this.symmetry ??= symmetryOf(this.A, heap);
    return this.symmetry;
  }

  /** Takes the size of the factor from an analysis, if it has not been estimated. */
  adopt({ type, field, prediction }: Analysis): void {
    const triangles = type === 'lu' ? 2 : 1;
    const flops = prediction.flops / triangles / (field === 'complex' ? 4 : 1);
    this.estimate ??= { entries: prediction.entries / triangles, flops, orderingNanoseconds: 0 };
  }

  /** A matrix that is looked at this closely gets more than Jacobi. Any other set-up takes at least this much. */
  private expectSetUp(heap: Heap): void {
    const { nnz, rows, isComplex } = this.A;
    if (!this.estimate && !this.symmetry)
      heap.expectWork(SHARED_NANOSECONDS * nnz, (isComplex ? 40 : 24) * nnz + 64 * rows);
  }

  /** Sweeps forward and backward over the rows that are left, which takes one or two sweeps on most matrices. */
  private spreadGround(): boolean {
    const { rows } = this.A;
    const [isGrounded, moduli] = [new Uint8Array(rows), signedModuli(this.A.values)];
    let left = rows;
    for (let sweep = 0, before = Infinity; sweep < MOST_SWEEPS && left > 0 && left < before; sweep++) {
      before = left;
      for (let k = 0; k < rows; k++) {
        const i = sweep % 2 ? rows - 1 - k : k;
        if (isGrounded[i] || !this.isHeld(i, isGrounded, moduli)) continue;
        isGrounded[i] = 1;
        left--;
      }
    }
    return left === 0;
  }

  /** Whether row i would be firmly dominant without its couplings to the grounded rows. */
  private isHeld(i: number, isGrounded: Uint8Array, moduli: Float64Array): boolean {
    const { rowPointers, columnIndices } = this.A;
    let excess = 0;
    for (let p = rowPointers[i], end = rowPointers[i + 1]; p < end; p++) {
      const j = columnIndices[p];
      if (j === i) excess += (1 - FIRM) * Math.abs(moduli[p]);
      else if (!isGrounded[j]) excess -= Math.abs(moduli[p]);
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
        const modulus = im ? hypot(re[p], im[p]) : Math.abs(re[p]);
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
