/** A table as it was read, and the part of it that is data. */
import { fromParts, realPart, type Vector } from '../../sparse/vector.js';
import type { Grid } from '../contents.js';
import { MAX_DIMENSION } from '../limits.js';
import type { CellStore } from './cell-store.js';
import type { DecimalMark } from './cells.js';
import type { TableHints } from './hints.js';
import type { Row } from './lines.js';
import type { Top } from './top.js';

/** Every number of a table. Which of them are data depends on what is wanted from it. */
export interface Table {
  readonly kind: 'table';
  readonly name: string;
  readonly hints: TableHints;
  readonly cells: CellStore;
  readonly width: number;
  /** Absent from a list in brackets, which has neither a header nor row labels. */
  readonly top?: TableTop;
}

export interface TableTop extends Omit<Top, 'rows'> {
  readonly firstRow: Row;
  readonly decimal: DecimalMark;
}

/** A column of whole numbers, none of them negative. */
export interface IndexColumn {
  readonly indices: Int32Array;
  readonly least: number;
  readonly most: number;
}

/** Indices are checked so many at a time, so that a column of other numbers is given up early. */
const BATCH = 4096;

/** A table without its first `skippedRows` rows and `skippedColumns` columns. */
export class Frame {
  readonly rows: number;
  readonly columns: number;
  private readonly indexColumns = new Map<number, IndexColumn | null>();

  constructor(
    readonly table: Table,
    /** A name for each column; one too few, as from R; or the words of a title. */
    readonly names: readonly string[] = table.top?.names ?? [],
    readonly skippedRows = 0,
    readonly skippedColumns = 0,
  ) {
    this.rows = table.cells.length / table.width - skippedRows;
    this.columns = table.width - skippedColumns;
  }

  withoutFirstRow(): Frame {
    return new Frame(this.table, [], this.skippedRows + 1, this.skippedColumns);
  }

  withoutFirstColumn(): Frame {
    const names = this.names.length === this.columns - 1 ? this.names : this.names.slice(1);
    return new Frame(this.table, names, this.skippedRows, this.skippedColumns + 1);
  }

  /** The value of a real cell; NaN for a name or a complex number. */
  at(i: number, j: number): number {
    const { cells } = this.table;
    const position = this.positionOf(i, j);
    return cells.im(position) === 0 ? cells.re(position) : Number.NaN;
  }

  /** The first cells of the first rows, as they are written. */
  get spellings(): (readonly string[])[] {
    return (this.table.top?.spellings ?? []).slice(this.skippedRows).map((row) => row.slice(this.skippedColumns));
  }

  /** Whether every cell of column `j` passes `test`. */
  every(j: number, test: (value: number, i: number) => boolean): boolean {
    for (let i = 0; i < this.rows; i++) if (!test(this.at(i, j), i)) return false;
    return true;
  }

  /** Column `j`, if it can hold the indices of a matrix. The array is shared between calls. */
  indexColumn(j: number): IndexColumn | null {
    let column = this.indexColumns.get(j);
    if (column === undefined) {
      column = this.readIndices(j);
      this.indexColumns.set(j, column);
    }
    return column;
  }

  /** The values of `count` columns from `first` on, one column after another. */
  columnValues(first: number, count = 1): Vector {
    const { cells, width } = this.table;
    const gather = (part: 're' | 'im') => {
      const values = new Float64Array(this.rows * count);
      for (let j = 0; j < count; j++) {
        cells.gather(part, this.positionOf(0, first + j), width, values.subarray(j * this.rows, (j + 1) * this.rows));
      }
      return values;
    };
    return fromParts(gather('re'), cells.isComplex ? gather('im') : null);
  }

  /** Two real columns as the parts of one. */
  complexColumn(re: number, im: number): Vector {
    return { re: realPart(this.columnValues(re)), im: realPart(this.columnValues(im)) };
  }

  toGrid(): Grid {
    return { rows: this.rows, columns: this.columns, values: this.columnValues(0, this.columns) };
  }

  private positionOf(i: number, j: number): number {
    return (this.skippedRows + i) * this.table.width + this.skippedColumns + j;
  }

  private readIndices(j: number): IndexColumn | null {
    const { cells, width } = this.table;
    if (cells.isComplex && !this.every(j, isIndex)) return null;
    const column = { indices: new Int32Array(this.rows), least: MAX_DIMENSION, most: 0 };
    const buffer = new Float64Array(BATCH);
    for (let start = 0; start < this.rows; start += BATCH) {
      const values = buffer.subarray(0, this.rows - start);
      cells.gather('re', this.positionOf(start, j), width, values);
      if (!addIndices(column, start, values)) return null;
    }
    return column;
  }
}

/** Stores `values` in `column` from `start` on, and says whether each is an index. */
function addIndices(column: IndexColumn, start: number, values: Float64Array): boolean {
  let { indices, least, most } = column;
  for (let k = 0; k < values.length; k++) {
    const index = values[k] | 0;
    if (index !== values[k]) return false;
    indices[start + k] = index;
    if (index < least) least = index;
    if (index > most) most = index;
  }
  Object.assign(column, { least, most });
  return least >= 0 && most <= MAX_DIMENSION;
}

export function isIndex(value: number): boolean {
  return (value | 0) === value && value >= 0 && value <= MAX_DIMENSION;
}
