/** The header of Harwell-Boeing and Rutherford-Boeing files (Duff, Grimes and Lewis, 1992 and 1997). */
import { describe } from '../../errors.js';
import { checkSquare, type Shape, type Symmetry } from '../entries.js';
import { fileError, type Place } from '../error.js';
import { checkSize } from '../limits.js';
import { readCount } from '../numbers.js';
import { type FortranField, parseFormat } from './fortran.js';

const SYMMETRY_LETTERS: Record<string, Symmetry> = { S: 'symmetric', Z: 'skew-symmetric', H: 'hermitian' };

export interface Header extends Shape {
  /** Such as RUA: real, unsymmetric, assembled. */
  readonly type: string;
  readonly pointerFormat: readonly FortranField[];
  readonly indexFormat: readonly FortranField[];
  /** Null for a pattern. */
  readonly valueFormat: readonly FortranField[] | null;
  readonly rightHandSides: RightHandSideHeader | null;
}

export interface RightHandSideHeader {
  readonly columns: number;
  /** The number of entries if they are stored as the matrix is; null if they are full. */
  readonly entries: number | null;
  readonly format: readonly FortranField[];
}

/** After a title come the counts of lines, the type with the sizes, and the formats. */
export function isHarwellBoeing(lines: readonly string[]): boolean {
  const [, counts = '', sizes = '', formats = ''] = lines;
  return /^\s*\d[\d\s]*$/.test(counts) && /^\s*[a-z]{3}\s+-?\d/i.test(sizes) && /^\s*\(/.test(formats);
}

/** Five lines if the second counts lines of right-hand sides, else four. */
export function headerLength(lines: readonly string[]): number {
  return Number(lines[1]?.trim().split(/\s+/)[4]) > 0 ? 5 : 4;
}

export function parseHeader(name: string, lines: readonly string[]): Header {
  const [place, formatPlace] = [3, 4].map((line) => ({ name, line }));
  const [word, ...sizes] = lines[2].trim().split(/\s+/);
  const type = checkType(place, word.toUpperCase());
  const [rows, columns, entries] = ['rows', 'columns', 'entries'].map((what, i) =>
    readCount(place, `the number of ${what}`, sizes[i] ?? ''),
  );
  const shape = {
    rows,
    columns,
    entries,
    isComplex: type[0] === 'C',
    symmetry: SYMMETRY_LETTERS[type[1]] ?? 'general',
  };
  checkSize(place, rows, columns, entries);
  checkSquare(place, shape);
  const formats = lines[3].match(/\((?:[^()]|\([^()]*\))*\)/g) ?? [];
  const format = (i: number) => parseFormat(formatPlace, formats[i] ?? '');
  const isPattern = type[0] === 'P';
  return {
    ...shape,
    type,
    pointerFormat: format(0),
    indexFormat: format(1),
    valueFormat: isPattern ? null : format(2),
    rightHandSides:
      lines.length > 4
        ? parseRightHandSides({ name, line: 5 }, lines[4], rows, format(isPattern ? formats.length - 1 : 3))
        : null,
  };
}

function checkType(place: Place, type: string): string {
  if (/^[RCIP][SUHZR]A$/.test(type)) return type;
  const fault = /^[RCIPQ][SUHZR]E$/.test(type)
    ? 'is an elemental matrix, a list of finite elements. Assemble it, or get its Matrix Market version.'
    : type[0] === 'Q'
      ? 'has its values in another file. Get its Matrix Market version.'
      : 'is not known. It is R, C, I or P, then U, R, S, H or Z, then A.';
  throw fileError(place, `the type ${describe(type)} ${fault}`);
}

function parseRightHandSides(place: Place, line: string, rows: number, format: FortranField[]): RightHandSideHeader {
  const parts = /^\s*([FM])[A-Z ]{0,2}\s*(\d+)(?:\s+(\d+))?/i.exec(line);
  if (!parts) {
    const cause = `line 2 counts right-hand sides, so this line must give their type, F or M, and number, but is ${describe(line)}.`;
    throw fileError(place, `${cause} Correct one or the other.`);
  }
  const columns = Number(parts[2]);
  const entries = parts[1].toUpperCase() === 'M' ? Number(parts[3] ?? 0) : null;
  checkSize(place, rows, columns, entries ?? rows * columns);
  return { columns, entries, format };
}
