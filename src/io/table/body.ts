/** The rows of a table, once its form is known. `scan` takes the usual ones at speed; `readRow` takes or explains the rest. */
import { counted } from '../../text.js';
import { decodeText } from '../bytes/encoding.js';
import { afterBreak, endOfLine } from '../bytes/lines.js';
import { fileError, type Place } from '../error.js';
import { getScanner, type Scanner } from '../scanner/scanner.js';
import { CellStore } from './cell-store.js';
import { type DecimalMark, isText, readCell, type Separator, splitCells } from './cells.js';
import { DecimalMarkFinder } from './dialect.js';
import { rowTextOf } from './lines.js';

export interface RowForm {
  readonly separator: Separator;
  readonly decimal?: DecimalMark;
  /** The empty cells at the left of each row, which are not stored. */
  readonly margin: number;
  /** The cells after them. */
  readonly width: number;
  /** Whether the first of these may be a name, which is stored as NaN. */
  readonly allowsNames: boolean;
  /** The line that has shown this form, unless a header declares it. */
  readonly line?: number;
}

/** A block that is longer is scanned a piece at a time. */
const WINDOW_BYTES = 2 ** 17;
const POINT = 46;

export class TableBody {
  readonly cells: CellStore;
  readonly decimals: DecimalMarkFinder;
  private readonly value = new Float64Array(2);

  constructor(
    private readonly name: string,
    readonly form: RowForm,
  ) {
    this.cells = new CellStore(name);
    this.decimals = new DecimalMarkFinder(form.separator, form.decimal);
  }

  /** Reads a block of whole lines, and counts them in `place`. */
  read(block: Uint8Array, place: Place): void {
    const scanner = getScanner();
    if (block.length <= WINDOW_BYTES) scanner.load(block);
    for (let at = 0; ; place.line++) {
      if (this.canScan) at = this.scan(scanner, block, at, place);
      if (at === block.length) return;
      const end = endOfLine(block, at);
      const text = end > at ? rowTextOf(place, decodeText(block.subarray(at, end))) : null;
      if (text !== null) this.readRow(place.line, text);
      at = afterBreak(block, end);
    }
  }

  readRow(line: number, text: string): void {
    const { form, value, decimals } = this;
    const place = { name: this.name, line };
    const cells = this.split(text);
    const expected = form.margin + form.width;
    if (cells.length !== expected) throw raggedRow(place, cells.length, { line: form.line, length: expected });
    if (cells.slice(0, form.margin).some(Boolean)) throw emptyCell({ ...place, line: form.line ?? line }, form.margin);
    for (let j = form.margin; j < expected; j++) {
      const cell = cells[j];
      if (cell === '') throw j === 0 && line === form.line ? emptyCorner(place) : emptyCell(place, j + 1);
      if (j === form.margin && form.allowsNames && isText(cell)) {
        this.cells.add(Float64Array.of(Number.NaN, 0), false);
      } else {
        decimals.observe(place, cell);
        this.cells.add(value, readCell(place, cell, decimals.mark ?? '.', value));
      }
    }
  }

  /** The first rows may not have shown that a lone column can end in a separator, or that spaces stand in for tabs. */
  private split(text: string): string[] {
    const { separator, margin, width } = this.form;
    if (separator === ' ' && width === 1) return splitCells(text.replace(/[,;|]+\s*$/, ''), separator);
    const cells = splitCells(text, separator);
    return separator === '\t' && cells.length < margin + width ? splitCells(text, ' ') : cells;
  }

  private get canScan(): boolean {
    const { form, decimals } = this;
    return form.margin === 0 && !decimals.isInDoubt && decimals.mark !== form.separator;
  }

  /** Reads lines from `start` while they are plain, valid rows. Returns the start of the first that is not. */
  private scan(scanner: Scanner, block: Uint8Array, start: number, place: Place): number {
    const { cells, decimals, form } = this;
    const { width } = form;
    const layout = {
      width,
      separator: form.separator.charCodeAt(0),
      decimalMark: decimals.mark?.charCodeAt(0) ?? POINT,
    };
    let rowStart = start;
    for (let at = start; ; ) {
      const offset = block.length > WINDOW_BYTES ? at : 0;
      if (block.length > WINDOW_BYTES) scanner.load(block.subarray(at, at + WINDOW_BYTES));
      const column = cells.length % width;
      const count = scanner.scanCells(at - offset, column, layout);
      if (count === 0) break;
      cells.addAll(scanner, count, scanner.metComplex);
      at = offset + scanner.position;
      if (column + count >= width) rowStart = offset + scanner.rowEnd;
      place.line += Math.floor((column + count) / width);
    }
    cells.length -= cells.length % width;
    if (!decimals.mark && block.subarray(start, rowStart).includes(POINT)) decimals.mark = '.';
    return rowStart;
  }
}

export function raggedRow(place: Place, length: number, first: { line?: number; length: number }): Error {
  const model = first.line === undefined ? 'the header calls for' : `line ${first.line} has`;
  const cause = `this row has ${counted(length, 'cell')}, but ${model} ${first.length}.`;
  return fileError(place, `${cause} Make every row equally long.`);
}

function emptyCorner(place: Place): Error {
  return fileError(
    place,
    (terms) => `cell 1 is empty. Fill it in or, if this line is a header, give ${terms.toggle('header', true)}.`,
  );
}

/** `position` counts from 1. */
export function emptyCell(place: Place, position: number): Error {
  return fileError(place, `cell ${position} is empty. Fill it in; an empty cell is not taken as 0.`);
}
