/** One variable of Octave's text format: lines such as "# type: matrix" and "# rows: 2", then its values. */
import { describe, KrylovError } from '../../errors.js';
import type { Csr } from '../../sparse/csr.js';
import { counted } from '../../text.js';
import { afterBreak, endOfLine, forEachLine } from '../bytes/lines.js';
import type { Grid } from '../contents.js';
import { assembleFile } from '../entries.js';
import { faultOr, fileError, type Place } from '../error.js';
import { checkSize, MAX_TABLE_CELLS } from '../limits.js';
import { readCount } from '../numbers.js';
import { TableBody } from '../table/body.js';
import { Frame, type IndexColumn } from '../table/table.js';

type Storage = 'scalar' | 'dense' | 'sparse' | 'diagonal' | 'permutation' | 'range';

const STORAGES: readonly (readonly [RegExp, Storage])[] = [
  [/^sparse .*matrix$/, 'sparse'],
  [/diagonal matrix$/, 'diagonal'],
  [/^permutation matrix$/, 'permutation'],
  [/^(?:double_)?range$/, 'range'],
  [/^(?:(?:float|complex|bool|u?int\d+) )*matrix$/, 'dense'],
  [/^(?:(?:(?:float|complex|u?int\d+) )*scalar|bool)$/, 'scalar'],
];

const SPACE = 32;

export class Variable {
  readonly keywords = new Map<string, string>();
  private readonly start: Place;
  private body: TableBody | null = null;
  /** The line of sizes that follows "# ndims:". Values then come one on a line, column by column. */
  private dimensions: number[] | null = null;
  /** A fault matters only if this is the variable that is wanted. */
  private fault: KrylovError | null = null;

  constructor(
    readonly name: string,
    place: Place,
  ) {
    this.start = { ...place };
  }

  get type(): string {
    return this.keywords.get('type')?.replace(/^global /, '') ?? '';
  }

  /** Undefined unless the variable holds numbers. */
  get storage(): Storage | undefined {
    return STORAGES.find(([pattern]) => pattern.test(this.type))?.[1];
  }

  get cellCount(): number {
    return this.body?.cells.length ?? 0;
  }

  /** Reads whole lines of values, and counts them in `place`. */
  read(block: Uint8Array, place: Place): void {
    const hasValues = this.body !== null || block.some((byte) => byte > SPACE);
    if (this.storage && hasValues && !this.fault) {
      const line = place.line;
      const outcome = faultOr(() => this.readValues(block, place));
      if (!(outcome instanceof KrylovError)) return;
      [this.fault, place.line] = [outcome, line];
    }
    forEachLine(block, place, () => {});
  }

  finish(): Csr | Grid {
    if (this.fault) throw this.fault;
    const { cells, form } = this.body ?? this.startBody();
    const frame = new Frame({ kind: 'table', name: this.start.name, hints: {}, cells, width: form.width });
    if (this.storage === 'range') return this.rangeIn(this.withLines(frame, 1));
    const [rows, columns] = this.shape();
    checkSize(this.start, rows, columns, 0);
    switch (this.storage) {
      case 'sparse': {
        const entries = this.withLines(frame, this.count('nnz'));
        const [rowIndices, columnIndices] = [rows, columns].map((size, j) =>
          this.indices(entries.indexColumn(j), size),
        );
        return assembleFile(this.start.name, {
          rows,
          columns,
          rowIndices,
          columnIndices,
          values: entries.columnValues(2),
        });
      }
      case 'diagonal': {
        const values = this.withLines(frame, Math.min(rows, columns)).columnValues(0);
        const [rowIndices, columnIndices] = [ascending(frame.rows), ascending(frame.rows)];
        return assembleFile(this.start.name, { rows, columns, rowIndices, columnIndices, values });
      }
      case 'permutation': {
        const sides = [this.indices(this.withLines(frame, rows).indexColumn(0), rows), ascending(rows)];
        const [rowIndices, columnIndices] = this.keywords.get('orient') === 'r' ? sides.reverse() : sides;
        const values = new Float64Array(rows).fill(1);
        return assembleFile(this.start.name, { rows, columns, rowIndices, columnIndices, values });
      }
      default: {
        const lines = this.dimensions || columns === 0 ? rows * columns : rows;
        return { ...this.withLines(frame, lines).toGrid(), rows, columns };
      }
    }
  }

  private readValues(block: Uint8Array, place: Place): void {
    let values = block;
    while (this.keywords.has('ndims') && !this.dimensions && values.length > 0) {
      const end = afterBreak(values, endOfLine(values, 0));
      forEachLine(values.subarray(0, end), place, (line) => {
        if (line.trim() !== '')
          this.dimensions = line
            .trim()
            .split(/\s+/)
            .map((word) => readCount(place, 'a size', word));
      });
      values = values.subarray(end);
    }
    (this.body ?? this.startBody()).read(values, place);
  }

  private startBody(): TableBody {
    const { storage, start } = this;
    const isByRows = storage === 'dense' && !this.keywords.has('ndims');
    const width = isByRows ? Math.max(1, this.count('columns')) : storage === 'sparse' || storage === 'range' ? 3 : 1;
    this.body = new TableBody(start.name, { separator: ' ', decimal: '.', margin: 0, width, allowsNames: false });
    return this.body;
  }

  private shape(): number[] {
    if (this.storage === 'scalar') return [1, 1];
    if (this.storage === 'permutation') return [this.count('size'), this.count('size')];
    if (!this.dimensions) return [this.count('rows'), this.count('columns')];
    if (this.dimensions.length === 2) return this.dimensions;
    throw this.error(`has ${counted(this.dimensions.length, 'dimension')}. Reshape it into a matrix.`);
  }

  private count(keyword: string): number {
    return readCount(this.start, `"# ${keyword}:" of ${describe(this.name)}`, this.keywords.get(keyword) ?? '');
  }

  private withLines(frame: Frame, lines: number): Frame {
    if (frame.rows === lines) return frame;
    throw this.error(`has ${counted(frame.rows, 'line')} of values, but its sizes call for ${lines}. Save it again.`);
  }

  /** From 1-based to 0-based. */
  private indices(column: IndexColumn | null, size: number): Int32Array {
    if (column && column.least >= 1 && column.most <= size) return column.indices.map((index) => index - 1);
    throw this.error(`has an index that is not a whole number from 1 to ${size}. Save it again.`);
  }

  /** As in Octave, a last element that passes the limit only by rounding is kept, as the limit. */
  private rangeIn(frame: Frame): Grid {
    const [base, limit, increment] = [0, 1, 2].map((j) => frame.at(0, j));
    const columns = Math.max(0, Math.floor(((limit - base) / increment) * (1 + 3 * Number.EPSILON)) + 1);
    if (!(columns <= MAX_TABLE_CELLS)) throw this.error(`is a range of over ${MAX_TABLE_CELLS} numbers. Check it.`);
    const clip = increment > 0 ? Math.min : Math.max;
    return { rows: 1, columns, values: new Float64Array(columns).map((_, k) => clip(base + k * increment, limit)) };
  }

  private error(predicate: string): KrylovError {
    return fileError(this.start, `the variable ${describe(this.name)} ${predicate}`);
  }
}

const ascending = (length: number) => new Int32Array(length).map((_, i) => i);
