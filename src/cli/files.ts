/** The files of one run. Name them all before reading any, so that a wrong path is refused ahead of long work. */

import { lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { KrylovError, messageIn } from '../errors.js';
import { checkWritable, type Progress as FileProgress } from '../io/node/files.js';
import { isStandardOutput } from '../io/node/output.js';
import { checkPath, codeOf, explain, STANDARD_STREAM } from '../io/node/paths.js';
import type { TableHints } from '../io/table/hints.js';
import { formatBytes } from '../text.js';
import type { Context } from './context.js';
import { findBundled, findBundledRightHandSide } from './installation.js';
import type { TableFlags } from './table-flags.js';
import { isClosedPipe } from './terminal/host.js';
import type { Printer } from './terminal/printer.js';
import { flagTerms } from './wording.js';

export interface Input {
  /** As the user typed it: the `file` of JSON output. */
  readonly argument: string;
  /** What to open. */
  readonly path: string;
  /** For people. */
  readonly label: string;
}

/** What the functions of io/ take to report their progress. */
interface Reporting {
  readonly onProgress: (progress: FileProgress) => void;
}

/** What they take to read a file. */
type ReadOptions = Reporting & TableHints;

export class Files {
  private readonly inputs: { input: Input; replaceableBy?: string }[] = [];
  /** Who has claimed each output, by its identity. */
  private readonly writers = new Map<string, string>();

  private readonly hints: TableHints;

  /** With `json`, standard output is taken. The other flags hold for every table that is read. */
  constructor(
    private readonly context: Context,
    { json = false, header, rowLabels, layout, base }: TableFlags & { json?: boolean } = {},
  ) {
    this.hints = { header, rowLabels, layout, base, warn: (warning) => context.warn(warning(flagTerms())) };
    if (json) this.writers.set(STANDARD_STREAM, '--json');
  }

  /** Where text for people goes: standard output, unless that carries data. */
  get summary(): Printer {
    return this.writers.has(STANDARD_STREAM) ? this.context.err : this.context.out;
  }

  /** A file, `-`, or the name of a bundled matrix. Only the output flag `replaceableBy` may write over it. */
  input(argument: string, replaceableBy?: string): Input {
    const input = argument === STANDARD_STREAM ? this.standardInput() : this.locate(argument);
    this.inputs.push({ input, replaceableBy });
    return input;
  }

  /** The right-hand side that a bundled matrix is built for, if it has one. */
  bundledRightHandSide(matrix: Input): Input | undefined {
    const path = findBundledRightHandSide(matrix.path);
    if (path === undefined) return undefined;
    const input = { argument: basename(path, '.mtx'), path, label: `${basename(path)} (bundled)` };
    this.inputs.push({ input });
    return input;
  }

  /** Checks the outputs, given by flag, against the file system, the inputs and each other. Call it after `input`. */
  async outputs(paths: Readonly<Record<string, string | undefined>>): Promise<void> {
    for (const [flag, path] of Object.entries(paths)) {
      if (path === undefined) continue;
      await checkWritable(path);
      const identity = isStandardOutput(path) ? STANDARD_STREAM : identityOf(path);
      if (identity === null) continue;
      const rival = this.writers.get(identity);
      if (rival) {
        const place = identity === STANDARD_STREAM ? 'standard output' : path;
        throw new KrylovError(`${rival} and ${flag} would both write to ${place}. Give ${flag} a file of its own.`);
      }
      this.writers.set(identity, flag);
      this.protectInputs(flag, path, identity);
    }
  }

  /** Reads with progress and under the flags for tables, as in `files.read(input, readSystem)`. */
  async read<Result>(input: Input, read: (path: string, options: ReadOptions) => Promise<Result>): Promise<Result> {
    const isKeyboard = input.path === STANDARD_STREAM && this.context.host.stdin.isTerminal;
    if (isKeyboard) this.context.note('Reading from the keyboard. End with Ctrl-D on a line of its own.');
    const reporting = isKeyboard ? { onProgress: () => {} } : this.reporting(`Reading ${input.label}`);
    try {
      return await read(input.path, { ...this.hints, ...reporting });
    } catch (error) {
      throw error instanceof KrylovError ? new KrylovError(messageIn(flagTerms(), error), { cause: error }) : error;
    }
  }

  /** Writes with progress. A reader that has had enough of a pipe, such as `head`, is no error. */
  async write(path: string, write: (path: string, reporting: Reporting) => Promise<void>): Promise<void> {
    this.context.progress.clear();
    try {
      await write(path, isStandardOutput(path) ? { onProgress: () => {} } : this.reporting(`Writing ${path}`));
    } catch (error) {
      if (!isClosedPipe(error)) throw error;
    }
  }

  reporting(activity: string): Reporting {
    const amount = ({ bytes, fraction }: FileProgress) =>
      fraction === null ? formatBytes(bytes) : `${Math.floor(100 * fraction)}%`;
    return { onProgress: (progress) => this.context.progress.update(() => `${activity}: ${amount(progress)}`) };
  }

  private standardInput(): Input {
    if (this.inputs.some(({ input }) => input.path === STANDARD_STREAM)) {
      throw new KrylovError('"-" is given twice, but standard input can be read only once. Put one input in a file.');
    }
    return { argument: STANDARD_STREAM, path: STANDARD_STREAM, label: 'standard input' };
  }

  private locate(argument: string): Input {
    if (argument === '') throw new KrylovError('The name of an input file is empty. Check the command.');
    try {
      lstatSync(checkPath(argument));
      return { argument, path: argument, label: argument };
    } catch (error) {
      const bundled = codeOf(error) === 'ENOENT' ? findBundled(argument) : undefined;
      if (bundled === undefined) throw explain(argument, 'read', error);
      this.context.note(`There is no file ${argument} here, so the bundled ${basename(bundled)} is used.`);
      return { argument, path: bundled, label: `${basename(bundled)} (bundled)` };
    }
  }

  private protectInputs(flag: string, path: string, identity: string): void {
    for (const { input, replaceableBy } of this.inputs) {
      if (identityOf(input.path === STANDARD_STREAM ? '/dev/stdin' : input.path) !== identity) continue;
      if (replaceableBy !== flag) {
        throw new KrylovError(`${flag} ${path} would overwrite the input, ${input.label}. Choose another name.`);
      }
      this.context.note(`${path} is both read and written: the result will replace it.`);
    }
  }
}

/** An output path for people. */
export function outputLabel(path: string): string {
  return isStandardOutput(path) ? 'standard output' : path;
}

/** The same for every path to one file, links included. Null for a device or a pipe, which holds nothing to lose. */
function identityOf(path: string): string | null {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!stats) return join(realpathSync(dirname(path)), basename(path));
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : null;
  } catch {
    // Reading or writing the file will report the fault.
    return null;
  }
}
