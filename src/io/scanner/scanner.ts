/** The WebAssembly scanner of assembly/. One instance serves all readers: none holds on to it between two blocks. */
import { createMemory, PAGE } from '../../wasm/heap/memory.js';
import { KernelModule } from '../../wasm/kernels/kernel-module.js';
import { MAX_LINE_BYTES } from '../limits.js';
import * as layout from './assembly/layout.js';
import { binary } from './binary.generated.js';
import { fillTables } from './tables.js';

/** What the lines of a file must look like. */
export interface EntryLayout {
  readonly indexCount: number;
  readonly valueCount: number;
  readonly rows: number;
  readonly columns: number;
  readonly isInteger: boolean;
}

/** What the lines of a table must look like. The characters are given by their codes. */
export interface RowLayout {
  readonly width: number;
  /** A space stands for any run of spaces and tabs. */
  readonly separator: number;
  readonly decimalMark: number;
}

interface Kernels {
  scanCells(...parameters: number[]): number;
  lastRowEnd(): number;
  metComplex(): number;
  scanEntries(...parameters: number[]): number;
  stoppedAt(): number;
}

let shared: Scanner | undefined;

export function getScanner(): Scanner {
  shared ??= new Scanner();
  return shared;
}

export class Scanner {
  /** The entries of the last scan, with 0-based indices. Those arrays that its lines had no column for are stale. */
  readonly rowIndices: Int32Array;
  readonly columnIndices: Int32Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
  private readonly text: Uint8Array;
  private readonly kernels: Kernels;
  private length = 0;

  constructor() {
    // The spare page holds the line break of the longest line, and what the scanner loads past it.
    const memory = createMemory(Math.ceil((layout.TEXT + MAX_LINE_BYTES) / PAGE) + 1);
    this.kernels = new KernelModule<Kernels>(binary).instantiate(memory);
    const { buffer } = memory;
    this.rowIndices = new Int32Array(buffer, layout.ROWS, layout.CAPACITY);
    this.columnIndices = new Int32Array(buffer, layout.COLUMNS, layout.CAPACITY);
    this.re = new Float64Array(buffer, layout.REAL_PARTS, layout.CAPACITY);
    this.im = new Float64Array(buffer, layout.IMAGINARY_PARTS, layout.CAPACITY);
    this.text = new Uint8Array(buffer, layout.TEXT);
    fillTables(buffer);
  }

  /** Takes a block of text, no longer than a line of a matrix file may be. */
  load(block: Uint8Array): void {
    this.text.set(block);
    this.text[block.length] = 0;
    this.length = block.length;
  }

  /** Reads plain, valid entries, one a line, from position `start` of the block, and returns how many. */
  scanEntries(start: number, { indexCount, valueCount, rows, columns, isInteger }: EntryLayout): number {
    const [from, to] = [layout.TEXT + start, layout.TEXT + this.length];
    return this.kernels.scanEntries(from, to, indexCount, valueCount, rows, columns, Number(isInteger));
  }

  /** Reads plain, valid cells from position `start`, the first of which is in `column`, and returns how many. */
  scanCells(start: number, column: number, { width, separator, decimalMark }: RowLayout): number {
    return this.kernels.scanCells(layout.TEXT + start, column, width, separator, decimalMark);
  }

  /** The position after the last row that `scanCells` finished. */
  get rowEnd(): number {
    return this.kernels.lastRowEnd() - layout.TEXT;
  }

  /** Whether the last `scanCells` read a complex number. */
  get metComplex(): boolean {
    return this.kernels.metComplex() !== 0;
  }

  /** Where in the block the last scan stopped. */
  get position(): number {
    return this.kernels.stoppedAt() - layout.TEXT;
  }
}
