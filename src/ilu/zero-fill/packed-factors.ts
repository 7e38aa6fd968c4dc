/** P = (I + L) D (I + U) in a heap, with its triangles in the slices of layout.ts. */
import type { ResidentStage, Stage } from '../../space/stage.js';
import type { Csr } from '../../sparse/csr.js';
import { SparseMatrix } from '../../sparse/sparse-matrix.js';
import { loadValues } from '../../sparse/transfer.js';
import { type Field, zeroVector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { type ValueBytes, ZERO_FILL_KERNELS } from './kernels.js';
import { BLOCK_HEADER_BYTES, BLOCK_ROWS, LANES } from './layout.js';

/** Nanoseconds for each entry. A solve runs on one thread, and takes the vectors from the caches of the others. */
const LOST_TO_THREADS = 0.5;

interface Storage {
  readonly rows: number;
  readonly valueBytes: ValueBytes;
  /** The addresses of the blocks of L and of U, of D, and of D⁻¹. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly pivots: number;
  readonly reciprocals: number;
}

export class PackedFactors implements ResidentStage {
  readonly kind = 'resident';
  private readonly field: Field;

  constructor(
    readonly heap: Heap,
    readonly multiplications: number,
    private readonly storage: Storage,
  ) {
    this.field = storage.valueBytes === 16 ? 'complex' : 'real';
  }

  prepare(field: Field): (x: number, y: number) => void {
    if (field === this.field) return (x, y) => this.solve(x, y);
    // Real factors take the two parts of a complex vector in turn.
    const { rows } = this.storage;
    const part = this.heap.allocate(8 * rows);
    return (x, y) => {
      const { copyEvery } = this.heap.kernels(ZERO_FILL_KERNELS);
      for (const offset of [0, 8]) {
        copyEvery(x + offset, 16, part, 8, rows);
        this.solve(part, part);
        copyEvery(part, 8, y + offset, 16, rows);
      }
    };
  }

  unpack(): Stage[] {
    const { rows, lower, upper, pivots } = this.storage;
    const diagonal = zeroVector(rows, this.field);
    loadValues(this.heap, pivots, 1, diagonal);
    return [
      { kind: 'lower', triangle: this.unpackTriangle(lower), diagonal: null },
      { kind: 'divide', diagonal },
      { kind: 'upper', triangle: this.unpackTriangle(upper), diagonal: null },
    ];
  }

  private solve(x: number, y: number): void {
    const { rows, valueBytes, lower, upper, reciprocals } = this.storage;
    const { solveLower, solveUpper } = this.heap.kernels(ZERO_FILL_KERNELS);
    this.heap.countWork(-LOST_TO_THREADS * this.multiplications);
    const offset = (block: number) => Math.min(block * BLOCK_ROWS, rows) * Math.max(valueBytes, 8);
    for (let k = 0; k < lower.length; k++) solveLower(lower[k], valueBytes, x, y, offset(k), offset(k + 1));
    for (let k = upper.length; k-- > 0; ) solveUpper(upper[k], valueBytes, reciprocals, y, offset(k), offset(k + 1));
  }

  private unpackTriangle(blocks: readonly number[]): Csr {
    const { rows, valueBytes } = this.storage;
    const view = new DataView(this.heap.bytes.buffer);
    const [rowIndices, columnIndices, re, im]: number[][] = [[], [], [], []];
    for (const block of blocks) {
      for (const [row, column, address] of entriesOf(view, block, valueBytes)) {
        if (column === row) continue;
        rowIndices.push(row);
        columnIndices.push(column);
        re.push(valueBytes === 4 ? view.getFloat32(address, true) : view.getFloat64(address, true));
        if (valueBytes === 16) im.push(view.getFloat64(address + 8, true));
      }
    }
    const values = valueBytes === 16 ? { re, im } : re;
    return SparseMatrix.fromTriplets({ rows, columns: rows, rowIndices, columnIndices, values });
  }
}

function* entriesOf(
  view: DataView,
  block: number,
  valueBytes: number,
): Generator<[row: number, column: number, address: number]> {
  const word = (address: number) => view.getUint32(address, true);
  const indexBytes = word(block);
  const index = (address: number) =>
    word(block + 4) + (indexBytes === 2 ? view.getUint16(address, true) : word(address));
  const halves = [block + word(block + 8), block + word(block + 12)];
  for (let at = block + BLOCK_HEADER_BYTES, used = 0; word(at) !== 0; ) {
    const [width, isSingleRow, rows] = [word(at) >>> 1, word(at) % 2 === 0, at + 4];
    at = rows + (isSingleRow ? 4 : LANES * indexBytes);
    for (let k = 0; k < width; k++) {
      if (isSingleRow) {
        yield [word(rows), word(at), at + 4];
        at += 4 + valueBytes;
        continue;
      }
      for (let lane = 0; lane < LANES; lane++, at += indexBytes) {
        yield [index(rows + lane * indexBytes), index(at), halves[lane >> 1] + used + (lane % 2) * valueBytes];
      }
      used += 2 * valueBytes;
    }
  }
}
