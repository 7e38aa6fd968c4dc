/** The properties of a matrix by which candidates are chosen. Each is found only if it is asked for. */

import type { Analysis } from '../../direct/analysis.js';
import { estimateFactorization, type FactorEstimate } from '../../direct/symbolic/estimate.js';
import { type Symmetry, symmetryOf } from '../../direct/symmetry.js';
import type { OrderingContext } from '../../ordering/context.js';
import { type Graph, keepGraph } from '../../ordering/graph.js';
import { withKernels } from '../../ordering/kernels.js';
import { estimateByLevels } from '../../ordering/level-estimate.js';
import { hasMirroredHash } from '../../space/simd/mirror-hash.js';
import type { RowProfile } from '../../space/simd/row-profile.js';
import { signedModuli } from '../../sparse/magnitudes.js';
import type { AnySparseMatrix } from '../../sparse/sparse-matrix.js';
import { findNonHermitianEntry } from '../../sparse/symmetry.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { OutOfMemory } from '../../wasm/heap/memory.js';
import { type TypicalRow, typicalRowOf } from './typical-row.js';

/** With this dominance Jacobi halves the error at every step, and the row-scaled A has a condition of at most 3. */
const STRONG_DOMINANCE = 0.5;
/** A coupling, or an excess of the diagonal over the rest of its row, counts from this share of the diagonal. */
const FIRM = 1e-3;
/** What threads can share, for each entry of an A that Jacobi does not settle. */
const SHARED_NANOSECONDS = 150;
const MOST_SWEEPS = 16;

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

  get hasPositiveDiagonal(): boolean {
    return this.rows.diagonal.positive === this.A.rows;
  }

  /** Whether firm couplings lead from every row to a firmly dominant one. A part that has none is all but floating. */
  get isGrounded(): boolean {
    this.known.isGrounded ??= this.spreadGround();
    return this.known.isGrounded;
  }

  get typical(): TypicalRow {
    this.known.typical ??= typicalRowOf(this.A);
    return this.known.typical;
  }

  estimateWith(context: OrderingContext): FactorEstimate {
    if (this.estimate) return this.estimate;
    this.graphIn(context);
    this.estimate = estimateFactorization(this.A, context);
    return this.estimate;
  }

  /** Whether the estimate can be trusted, and takes no trial of an ordering. */
  isMesh(context: OrderingContext): boolean {
    if (!this.hasPositiveDiagonal) return false;
    const graph = this.graphIn(context);
    return withKernels('ordering', context, () => estimateByLevels(graph)).shape === 'mesh';
  }

  /** In the kernels, if A fits. Without it, `isHermitian` makes a slower pass that needs no room for A. */
  testSymmetry(heap: Heap): void {
    heap.expectWork(SHARED_NANOSECONDS * this.A.nnz);
    try {
      this.symmetry ??= symmetryOf(this.A, heap);
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
    }
  }

  /** For a matrix that is unlikely to be factored. A hash is enough to choose an iteration, whose result is checked. */
  testSymmetryByHash(heap: Heap): void {
    heap.expectWork(SHARED_NANOSECONDS * this.A.nnz);
    if (!this.symmetry && hasMirroredHash(this.A, heap)) this.known.isHermitian = true;
    else this.testSymmetry(heap);
  }

  /** Takes the size of the factor from an analysis, if it has not been estimated. */
  adopt({ type, field, prediction }: Analysis): void {
    const triangles = type === 'lu' ? 2 : 1;
    const flops = prediction.flops / triangles / (field === 'complex' ? 4 : 1);
    this.estimate ??= { entries: prediction.entries / triangles, flops, orderingNanoseconds: 0 };
  }

  /** It stays in the context, for an ordering. */
  private graphIn(context: OrderingContext): Graph {
    context.heap.expectWork(SHARED_NANOSECONDS * this.A.nnz);
    return context.graph ?? keepGraph(this.A, context);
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
}
