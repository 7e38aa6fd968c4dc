/** The factors of a matrix, as they lie in a heap. */
import type { ResidentStage } from '../space/stage.js';
import type { Csr } from '../sparse/csr.js';
import { loadValues, storeValues } from '../sparse/transfer.js';
import { type Field, fieldOf, lengthOf, type Vector, zeroVector } from '../sparse/vector.js';
import type { Heap } from '../wasm/heap/heap.js';
import type { Analysis } from './analysis.js';
import {
  DIRECT_KERNELS,
  entryBytesOf,
  type FactorizationType,
  ResidentMatrix,
  readDoubles,
  readIndices,
} from './kernels.js';
import { type Determinant, determinantOf, type Inertia, inertiaOf } from './pivots.js';
import { FactorReader } from './reader.js';
import { unpack } from './unpack.js';

/** A shorter sweep through the factors is not cut into tasks. */
export const SHARED_SWEEP_NANOSECONDS = 5e5;

/** Addresses in the heap. */
export interface ResidentFactors {
  readonly address: number;
  readonly rowScales: number;
  readonly columnScales: number;
}

export class Factors {
  /** An LDLᵀ that stood in for Cholesky's method, and took only positive 1 by 1 pivots, has the same numbers and its name. */
  readonly type: FactorizationType;
  /** Those of L, D and U, and the entries of A that lie outside its diagonal blocks. */
  readonly storedEntries: number;
  /** The unknowns whose pivots were null, and were replaced. */
  readonly nullPivots: Int32Array;
  /** The smallest pivot of the scaled matrix that was not replaced, and its unknown. Entries start near 1. */
  readonly smallestPivot: number;
  readonly weakestUnknown: number;
  /** The largest entry in any pivot's column of the scaled matrix; 0 for Cholesky, in which none grows. */
  readonly growth: number;
  private readonly largestFront: number;

  constructor(
    private readonly heap: Heap,
    readonly analysis: Analysis,
    private readonly method: FactorizationType,
    private readonly resident: ResidentFactors,
  ) {
    const kernels = heap.kernels(DIRECT_KERNELS);
    const summary = heap.scoped(() => readDoubles(heap, kernels.summarize(resident.address), 6));
    const [entries, largestFront, growth, largestInverse, weakestUnknown, indefinitePivots] = summary;
    this.type = analysis.type === 'cholesky' && indefinitePivots === 0 ? 'cholesky' : method;
    this.storedEntries = entries + this.entriesOutsideBlocks();
    [this.largestFront, this.growth] = [largestFront, growth];
    [this.smallestPivot, this.weakestUnknown] = [1 / largestInverse, weakestUnknown];
    this.nullPivots = this.findNullPivots();
  }

  /** x ↦ A⁻¹ x, or x ↦ A⁻ᴴ x. */
  stage(isAdjoint = false): ResidentStage {
    return {
      kind: 'resident',
      heap: this.heap,
      multiplications: (this.type === 'lu' ? 1 : 2) * this.storedEntries,
      prepare: (field) => this.prepare(field, isAdjoint),
      unpack: () => unpack(this.reader(), isAdjoint),
    };
  }

  /** A⁻¹ b or A⁻ᴴ b, with no refinement. */
  apply(b: Vector, isAdjoint = false): Vector {
    const [{ heap }, length] = [this, lengthOf(b)];
    const field = this.analysis.field === 'complex' ? 'complex' : fieldOf(b);
    const [x, bytes] = [zeroVector(length, field), length * entryBytesOf(field)];
    heap.scoped(() => {
      const address = heap.allocate(bytes);
      storeValues(heap, b, field === 'complex', address, bytes);
      this.prepare(field, isAdjoint)(address, address);
      loadValues(heap, address, 1, x);
    });
    return x;
  }

  /** |uᴴ A v| / (|u|ᵀ |A| |v|), where uᴴ and v are the row and a column of A⁻¹ that the smallest pivot makes large. */
  cancellationInSmallestPivot(A: Csr): number {
    const { heap } = this;
    const { cancellationAt } = heap.kernels(DIRECT_KERNELS);
    return heap.scoped(() => {
      const matrix = new ResidentMatrix(heap, A, A.values).address;
      return cancellationAt(this.resident.address, this.largestFront, matrix, this.weakestUnknown);
    });
  }

  /** Null unless A is Hermitian and was factored as such. */
  inertia(): Inertia | null {
    return this.type !== 'lu' && this.analysis.isHermitian ? inertiaOf(this.reader(), this.nullPivots.length) : null;
  }

  determinant(): Determinant {
    return determinantOf(this.reader());
  }

  private reader(): FactorReader {
    return new FactorReader(this.heap, this.analysis, this.method, this.resident);
  }

  private prepare(field: Field, isAdjoint: boolean): (x: number, y: number) => void {
    const { heap } = this;
    const { createSolver, divideSolver } = heap.kernels(DIRECT_KERNELS);
    const solver = createSolver(this.resident.address, isAdjoint, this.largestFront, heap.threads);
    const nanoseconds = this.analysis.prediction.solveNanoseconds / 2;
    const count = nanoseconds > SHARED_SWEEP_NANOSECONDS ? divideSolver(solver, heap.threads) : null;
    const tasks = { module: DIRECT_KERNELS, argument: solver, nanoseconds } as const;
    const spacing = entryBytesOf(field);
    const solve = (x: number, y: number) => {
      const kernels = heap.kernels(DIRECT_KERNELS);
      kernels.beginSolve(solver, x, spacing);
      if (count !== null) {
        heap.run({ ...tasks, name: 'forwardSubtrees', count, order: 'forward' });
        kernels.solveAboveSubtrees(solver);
        heap.run({ ...tasks, name: 'backwardSubtrees', count, order: 'backward' });
      }
      kernels.finishSolve(solver, y, spacing);
    };
    if (field === this.analysis.field) return solve;
    return (x, y) => {
      solve(x, y);
      solve(x + 8, y + 8);
    };
  }

  private entriesOutsideBlocks(): number {
    if (this.type !== 'lu') return 0;
    const [{ heap }, n] = [this, this.analysis.tree.rowOfStep.length];
    const [starts] = readIndices(heap, heap.kernels(DIRECT_KERNELS).listsOf(this.resident.address), 1);
    return heap.words[(starts >>> 2) + 3 * n] - heap.words[(starts >>> 2) + 2 * n];
  }

  private findNullPivots(): Int32Array {
    const { columnOfStep } = this.analysis.tree;
    const start = this.heap.kernels(DIRECT_KERNELS).nullFlagsOf(this.resident.address) >>> 0;
    const flags = this.heap.bytes.subarray(start, start + columnOfStep.length);
    return flags.includes(1) ? columnOfStep.filter((_, step) => flags[step] === 1).sort() : new Int32Array(0);
  }
}
