/** A file that Octave's `save` wrote in its text format: any number of variables, each starting with "# name:". */
import { describe } from '../../errors.js';
import { decodeText } from '../bytes/encoding.js';
import { afterBreak, endOfLine, forEachLine, type LineReader } from '../bytes/lines.js';
import type { MatrixContents } from '../contents.js';
import { fileError, type Place } from '../error.js';
import { isPadded, MAX_TABLE_LINE_BYTES, paddingError } from '../limits.js';
import { Preamble } from '../table/lines.js';
import { Variable } from './variable.js';

const KEYWORD = /^# (\w+): *(.*?)\s*$/;
const HASH = 35;
const MAX_VARIABLES = 1000;
const MOST_NAMED = 8;

export function isOctaveText(lines: readonly string[]): boolean {
  const filled = lines.filter((line) => line.trim() !== '');
  return filled.some((line, i) => line.startsWith('# name: ') && filled[i + 1]?.startsWith('# type: '));
}

export class OctaveReader implements LineReader<MatrixContents> {
  readonly place: Place;
  readonly maxLineBytes = MAX_TABLE_LINE_BYTES;
  private readonly preamble = new Preamble(false);
  private readonly variables: Variable[] = [];
  private current: Variable | null = null;
  /** How many of the variables to come are fields of a struct, or captured by a function. */
  private nested = 0;
  /** What is left of a string, whose lines may look like anything. */
  private stringBytes = 0;
  private bytes = 0;
  private finishedCells = 0;

  constructor(name: string) {
    this.place = { name, line: 1 };
  }

  read(block: Uint8Array): void {
    const { place } = this;
    for (let at = 0; at < block.length; ) {
      if (this.stringBytes > 0 || block[at] === HASH) {
        const end = endOfLine(block, at);
        if (this.stringBytes > 0) this.stringBytes -= end - at + 1;
        else this.readKeyword(decodeText(block.subarray(at, end)));
        at = afterBreak(block, end);
        place.line++;
      } else {
        const values = block.subarray(at, nextComment(block, at));
        if (this.current) this.current.read(values, place);
        else forEachLine(values, place, (line) => this.readTitle(line));
        at += values.length;
      }
    }
    this.bytes += block.length;
    if (isPadded(this.bytes, this.finishedCells + (this.current?.cellCount ?? 0))) throw paddingError(place.name);
  }

  /** The only array in the file, or the system of those that are called A and b. */
  end(): MatrixContents {
    const numeric = this.variables.filter(({ storage }) => storage !== undefined);
    const arrays = numeric.filter(({ storage, name }) => storage !== 'scalar' || name === 'A' || name === 'b');
    const candidates = arrays.length > 0 ? arrays : numeric;
    if (candidates.length === 1) return this.contentsOf(candidates[0], candidates);
    const named = (name: string) => {
      const [variable, twin] = candidates.filter((candidate) => candidate.name === name);
      if (variable && !twin) return this.contentsOf(variable, candidates);
      throw this.noChoice(candidates);
    };
    return { ...named('A'), isSystem: true, rightHandSides: () => named('b') };
  }

  private readKeyword(line: string): void {
    const [, keyword, value] = KEYWORD.exec(line) ?? [];
    const { current } = this;
    if (keyword === 'name') this.startVariable(value);
    else if (keyword !== 'length') current?.keywords.set(keyword, value);
    else if (current?.type.endsWith('string')) this.stringBytes = Number(value);
    else this.nested += Number(value);
  }

  private startVariable(name: string): void {
    this.finishedCells += this.current?.cellCount ?? 0;
    this.current = new Variable(name, this.place);
    if (name === '<cell-element>') return;
    if (this.nested > 0) this.nested--;
    else if (this.variables.push(this.current) > MAX_VARIABLES) throw this.noChoice(this.variables);
  }

  private readTitle(line: string): void {
    if (this.preamble.takes(this.place, line)) return;
    throw fileError(this.place, `${describe(line)} comes before the first Octave variable. Remove it.`);
  }

  private contentsOf(variable: Variable, among: readonly Variable[]): MatrixContents {
    return {
      kind: 'matrix',
      name: this.place.name,
      format: `Octave text, ${variable.type} ${variable.name}`,
      data: variable.finish(),
      comments: [],
      variables: among.map(({ name }) => name),
    };
  }

  private noChoice(candidates: readonly Variable[]): Error {
    if (candidates.length > 0)
      return severalVariables(
        this.place.name,
        candidates.map(({ name }) => name),
      );
    const found = listOf(this.variables.map(({ name, type }) => `${name}: ${type}`));
    return fileError(this.place.name, `it holds no Octave matrix (${found}). Save one, as in: save A.txt A`);
  }
}

export function severalVariables(name: string, variables: readonly string[]): Error {
  const remedy = 'Save each in a file of its own, or save a system as A and b.';
  return fileError(name, `it holds several Octave variables (${listOf(variables)}). ${remedy}`);
}

function listOf(names: readonly string[]): string {
  return names.slice(0, MOST_NAMED).map(describe).join(', ') + (names.length > MOST_NAMED ? ', …' : '');
}

/** The start of the next line that starts with #, or the end of the block. */
function nextComment(block: Uint8Array, start: number): number {
  let at = block.indexOf(HASH, start);
  while (at >= 0 && endOfLine(block, at - 1) >= at) at = block.indexOf(HASH, endOfLine(block, at));
  return at < 0 ? block.length : at;
}
