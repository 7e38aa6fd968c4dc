/** Matrices, vectors and text to files. The path '-' is standard output; a name that ends in .gz is compressed. */
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { checkFunction, checkOptions } from '../../arguments.js';
import type { Vector } from '../../sparse/vector.js';
import { type FormatOptions, formatColumns, formatInPieces, type MatrixOrVector, type Pieces } from '../format.js';
import { formatCsv, formatJson } from '../format-table.js';
import type { Progress } from './input.js';
import { writeAtomically } from './output.js';
import { checkPath, type Path } from './paths.js';

/** Options of {@link writeMatrixMarket}. */
export interface WriteOptions extends FormatOptions {
  /** Called after each piece of the file. If it throws, writing stops with that error, and the old file stays. */
  onProgress?: (progress: Progress) => void;
}

/**
 * Writes the text of `formatMatrixMarket` to a file, piece by piece, and with gzip if its name ends in `.gz`.
 * A write that fails or is interrupted leaves the old file whole. The path `'-'` is standard output.
 *
 * @example
 * await writeMatrixMarket('x.mtx', [1, 2], { comment: 'The solution' });
 */
export async function writeMatrixMarket(
  path: Path,
  matrixOrVector: MatrixOrVector,
  options: WriteOptions = {},
): Promise<void> {
  checkOptions('writeMatrixMarket', options, ['comment', 'symmetry', 'onProgress']);
  if (options.onProgress !== undefined) checkFunction('onProgress', options.onProgress);
  await writePieces(checkPath(path), formatInPieces(matrixOrVector, options), options.onProgress);
}

export const COLUMN_FORMATS = ['mtx', 'csv', 'json'] as const;
export type ColumnFormat = (typeof COLUMN_FORMATS)[number];

/** Vectors of one length, as the columns of an array. Only Matrix Market has a place for the comment. */
export async function writeColumns(
  path: Path,
  columns: readonly Vector[],
  { format = 'mtx', comment, onProgress }: Omit<WriteOptions, 'symmetry'> & { format?: ColumnFormat } = {},
): Promise<void> {
  const pieces =
    format === 'mtx' ? formatColumns(columns, comment) : { csv: formatCsv, json: formatJson }[format](columns);
  await writePieces(checkPath(path), pieces, onProgress);
}

export async function writeText(path: Path, text: string): Promise<void> {
  await writePieces(checkPath(path), [{ text, done: 1 }]);
}

function writePieces(path: string, pieces: Pieces, onProgress?: WriteOptions['onProgress']): Promise<void> {
  // A gzip file may be a series of members, so each piece is packed alone.
  const encode = /\.gz$/i.test(path) ? promisify(gzip) : (text: string) => Buffer.from(text);
  return writeAtomically(path, async (write) => {
    let bytes = 0;
    for (const { text, done } of pieces) {
      const data = await encode(text);
      await write(data);
      bytes += data.length;
      onProgress?.({ bytes, fraction: done });
    }
  });
}
