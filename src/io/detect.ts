/** Tells formats apart by content, never by a file's name, and chains the readers that a file needs. */
import { describe } from '../errors.js';
import { readArchive } from './archive.js';
import { decodeText, transcode, wideEncodingOf } from './bytes/encoding.js';
import { gunzip, isGzip } from './bytes/gzip.js';
import { splitLines } from './bytes/lines.js';
import { describeForeignFile, describeForeignText } from './bytes/signatures.js';
import { lookAhead, type Sink } from './bytes/sink.js';
import { isTar, TAR_BLOCK } from './bytes/tar.js';
import type { Contents, MatrixContents } from './contents.js';
import type { Diversion } from './entries.js';
import { fileError } from './error.js';
import { isHarwellBoeing } from './harwell-boeing/header.js';
import { HarwellBoeingReader } from './harwell-boeing/reader.js';
import { MAX_NESTING, withMemory } from './limits.js';
import { EXAMPLE_BANNER, resemblesBanner } from './matrix-market/header.js';
import { MatrixMarketReader } from './matrix-market/reader.js';
import { isOctaveText, OctaveReader } from './octave/reader.js';
import type { TableHints } from './table/hints.js';
import { TableReader } from './table/reader.js';

const TEXT_HEAD_BYTES = 2 ** 13;

/** What to do with text that is in no matrix format, given its name and its first lines. */
type PlainText<Result> = (name: string, lines: readonly string[]) => Sink<Result>;

export interface ReadHints extends TableHints {
  /** Applies to a Matrix Market file outside an archive. */
  readonly divert?: Diversion;
}

/** A reader of any file in a format that is made for matrices. */
export function openMatrix(name: string): Sink<MatrixContents> {
  return guardMemory(name, openBytes(name, refusePlainText, 0));
}

/** A reader of any file that holds a matrix or a table, from which `layers` of gzip have been taken already. */
export function openMatrixOrTable(name: string, hints: ReadHints = {}, layers = 0): Sink<Contents> {
  const openTable: PlainText<Contents> = (table, lines) =>
    splitLines<Contents>(isOctaveText(lines) ? new OctaveReader(table) : new TableReader(table, hints));
  return guardMemory(name, openBytes(name, openTable, layers, hints.divert));
}

function openBytes<Other>(
  name: string,
  plain: PlainText<Other>,
  depth: number,
  divert?: Diversion,
): Sink<MatrixContents | Other> {
  return lookAhead<MatrixContents | Other>(TAR_BLOCK, (head) => {
    if (depth > MAX_NESTING)
      throw fileError(name, `it is packed more than ${MAX_NESTING} times over. Unpack it first.`);
    if (isGzip(head)) return gunzip(name, openBytes(name, plain, depth + 1, divert));
    if (isTar(head)) return readArchive(name, (member) => openBytes(member, refusePlainText, depth + 1));
    const foreign = describeForeignFile(head);
    if (foreign) throw fileError(name, `this is ${foreign}`);
    const encoding = wideEncodingOf(head);
    return encoding ? transcode(encoding, openText(name, plain, divert)) : openText(name, plain, divert);
  });
}

function openText<Other>(name: string, plain: PlainText<Other>, divert?: Diversion): Sink<MatrixContents | Other> {
  return lookAhead<MatrixContents | Other>(TEXT_HEAD_BYTES, (head) => {
    const text = decodeText(head);
    const lines = text.split(/\r\n?|\n/);
    if (isHarwellBoeing(lines)) return splitLines(new HarwellBoeingReader(name));
    const foreign = describeForeignText(text);
    if (foreign && !resemblesBanner(lines[0])) throw fileError(name, `this is ${foreign}`);
    if (lines.some(resemblesBanner)) return splitLines(new MatrixMarketReader(name, divert));
    if (head.length < TEXT_HEAD_BYTES && text.trim() === '')
      throw fileError(name, 'it is empty. Check how it was made.');
    return plain(name, lines);
  });
}

function refusePlainText(name: string, lines: readonly string[]): Sink<MatrixContents> {
  const filled = lines.map((line) => line.trim()).filter((line) => line !== '');
  // A banner may yet follow, after a long comment.
  if (filled.every((line) => line.startsWith('%'))) return splitLines(new MatrixMarketReader(name));
  const isPath = lines.length === 1 && /\.(mtx|gz|rb|[rc][su]a)$/i.test(lines[0]);
  const remedy = isPath
    ? 'That looks like a path: pass the contents of the file, or use readMatrix from krylov-ts/node.'
    : `If it lists entries, put a banner such as "${EXAMPLE_BANNER}" and a line "rows columns entries" first. ` +
      'parseMatrix reads tables as they are, outside an archive.';
  const cause = `there is no Matrix Market banner or Harwell-Boeing header; the text starts ${describe(filled[0])}.`;
  throw fileError({ name, line: lines.findIndex((line) => line.trim() !== '') + 1 }, `${cause} ${remedy}`);
}

function guardMemory<Result>(name: string, sink: Sink<Result>): Sink<Result> {
  return { write: (chunk) => withMemory(name, () => sink.write(chunk)), end: () => withMemory(name, () => sink.end()) };
}
