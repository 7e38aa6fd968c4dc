/**
 * A table of numbers, as spreadsheets, NumPy, pandas, R, MATLAB and Octave save them, and as people type them.
 * Only its first rows are held as text, to find its form; from there on it is streamed.
 */
import { describe } from '../../errors.js';
import { decodeText } from '../bytes/encoding.js';
import { afterBreak, endOfLine, type LineReader } from '../bytes/lines.js';
import { fileError, type Place } from '../error.js';
import { isPadded, MAX_TABLE_LINE_BYTES, paddingError } from '../limits.js';
import { TableBody } from './body.js';
import { ComplexLiteralReader, startsComplexLiteral } from './complex-literal.js';
import { hasLoneComma } from './dialect.js';
import type { TableHints } from './hints.js';
import { Preamble, type Row, rowTextOf } from './lines.js';
import { LiteralReader, startsLiteral } from './literal.js';
import type { Table } from './table.js';
import { readTop, type Top } from './top.js';

const SAMPLE_ROWS = 256;
const SAMPLE_BYTES = 2 ** 20;
/** While every row is like "1,5", the sample grows up to this. */
const MOST_DOUBTFUL_ROWS = 2 ** 20;

export class TableReader implements LineReader<Table> {
  readonly place: Place;
  readonly maxLineBytes = MAX_TABLE_LINE_BYTES;
  private readonly preamble: Preamble;
  private sample: Row[] = [];
  private sampleBytes = 0;
  private hasOnlyLoneCommas = true;
  private literal: LiteralReader | ComplexLiteralReader | null = null;
  private started: { top: Omit<Top, 'rows'>; firstRow: Row; body: TableBody } | null = null;
  private bytes = 0;

  constructor(
    name: string,
    private readonly hints: TableHints,
  ) {
    this.place = { name, line: 1 };
    this.preamble = new Preamble(hints.rowLabels === true);
  }

  read(block: Uint8Array): void {
    let at = 0;
    for (; at < block.length && !this.started; this.place.line++) {
      const end = endOfLine(block, at);
      if (end > at) this.readLine(decodeText(block.subarray(at, end)));
      at = afterBreak(block, end);
    }
    this.started?.body.read(block.subarray(at), this.place);
    this.bytes += block.length;
    const cells = (this.started?.body ?? this.literal)?.cells.length ?? this.sampleBytes;
    if (isPadded(this.bytes, cells)) throw paddingError(this.place.name);
  }

  end(): Table {
    if (this.literal) return this.literal.end();
    const { top, firstRow, body } = this.started ?? this.start();
    const { name } = this.place;
    const { cells, form } = body;
    const decimal = body.decimals.finish();
    return { kind: 'table', name, hints: this.hints, cells, width: form.width, top: { ...top, firstRow, decimal } };
  }

  private readLine(line: string): void {
    const { place, sample } = this;
    if (sample.length === 0 && startsLiteral(line)) this.literal ??= new LiteralReader(place, this.hints);
    if (sample.length === 0 && startsComplexLiteral(line)) this.literal ??= new ComplexLiteralReader(place, this.hints);
    if (!this.literal && sample.length === 0 && this.preamble.takes(place, line)) return;
    const text = rowTextOf(place, line);
    if (this.literal) this.literal.readLine(text ?? (/^[\s,;]*$/.test(line) ? line : ''));
    else if (text !== null) this.addToSample({ line: place.line, text });
  }

  private addToSample(row: Row): void {
    const count = this.sample.push(row);
    this.sampleBytes += row.text.length;
    this.hasOnlyLoneCommas &&= hasLoneComma(row.text);
    const isEnough = this.hasOnlyLoneCommas
      ? count >= MOST_DOUBTFUL_ROWS
      : count >= SAMPLE_ROWS || (count > 1 && this.sampleBytes >= SAMPLE_BYTES);
    if (isEnough) this.start();
  }

  private start(): NonNullable<TableReader['started']> {
    const { name } = this.place;
    const { headings, comment, declared } = this.preamble;
    if (this.sample.length === 0) {
      const start = headings.length > 0 ? `; the text starts ${describe(headings[0].text)}` : '';
      throw fileError(name, `there are no numbers${start}. Give a table of numbers, or a Matrix Market file.`);
    }
    const { rows, ...top } = readTop({
      ...this.hints,
      name,
      rows: this.sample,
      heading: headings.at(-1),
      comment,
      declared,
    });
    const body = new TableBody(name, top.form);
    for (const { line, text } of rows) body.readRow(line, text);
    this.sample = [];
    this.started = { top, firstRow: rows[0], body };
    return this.started;
  }
}
