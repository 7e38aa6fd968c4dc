/** Sparse matrices in a heap, as the kernels read and write them. */
import type { Heap } from '../../wasm/heap/heap.js';
import { LINE } from '../../wasm/heap/layout.js';
import type { Csr } from '../csr.js';
import { loadValues, storeValues } from '../transfer.js';
import { zeroVector } from '../vector.js';

/** Bytes of a heap that hold no addresses, and so may be moved. */
export interface Block {
  address: number;
  readonly bytes: number;
}

const wholeLines = (bytes: number) => Math.ceil(bytes / LINE) * LINE;

export function allocateBlock(heap: Heap, bytes: number): Block {
  return { address: heap.allocate(bytes), bytes };
}

/** Frees all that was allocated since `mark`, except for `blocks`, which move down. */
export function retain(heap: Heap, mark: number, blocks: readonly Block[]): void {
  const moving = [...new Set(blocks)].filter(({ address }) => address >= mark).sort((a, b) => a.address - b.address);
  let address = mark;
  for (const block of moving) {
    if (address !== block.address) heap.bytes.copyWithin(address, block.address, block.address + block.bytes);
    block.address = address;
    address += wholeLines(block.bytes);
  }
  heap.rewind(address);
}

/** CSR with complex values interleaved. Unlike a `Csr`, its rows need not be sorted. */
export class HeapMatrix implements Block {
  address: number;
  readonly bytes: number;
  private readonly indicesOffset: number;
  private readonly valuesOffset: number;

  /** Only the first row pointer is set. */
  constructor(
    readonly heap: Heap,
    readonly rows: number,
    readonly columns: number,
    readonly entries: number,
    readonly isComplex: boolean,
  ) {
    this.indicesOffset = LINE + wholeLines(4 * (rows + 1));
    this.valuesOffset = this.indicesOffset + wholeLines(4 * entries);
    this.bytes = this.valuesOffset + entries * this.scalarBytes;
    this.address = heap.allocate(this.bytes);
    heap.words.set([rows, columns, LINE, this.indicesOffset, this.valuesOffset], this.address / 4);
    this.pointers[0] = 0;
  }

  /** `isComplex` must be true if A is. */
  static from(heap: Heap, A: Csr, isComplex: boolean): HeapMatrix {
    const matrix = new HeapMatrix(heap, A.rows, A.columns, A.columnIndices.length, isComplex);
    matrix.pointers.set(A.rowPointers);
    matrix.indices.set(A.columnIndices);
    storeValues(heap, A.values, isComplex, matrix.valuesAddress, matrix.entries * matrix.scalarBytes);
    return matrix;
  }

  get scalarBytes(): number {
    return this.isComplex ? 16 : 8;
  }

  /** A view, which holds until the heap next allocates. So does `indices`. */
  get pointers(): Int32Array {
    const first = (this.address + LINE) / 4;
    return this.heap.words.subarray(first, first + this.rows + 1);
  }

  get indices(): Int32Array {
    const first = (this.address + this.indicesOffset) / 4;
    return this.heap.words.subarray(first, first + this.entries);
  }

  get valuesAddress(): number {
    return this.address + this.valuesOffset;
  }

  /** A copy in plain arrays. The rows must be sorted. */
  toCsr(): Csr {
    const { heap, rows, columns } = this;
    const values = zeroVector(this.entries, this.isComplex ? 'complex' : 'real');
    loadValues(heap, this.valuesAddress, 1, values);
    return { rows, columns, rowPointers: this.pointers.slice(), columnIndices: this.indices.slice(), values };
  }
}
