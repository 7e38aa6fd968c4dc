/** Reads factors out of their heap, in the layout of assembly/numeric/storage.ts. Nothing may allocate meanwhile. */
import type { Complex } from '../scalar/doubles.js';
import type { Heap } from '../wasm/heap/heap.js';
import type { Analysis } from './analysis.js';
import { DIRECT_KERNELS, entryBytesOf, type FactorizationType, readDoubles, readIndices } from './kernels.js';

export type EntryVisitor = (row: number, column: number, value: Complex) => void;

interface Supernode {
  /** The steps of its rows and columns, pivots first. */
  readonly rowSteps: Int32Array;
  readonly columnSteps: Int32Array;
  readonly pivots: number;
  /** The address of its numbers. */
  readonly values: number;
}

const SUPERNODE_WORDS = 4;

/** The factors are L D U of the scaled matrix, with rows and columns numbered in the order of their pivots. */
export class FactorReader {
  readonly order: number;
  /** By the rows and the columns of A. */
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
  /** The row and the column of A at each pivot. */
  readonly rowOfPivot: Int32Array;
  readonly columnOfPivot: Int32Array;
  private readonly pivotOfRowStep: Int32Array;
  private readonly pivotOfColumnStep: Int32Array;
  private readonly entryBytes: number;
  private readonly address: number;

  constructor(
    private readonly heap: Heap,
    readonly analysis: Analysis,
    readonly type: FactorizationType,
    resident: { address: number; rowScales: number; columnScales: number },
  ) {
    const { rowOfStep, columnOfStep } = analysis.tree;
    const n = rowOfStep.length;
    [this.order, this.entryBytes, this.address] = [n, entryBytesOf(analysis.field), resident.address];
    this.rowScales = readDoubles(heap, resident.rowScales, n);
    this.columnScales = readDoubles(heap, resident.columnScales, n);
    [this.rowOfPivot, this.columnOfPivot] = [new Int32Array(n), new Int32Array(n)];
    [this.pivotOfRowStep, this.pivotOfColumnStep] = [new Int32Array(n), new Int32Array(n)];
    this.forEachSupernode(({ rowSteps, columnSteps, pivots }, first) => {
      for (let k = 0; k < pivots; k++) {
        this.rowOfPivot[first + k] = rowOfStep[rowSteps[k]];
        this.columnOfPivot[first + k] = columnOfStep[columnSteps[k]];
        this.pivotOfRowStep[rowSteps[k]] = this.pivotOfColumnStep[columnSteps[k]] = first + k;
      }
    });
  }

  /** The diagonal blocks of D⁻¹: [a] at pivot k, or [a b'; b c], where b' is b or, if Hermitian, its conjugate. */
  forEachInversePivot(visit: (k: number, a: Complex, pair?: { b: Complex; c: Complex }) => void): void {
    this.forEachSupernode(({ pivots, values }, first) => {
      for (let k = 0; k < pivots; k++) {
        const [a, b] = [this.entry(values, k), this.type === 'ldlt' ? this.entry(values, pivots + k) : null];
        if (b && (b.re !== 0 || b.im !== 0)) visit(first + k, a, { b, c: this.entry(values, ++k) });
        else visit(first + k, a);
      }
    });
  }

  /** The entries below the diagonal of L and, for LU, of Uᵀ. */
  forEachEntry(visitLower: EntryVisitor, visitUpperTransposed: EntryVisitor): void {
    this.forEachSupernode(({ rowSteps, columnSteps, pivots, values }, first) => {
      let index = (this.type === 'ldlt' ? 2 : 1) * pivots;
      const readTrapezoid = (steps: Int32Array, pivotOfStep: Int32Array, visit: EntryVisitor): void => {
        for (let k = 0; k < pivots; k++) {
          for (let i = k + 1; i < steps.length; i++)
            visit(pivotOfStep[steps[i]], first + k, this.entry(values, index++));
        }
      };
      readTrapezoid(rowSteps, this.pivotOfRowStep, visitLower);
      if (this.type === 'lu') readTrapezoid(columnSteps, this.pivotOfColumnStep, visitUpperTransposed);
    });
  }

  /** The scaled entries of A that lie left of its diagonal blocks, row after row. */
  forEachEntryOutsideBlocks(visit: EntryVisitor): void {
    if (this.type !== 'lu') return;
    const { heap, order } = this;
    const [starts, steps, values] = readIndices(heap, heap.kernels(DIRECT_KERNELS).listsOf(this.address), 3);
    const pointers = readIndices(heap, starts + 8 * order, order + 1);
    for (let step = 0; step < order; step++) {
      for (let p = pointers[step]; p < pointers[step + 1]; p++) {
        const column = this.pivotOfColumnStep[heap.words[(steps >>> 2) + p]];
        visit(this.pivotOfRowStep[step], column, this.entry(values >>> 0, p));
      }
    }
  }

  private entry(values: number, index: number): Complex {
    const [{ doubles }, at] = [this.heap, (values + index * this.entryBytes) / 8];
    return { re: doubles[at], im: this.entryBytes === 16 ? doubles[at + 1] : 0 };
  }

  private forEachSupernode(visit: (supernode: Supernode, firstPivot: number) => void): void {
    const { words } = this.heap;
    const table = this.heap.kernels(DIRECT_KERNELS).supernodesOf(this.address) >>> 2;
    for (let front = 0, first = 0; front < this.analysis.tree.parents.length; front++) {
      const at = words[table + front] >>> 2;
      const [rows, columns, pivots, steps] = [words[at], words[at + 1], words[at + 2], at + SUPERNODE_WORDS];
      const rowSteps = words.subarray(steps, steps + rows);
      const columnSteps = this.type === 'lu' ? words.subarray(steps + rows, steps + rows + columns) : rowSteps;
      visit({ rowSteps, columnSteps, pivots, values: words[at + 3] >>> 0 }, first);
      first += pivots;
    }
  }
}
