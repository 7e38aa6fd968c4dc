/** The entries of a Matrix Market file. `scan` takes the usual lines at speed; `readWords` takes or explains the rest. */

import { describe } from '../../errors.js';
import type { Csr } from '../../sparse/csr.js';
import { counted } from '../../text.js';
import type { Grid } from '../contents.js';
import { DenseStore, type Diversion, type EntryStore, SparseStore } from '../entries.js';
import { fileError, type Place } from '../error.js';
import { numberIn, readNumber } from '../numbers.js';
import type { EntryLayout, Scanner } from '../scanner/scanner.js';
import type { Header } from './header.js';

export class Body {
  /** The lines of data so far, those past the declared number included. */
  count = 0;
  private readonly store: EntryStore;
  private readonly layout: EntryLayout;
  /** The 1-based position of the entry on this line, and its value. A pattern's stays 1. */
  private readonly index = Int32Array.of(1, 1);
  private readonly value = Float64Array.of(1, 0);
  private firstSurplusLine = 0;

  constructor(
    private readonly place: Place,
    readonly header: Header,
    divert?: Diversion,
  ) {
    const { object, format, field, symmetry, rows, columns } = header;
    this.store =
      format === 'array' && symmetry === 'general'
        ? new DenseStore(header)
        : new SparseStore(place, header, divert?.(header));
    const indexCount = format === 'array' ? 0 : object === 'vector' ? 1 : 2;
    const valueCount = field === 'pattern' ? 0 : field === 'complex' ? 2 : 1;
    this.layout = { indexCount, valueCount, rows, columns, isInteger: field.endsWith('integer') };
    if (format === 'array') this.index[0] = this.firstRowOf(1);
  }

  /** Reads lines from `start` while they are plain, valid entries. Returns the start of the first that is not. */
  scan(scanner: Scanner, start: number): number {
    for (let at = start; ; at = scanner.position) {
      const count = scanner.scanEntries(at, this.layout);
      if (count === 0) return at;
      if (!this.addAtOnce(scanner, count)) this.addOneByOne(scanner, count);
    }
  }

  readWords(words: readonly string[]): void {
    const { place } = this;
    const { indexCount, valueCount, isInteger } = this.layout;
    if (words.length !== indexCount + valueCount) throw this.wrongWordCount(words);
    for (let k = 0; k < indexCount; k++) this.index[k] = this.readIndex(k, words[k]);
    for (let k = 0; k < valueCount; k++) this.value[k] = readNumber(place, words[indexCount + k]);
    if (isInteger && !Number.isInteger(this.value[0])) {
      const cause = `${describe(words[indexCount])} is not a whole number, but the banner says integer.`;
      throw fileError(place, `${cause} Declare the field real.`);
    }
    this.addEntry();
  }

  finish(): Csr | Grid {
    if (this.count !== this.header.entries) throw this.wrongCount('');
    return this.store.finish();
  }

  wrongCount(bound: '' | 'at least '): Error {
    const { count, place } = this;
    const { entries, format, rows, columns, symmetry } = this.header;
    const array = format === 'array' ? ` (a ${symmetry} array, ${rows} by ${columns})` : '';
    const cause = `the size line says ${counted(entries, 'entry', 'entries')}${array}, but the file has ${bound}${count}.`;
    return count < entries
      ? fileError(
          { ...place, line: place.line - 1 },
          `${cause} If it was cut short, get it again; else correct the size line.`,
        )
      : fileError({ ...place, line: this.firstSurplusLine }, `${cause} Correct the size line, or remove the rest.`);
  }

  /** The common case, in which nothing is left to check or to mirror. */
  private addAtOnce(scanner: Scanner, count: number): boolean {
    const { store, header, layout } = this;
    const isPlain = header.symmetry === 'general' && layout.indexCount === 2 && layout.valueCount > 0;
    if (!isPlain || !(store instanceof SparseStore) || this.count + count > header.entries) return false;
    store.addAll(scanner, count);
    this.count += count;
    this.place.line += count;
    return true;
  }

  private addOneByOne({ rowIndices, columnIndices, re, im }: Scanner, count: number): void {
    const { index, value, place } = this;
    const { indexCount, valueCount } = this.layout;
    for (let k = 0; k < count; k++, place.line++) {
      if (indexCount > 0) index[0] = rowIndices[k] + 1;
      if (indexCount > 1) index[1] = columnIndices[k] + 1;
      if (valueCount > 0) value[0] = re[k];
      if (valueCount > 1) value[1] = im[k];
      this.addEntry();
    }
  }

  private addEntry(): void {
    const { index, value } = this;
    if (++this.count > this.header.entries) {
      this.firstSurplusLine ||= this.place.line;
    } else if (this.layout.indexCount > 0) {
      this.store.add(index[0] - 1, index[1] - 1, value);
    } else {
      this.addArrayValue();
    }
  }

  /** An array runs down its columns; of a triangle, as of any dense matrix, the zeros are not stored. */
  private addArrayValue(): void {
    const { index, value, header } = this;
    if (header.symmetry === 'general' || value[0] !== 0 || value[1] !== 0)
      this.store.add(index[0] - 1, index[1] - 1, value);
    if (++index[0] > header.rows) index[0] = this.firstRowOf(++index[1]);
  }

  private firstRowOf(column: number): number {
    const { symmetry } = this.header;
    return symmetry === 'general' ? 1 : symmetry === 'skew-symmetric' ? column + 1 : column;
  }

  private readIndex(k: number, word: string): number {
    const [what, size] = k === 0 ? ['row', this.header.rows] : ['column', this.header.columns];
    const index = numberIn(word);
    if (Number.isInteger(index) && index >= 1 && index <= size) return index;
    const fault =
      index === 0
        ? 'is 0, so the file looks 0-based. Matrix Market counts from 1: add 1 to every index.'
        : Number.isInteger(index)
          ? `${describe(word)} is out of range: the size line says ${counted(size, what)}. Correct one or the other.`
          : `${describe(word)} is not a whole number. Correct the line.`;
    throw fileError(this.place, `the ${what} index ${fault}`);
  }

  private wrongWordCount(words: readonly string[]): Error {
    const { field, format } = this.header;
    const values = field === 'complex' ? ['real', 'imaginary'] : ['value'];
    const layout = [...['row', 'column'].slice(0, this.layout.indexCount), ...values.slice(0, this.layout.valueCount)];
    const line = words.join(' ');
    const cause = `an entry of this ${field} ${format} file is "${layout.join(' ')}", but ${describe(line)} has`;
    const remedy = remedyFor(this.header, line, words.length - layout.length);
    return fileError(this.place, `${cause} ${counted(words.length, 'column')}. ${remedy}`);
  }
}

/** What to do about a line with `surplus` words too many, or too few. */
function remedyFor({ format, field }: Header, line: string, surplus: number): string {
  if (surplus < 0 && /[,;]/.test(line)) return 'Separate the numbers by spaces, and write no decimal comma.';
  if (surplus < 0) return 'Correct the line or the banner; if the file was cut short, get it again.';
  const layout = format === 'array' ? 'Put one entry on each line, column by column.' : 'Put one entry on each line.';
  if (surplus > 1 || field === 'complex') return layout;
  const guess =
    field === 'pattern' ? 'a value, declare the field real' : 'an imaginary part, declare the field complex';
  return `${layout} If the last number is ${guess}.`;
}
