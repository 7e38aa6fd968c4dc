import type { Csr } from '../sparse/csr.js';
import { mapParts } from '../sparse/vector.js';
import { Entries } from './entries.js';

/** A square sparse matrix that is written a row at a time. */
export class GrowingFactor {
  readonly rowPointers: Int32Array;
  columnIndices: Int32Array;
  values: Entries;
  count = 0;

  /** `values` gives the field and the first capacity. */
  constructor(n: number, values: Entries) {
    this.rowPointers = new Int32Array(n + 1);
    this.columnIndices = new Int32Array(values.re.length);
    this.values = values;
  }

  /** Adds `source[p]` to the row being written. */
  append(column: number, source: Entries, p: number): void {
    if (this.count === this.columnIndices.length) this.resize(Math.ceil(1.5 * this.count) + 16);
    this.columnIndices[this.count] = column;
    this.values.set(this.count++, source, p);
  }

  endRow(row: number): void {
    this.rowPointers[row + 1] = this.count;
  }

  /** Gives column j the number `numbers[j]`, and sorts each row again. `scratch` has an entry for each column. */
  renumber(numbers: Int32Array, scratch: Entries): void {
    const { rowPointers, columnIndices, values } = this;
    for (let i = 0; i + 1 < rowPointers.length; i++) {
      const start = rowPointers[i];
      const end = rowPointers[i + 1];
      for (let p = start; p < end; p++) {
        columnIndices[p] = numbers[columnIndices[p]];
        scratch.set(columnIndices[p], values, p);
      }
      sortRange(columnIndices, start, end);
      for (let p = start; p < end; p++) values.set(p, scratch, columnIndices[p]);
    }
  }

  /** The rows as they were written, with no copy. */
  view(): Csr {
    const n = this.rowPointers.length - 1;
    const columnIndices = this.columnIndices.subarray(0, this.count);
    const values = mapParts(this.values.vector, (part) => part.subarray(0, this.count));
    return { rows: n, columns: n, rowPointers: this.rowPointers, columnIndices, values };
  }

  private resize(capacity: number): void {
    const columnIndices = new Int32Array(capacity);
    columnIndices.set(this.columnIndices);
    this.columnIndices = columnIndices;
    this.values = Entries.of(
      mapParts(this.values.vector, (part) => {
        const larger = new Float64Array(capacity);
        larger.set(part);
        return larger;
      }),
    );
  }
}

/** Up to this length, insertion beats the cost of calling the engine's sort. */
const SHORT_ROW = 32;

function sortRange(numbers: Int32Array, start: number, end: number): void {
  if (end - start > SHORT_ROW) {
    numbers.subarray(start, end).sort();
    return;
  }
  for (let p = start + 1; p < end; p++) {
    const number = numbers[p];
    let q = p;
    for (; q > start && numbers[q - 1] > number; q--) numbers[q] = numbers[q - 1];
    numbers[q] = number;
  }
}
