/** The format in which -o writes. A flag chooses it, never the name of the file. */
import { extname } from 'node:path';
import type { Option } from 'commander';
import { KrylovError } from '../errors.js';
import { COLUMN_FORMATS, type ColumnFormat } from '../io/node/write.js';
import type { Context } from './context.js';
import { choiceOption } from './options.js';

export interface OutputFlags {
  output?: string;
  format?: ColumnFormat;
}

const FORMAT_NAMES: Readonly<Record<string, string>> = {
  mtx: 'Matrix Market',
  mm: 'Matrix Market',
  csv: 'CSV',
  json: 'JSON',
  tsv: 'a table with tabs',
  npy: "NumPy's format",
  npz: "NumPy's format",
  mat: "MATLAB's format",
  h5: 'HDF5',
  hdf5: 'HDF5',
  xls: 'a workbook',
  xlsx: 'a workbook',
  ods: 'a workbook',
  parquet: 'Parquet',
  rb: 'Rutherford-Boeing',
  rua: 'Harwell-Boeing',
};

export function formatOption(): Option {
  return choiceOption('--format <format>', 'what -o writes (default: mtx)', COLUMN_FORMATS);
}

/** For a command that has --format. */
export function checkOutputFormat(context: Context, { output, format }: OutputFlags): void {
  if (output === undefined && format !== undefined) {
    throw new KrylovError('--format is the format of -o, so it needs -o FILE, or -o - for standard output.');
  }
  noteMisleadingName(context, output, format, COLUMN_FORMATS);
}

/** Says so if the extension of `path` is that of another format. `choices` are those that --format has. */
export function noteMisleadingName(
  context: Context,
  path = '',
  format: ColumnFormat = 'mtx',
  choices: readonly string[] = [],
): void {
  const extension = extname(path.replace(/\.gz$/i, '')).slice(1).toLowerCase();
  if (!Object.hasOwn(FORMAT_NAMES, extension) || FORMAT_NAMES[extension] === FORMAT_NAMES[format]) return;
  const [written, suggested] = [FORMAT_NAMES[format], FORMAT_NAMES[extension]];
  const others = choices.length > 0 ? ` --format offers ${choices.join(', ')}.` : '';
  const remedy = choices.includes(extension) ? ` For that, give --format ${extension}.` : others;
  context.note(`${path} is written as ${written}, though its name suggests ${suggested}.${remedy}`);
}
