/** A list in brackets, as JSON, Python, NumPy and MATLAB write it. */
import { fileError, type Place } from '../error.js';
import { UNSIGNED } from '../numbers.js';
import { emptyCell, raggedRow } from './body.js';
import { CellStore } from './cell-store.js';
import { readCell } from './cells.js';
import type { TableHints } from './hints.js';
import type { Table } from './table.js';

/** What may stand before the first bracket: the name that the list is assigned to, and NumPy's constructor. */
const START = /^\s*(?:\w+ ?= ?)?(?:(?:\w+\.)?array\()?(?=\[[[\s]*(?:[(+\-.\d]|$))/;
const CONSTRUCTOR_END = /(?<=\]|^\s*(?=dtype))(?:, ?)?(?:dtype=[\w.]+)?\)\s*$/;
const TOKEN = /[[\],;]|[^\s[\],;"]+/g;
/** NumPy pads a real part with spaces, and writes every entry of a complex array with both parts: [1. +2.j 3.5-1.j]. */
const PADDED_COMPLEX = /* @__PURE__ */ new RegExp(`(?<=[\\d.]) +(?=[+-]${UNSIGNED}[ij])`, 'g');
/** NumPy breaks the line of a vector before it passes 75 characters, and no entry has more than 35. */
const LEAST_WRAPPED_LINE = 40;

export function startsLiteral(line: string): boolean {
  return START.test(line);
}

/** The lengths of the rows under one rule for where a row ends. */
class RowLengths {
  first: { line: number; length: number } | null = null;
  /** The first row of another length. */
  odd: { line: number; length: number; number: number } | null = null;
  count = 0;
  private current = { line: 0, length: 0 };

  get cellsInRow(): number {
    return this.current.length;
  }

  addCell(line: number): void {
    if (this.current.length++ === 0) this.current.line = line;
  }

  endRow(): void {
    const { current } = this;
    if (current.length === 0) return;
    this.count++;
    this.first ??= current;
    if (current.length !== this.first.length) this.odd ??= { ...current, number: this.count };
    this.current = { line: 0, length: 0 };
  }
}

/** Each inner list is a row. A lone list has MATLAB's rows: they end at a semicolon, or a line end with no comma. */
export class LiteralReader {
  readonly cells: CellStore;
  private readonly start: Place;
  private readonly ofSeveralLists = new RowLengths();
  private readonly ofLoneList = new RowLengths();
  private readonly value = new Float64Array(2);
  private firstLine: string | null = null;
  private depth = 0;
  private lists = 0;
  private isInInnerList = false;
  private hasPunctuation = false;
  private previous = '';

  constructor(
    private readonly place: Place,
    private readonly hints: TableHints,
  ) {
    this.start = { ...place };
    this.cells = new CellStore(place.name);
  }

  readLine(line: string): void {
    const text = this.firstLine === null ? line.replace(START, '') : line;
    this.firstLine ??= line;
    const list = this.firstLine.includes('array(') ? text.replace(CONSTRUCTOR_END, '') : text;
    for (const [token] of joinComplexParts(list).matchAll(TOKEN)) this.readToken(token);
    if (this.previous !== ',') this.ofLoneList.endRow();
  }

  end(): Table {
    const { cells, hints, start } = this;
    if (this.depth !== 0) throw this.malformed();
    const { first, odd } = this.lists > 1 ? this.ofSeveralLists : this.ofLoneList;
    if (!first) throw fileError(start, 'the list in brackets is empty. Give one number or more.');
    const isWrapped = this.isWrappedVector();
    if (odd && !isWrapped) throw raggedRow({ ...start, line: odd.line }, odd.length, first);
    return { kind: 'table', name: start.name, hints, cells, width: isWrapped ? cells.length : first.length };
  }

  private readToken(token: string): void {
    const { place, value } = this;
    if (token === '[') {
      this.depth++;
      if (this.isInInnerList && this.previous !== '[') throw this.malformed();
      this.isInInnerList = true;
    } else if (token === ']' || token === ';') {
      if (token === ']' && --this.depth < 0) throw this.malformed();
      if (token === ']' && this.isInInnerList) this.lists++;
      this.isInInnerList &&= token === ';';
      this.ofSeveralLists.endRow();
      this.ofLoneList.endRow();
    } else if (token === ',') {
      if (this.isInInnerList && '[,;'.includes(this.previous))
        throw emptyCell(place, this.ofSeveralLists.cellsInRow + 1);
    } else {
      if (!this.isInInnerList) throw this.malformed();
      this.cells.add(value, readCell(place, token, '.', value));
      this.ofSeveralLists.addCell(place.line);
      this.ofLoneList.addCell(place.line);
    }
    this.hasPunctuation ||= token === ',' || token === ';';
    this.previous = token;
  }

  /** Whether this is a long vector as NumPy prints it, and cannot be a matrix as MATLAB takes it. */
  private isWrappedVector(): boolean {
    const { first, odd, count } = this.ofLoneList;
    const line = this.firstLine ?? '';
    if (this.lists > 1 || this.hasPunctuation || !line.startsWith('[') || line.length < LEAST_WRAPPED_LINE)
      return false;
    return odd && first ? odd.number === count && odd.length < first.length : this.cells.length === this.hints.length;
  }

  private malformed(): Error {
    return fileError(this.start, 'the list in brackets is not closed, or has text after it. Correct it.');
  }
}

/** Makes one word of each complex number: MATLAB and Julia show 1 + 2i, and NumPy 1. +2.j. */
function joinComplexParts(line: string): string {
  if (!/[ij]/.test(line)) return line;
  const text = line.replace(/ ([+-]) (?=[\d.])/g, '$1');
  const joined = text.replace(PADDED_COMPLEX, '');
  // In MATLAB's [1 -2j 3], a space separates.
  const isNumpy = joined.split(/[\s[\]]+/).every((word) => word === '' || /\..*[+-].*\..*j$/.test(word));
  return isNumpy || line.includes(',') ? joined : text;
}
