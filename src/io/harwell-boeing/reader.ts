/** A Harwell-Boeing or Rutherford-Boeing file: compressed columns in fixed-width fields, then right-hand sides. */

import { describe } from '../../errors.js';
import type { Csr } from '../../sparse/csr.js';
import { counted } from '../../text.js';
import { forEachLine, type LineReader } from '../bytes/lines.js';
import type { Grid, MatrixContents } from '../contents.js';
import { DenseStore, grown, type Shape, SparseStore } from '../entries.js';
import { fileError, type Place } from '../error.js';
import { isPadded, MAX_LINE_BYTES, paddingError } from '../limits.js';
import { type FortranField, isFree, readField, splitFields, splitFree } from './fortran.js';
import { type Header, headerLength, parseHeader } from './header.js';

/** A run of numbers that starts on a new line. */
interface Section {
  readonly what: string;
  readonly length: number;
  readonly format: readonly FortranField[];
  take(value: number, position: number): void;
}

/** Names the sections of a file one after another, and returns what they held. */
type Plan<Result> = Generator<Section, Result, void>;

export class HarwellBoeingReader implements LineReader<MatrixContents> {
  readonly place: Place;
  readonly maxLineBytes = MAX_LINE_BYTES;
  private readonly headerLines: string[] = [];
  private plan: Plan<MatrixContents> | null = null;
  private section: Section | null = null;
  private contents: MatrixContents | null = null;
  private position = 0;
  private numbers = 0;
  private bytes = 0;
  /** Whether the latest line stopped within its last field. */
  private isShort = false;
  /** Whether the section's latest line had each field one character narrower than its format, as SciPy writes them. */
  private isNarrow = false;

  constructor(name: string) {
    this.place = { name, line: 1 };
  }

  read(block: Uint8Array): void {
    forEachLine(block, this.place, (line) => (this.plan ? this.readData(line) : this.readHeader(line)));
    this.bytes += block.length;
    // Guesses and solutions may follow the right-hand sides, and are not counted as numbers.
    if (isPadded(this.bytes, this.numbers)) throw paddingError(this.place.name);
  }

  end(isCut: boolean): MatrixContents {
    const { section, place } = this;
    if (this.contents && !(isCut && this.isShort)) return this.contents;
    const where = section
      ? `after ${this.position} of its ${section.length} ${section.what}`
      : this.contents
        ? 'within its last number'
        : 'in its header';
    throw fileError({ ...place, line: place.line - 1 }, `the file ends ${where}. It was cut short: get it again.`);
  }

  private readHeader(line: string): void {
    const lines = this.headerLines;
    if (lines.push(line) < headerLength(lines)) return;
    this.plan = readFile(this.place, lines[0], parseHeader(this.place.name, lines));
    this.nextSection(this.plan);
  }

  private readData(line: string): void {
    const { section, place, plan } = this;
    this.isShort = false;
    if (line.trim() === '' || line === '\x1a') return;
    if (!section || !plan) {
      if (this.headerLines.length > 4) return;
      throw fileError(place, `${describe(line)} follows the last entry that the header counts. Check its sizes.`);
    }
    const { format } = section;
    const left = section.length - this.position;
    const texts = isFree(format) ? splitFree(place, line, left) : this.splitFixed(line, format, left);
    texts.forEach((text, i) => {
      section.take(readField(place, text, format[i % format.length]), this.position++);
    });
    this.numbers += texts.length;
    if (this.position === section.length) this.nextSection(plan);
  }

  private splitFixed(line: string, format: readonly FortranField[], left: number): string[] {
    const count = Math.min(format.length, left);
    const missing = format[count - 1].end - line.length;
    this.isShort = missing > (this.isNarrow ? count : 0);
    this.isNarrow = missing === count && count < left;
    return splitFields(this.place, line, format, count);
  }

  private nextSection(plan: Plan<MatrixContents>): void {
    let step = plan.next();
    while (!step.done && step.value.length === 0) step = plan.next();
    this.position = 0;
    this.section = step.done ? null : step.value;
    if (step.done) this.contents = step.value;
  }
}

function* readFile(place: Place, title: string, header: Header): Plan<MatrixContents> {
  const data = yield* readCompressedColumns(place, header);
  const format = `Harwell-Boeing ${header.type}`;
  const comments = [title.trim().replace(/\s+/g, ' ')].filter(Boolean);
  const matrix: MatrixContents = { kind: 'matrix', name: place.name, format, data, comments, isSystem: true };
  if (!header.rightHandSides) return matrix;
  const { columns, entries, format: valueFormat } = header.rightHandSides;
  const shape = {
    ...header,
    columns,
    entries: entries ?? header.rows * columns,
    symmetry: 'general',
    valueFormat,
  } as const;
  const sides = yield* entries === null ? readFull(shape, valueFormat) : readCompressedColumns(place, shape);
  return { ...matrix, rightHandSides: () => ({ ...matrix, data: sides }) };
}

function* readCompressedColumns(place: Place, header: Header): Plan<Csr> {
  const { rows, columns, entries, valueFormat } = header;
  let pointers = new Int32Array(0);
  yield {
    what: 'column pointers',
    length: columns + 1,
    format: header.pointerFormat,
    take(pointer, j) {
      const least = j === columns ? entries + 1 : j === 0 ? 1 : pointers[j - 1];
      const most = j === 0 ? 1 : entries + 1;
      if (!Number.isInteger(pointer) || pointer < least || pointer > most) {
        const rule = `they must rise from 1 to ${entries + 1}, as the header says ${counted(entries, 'entry', 'entries')}`;
        throw fileError(place, `column pointer ${j + 1} is ${pointer}, but ${rule}. Correct one or the other.`);
      }
      if (j === pointers.length) pointers = grown(pointers, columns + 1);
      pointers[j] = pointer;
    },
  };

  const store = new SparseStore(place, header);
  let indices = new Int32Array(0);
  let column = 0;
  const add = (p: number, value: Float64Array) => {
    while (p + 1 >= pointers[column + 1]) column++;
    store.add(indices[p] - 1, column, value);
  };
  const one = Float64Array.of(1, 0);
  yield {
    what: 'row indices',
    length: entries,
    format: header.indexFormat,
    take(row, p) {
      if (!Number.isInteger(row) || row < 1 || row > rows) {
        throw fileError(place, `the row index ${row} is out of range: rows count from 1 to ${rows}. Check the header.`);
      }
      if (p === indices.length) indices = grown(indices, entries);
      indices[p] = row;
      if (!valueFormat) add(p, one);
    },
  };
  if (valueFormat) yield valueSection('values', entries, header.isComplex, valueFormat, add);
  return store.finish();
}

function* readFull(shape: Shape, format: readonly FortranField[]): Plan<Grid> {
  const store = new DenseStore(shape);
  yield valueSection('values of right-hand sides', shape.entries, shape.isComplex, format, (p, value) =>
    store.add(p % shape.rows, Math.floor(p / shape.rows), value),
  );
  return store.finish();
}

/** A complex value is two numbers in a row. */
function valueSection(
  what: string,
  count: number,
  isComplex: boolean,
  format: readonly FortranField[],
  add: (p: number, value: Float64Array) => void,
): Section {
  const parts = isComplex ? 2 : 1;
  const value = new Float64Array(2);
  const take = (number: number, position: number) => {
    value[position % parts] = number;
    if (position % parts === parts - 1) add(Math.floor(position / parts), value);
  };
  return { what, length: count * parts, format, take };
}
