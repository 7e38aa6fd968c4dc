/** A Matrix Market file: banner, size line and entries, with comments and blank lines anywhere. */
import { describe } from '../../errors.js';
import { decodeText } from '../bytes/encoding.js';
import { afterBreak, endOfLine, type LineReader } from '../bytes/lines.js';
import type { MatrixContents } from '../contents.js';
import type { Diversion } from '../entries.js';
import { fileError, type Place } from '../error.js';
import { isPadded, MAX_LINE_BYTES, paddingError } from '../limits.js';
import { getScanner } from '../scanner/scanner.js';
import { Body } from './body.js';
import { type Banner, EXAMPLE_BANNER, parseBanner, parseSizeLine, resemblesBanner, wordsOf } from './header.js';

const MAX_KEPT_COMMENTS = 1000;
const PERCENT = 37;

export class MatrixMarketReader implements LineReader<MatrixContents> {
  readonly place: Place;
  readonly maxLineBytes = MAX_LINE_BYTES;
  private banner: Banner | null = null;
  private body: Body | null = null;
  private readonly comments: string[] = [];
  private bytes = 0;

  constructor(
    name: string,
    private readonly divert?: Diversion,
  ) {
    this.place = { name, line: 1 };
  }

  read(block: Uint8Array): void {
    const scanner = getScanner();
    scanner.load(block);
    for (let at = 0; ; this.place.line++) {
      if (this.body) at = this.body.scan(scanner, at);
      if (at === block.length) break;
      const end = endOfLine(block, at);
      const isSpareComment =
        block[at] === PERCENT && this.banner && (this.body || this.comments.length === MAX_KEPT_COMMENTS);
      if (end > at && !isSpareComment) this.readLine(decodeText(block.subarray(at, end)));
      at = afterBreak(block, end);
    }
    this.bytes += block.length;
    const { body } = this;
    if (isPadded(this.bytes, body ? Math.min(body.count, body.header.entries) : 0)) {
      throw body && body.count > body.header.entries ? body.wrongCount('at least ') : paddingError(this.place.name);
    }
  }

  end(): MatrixContents {
    const { name } = this.place;
    if (!this.banner) throw fileError(name, `there is no banner. Start the file like "${EXAMPLE_BANNER}".`);
    if (!this.body) {
      const place = { name, line: this.place.line - 1 };
      throw fileError(place, 'the file ends before its size line. It was cut short: get it again.');
    }
    const { format, field, symmetry } = this.banner;
    const data = this.body.finish();
    return {
      kind: 'matrix',
      name,
      format: `Matrix Market ${format} ${field} ${symmetry}`,
      data,
      comments: this.comments,
    };
  }

  private readLine(line: string): void {
    // Ctrl-Z ends a file that DOS tools wrote.
    const words = line === '\x1a' ? [] : wordsOf(line);
    if (!this.banner && resemblesBanner(line)) {
      this.banner = parseBanner(this.place, line);
    } else if (words.length === 0) {
      if (!this.body) this.keepComment(line.trim());
    } else if (this.body) {
      this.body.readWords(words);
    } else if (this.banner) {
      this.body = new Body(this.place, parseSizeLine(this.place, this.banner, words), this.divert);
    } else {
      const remedy = `Start the file like "${EXAMPLE_BANNER}".`;
      throw fileError(this.place, `${describe(line.trim())} comes before any banner. ${remedy}`);
    }
  }

  private keepComment(line: string): void {
    if (line !== '' && this.comments.length < MAX_KEPT_COMMENTS) this.comments.push(line.replace(/^%+ ?/, ''));
  }
}
