/** The factors of a matrix, as they lie in a heap. */
import type { ResidentStage } from '../space/stage.js';
import type { Field } from '../sparse/vector.js';
import type { Heap } from '../wasm/heap/heap.js';
import type { Analysis } from './analysis.js';
import { DIRECT_KERNELS, type FactorizationType, readDoubles, readIndices } from './kernels.js';
import { type Determinant, determinantOf, type Inertia, inertiaOf } from './pivots.js';
import { FactorReader } from './reader.js';
import { unpack } from './unpack.js';

/** Addresses in the heap. */
export interface ResidentFactors {
  readonly address: number;
  readonly rowScales: number;
  readonly columnScales: number;
}

export class Factors {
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
    readonly type: FactorizationType,
    private readonly resident: ResidentFactors,
  ) {
    const kernels = heap.kernels(DIRECT_KERNELS);
    const summary = heap.scoped(() => readDoubles(heap, kernels.summarize(resident.address), 5));
    const [entries, largestFront, growth, largestInverse, weakestUnknown] = summary;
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

  /** Null unless A is Hermitian and was factored as such. */
  inertia(): Inertia | null {
    return this.type !== 'lu' && this.analysis.isHermitian ? inertiaOf(this.reader(), this.nullPivots.length) : null;
  }

  determinant(): Determinant {
    return determinantOf(this.reader());
  }

  private reader(): FactorReader {
    return new FactorReader(this.heap, this.analysis, this.type, this.resident);
  }

  private prepare(field: Field, isAdjoint: boolean): (x: number, y: number) => void {
    const { heap } = this;
    const solver = heap.kernels(DIRECT_KERNELS).createSolver(this.resident.address, isAdjoint, this.largestFront);
    const [spacing, isByParts] = [field === 'complex' ? 16 : 8, field !== this.analysis.field];
    return (x, y) => {
      const { solve } = heap.kernels(DIRECT_KERNELS);
      solve(solver, x, y, spacing);
      if (isByParts) solve(solver, x + 8, y + 8, spacing);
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
