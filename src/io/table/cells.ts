/** The cells of a line of a table, and the number in a cell. */
import { describe } from '../../errors.js';
import { fileError, type Place } from '../error.js';
import { NOT_A_NUMBER, numberIn, readNumber, UNSIGNED } from '../numbers.js';

/** A space stands for any run of white space. */
export type Separator = ',' | ';' | '\t' | ' ' | '|';

export type DecimalMark = '.' | ',';

/** 1+2i of MATLAB, R and spreadsheets; (1+2j) of NumPy, and the (1+-2j) of its older versions; 2i alone. */
const COMPLEX = /* @__PURE__ */ new RegExp(`^(?:([+-]?${UNSIGNED}) ?(?=[+-]))?\\+?([+-]?) ?(${UNSIGNED})(?:[ij]|im)$`);
/** (1,2) of Octave, Fortran and C++. */
const PAIR = /* @__PURE__ */ new RegExp(`\\( *([+-]?${UNSIGNED}) *, *([+-]?${UNSIGNED}) *\\)`, 'g');

/** The line in plain characters, without a comment at its end, and with each pair (re,im) as one word. */
export function bare(line: string): string {
  const text = line.replace(/[\uff01-\uff5e\u3000]/g, (fullWidth) => fullWidth.normalize('NFKC'));
  return /[#%(]/.test(text) ? text.replace(/\s[#%] .*/, '').replace(PAIR, '$1+$2i') : text;
}

/** The cells of `line`, unquoted and trimmed, without the empty ones at its end. */
export function splitCells(line: string, separator: Separator): string[] {
  const cells = line.includes('"') ? splitQuoted(line, separator) : splitPlain(line, separator);
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

function splitPlain(line: string, separator: Separator): string[] {
  if (separator !== ' ') return line.split(separator).map((cell) => cell.trim());
  // MATLAB and Julia show a complex number as 1 + 2i.
  const text = line.trim();
  return (text.includes('i') ? text.replace(/ ([+-]) (?=[\d.])/g, '$1') : text).split(/[ \t]+/);
}

function splitQuoted(line: string, separator: Separator): string[] {
  const cells = [''];
  (separator === ' ' ? line.trim() : line).split('"').forEach((part, i) => {
    const [first, ...others] = i % 2 === 1 ? [part] : part.split(separator === ' ' ? /[ \t]+/ : separator);
    cells[cells.length - 1] += first;
    for (const other of others) cells.push(other);
  });
  return cells.map((cell) => cell.trim());
}

/** Fortran's overflowed field, the marks for a missing value, and a complex number that is not finite. */
const PLACEHOLDER = /^(?:\*{2,}|[-–?.]|\(?[+-]?(?:nan|inf)(?:[+-].*[ij])?\)?)$/i;

/** Whether `cell` is meant as one number or more, even faulty ones. A heading is not. */
export function resemblesNumber(cell: string): boolean {
  const isStandIn = (word: string) => NOT_A_NUMBER.test(word) || PLACEHOLDER.test(word);
  return /^\P{L}{0,4}\p{Nd}/u.test(cell) || cell.split(/ +/, 20).every(isStandIn);
}

/** Whether `cell` is a name or a date, and neither a number nor the mark of a missing one. */
export function isText(cell: string): boolean {
  if (NOT_A_NUMBER.test(cell) || PLACEHOLDER.test(cell)) return false;
  const text = cell.replaceAll(',', '.');
  return Number.isNaN(numberIn(text)) && !complexParts(text);
}

const complexParts = (text: string) => COMPLEX.exec(text.replace(/^\((.*)\)$/, '$1'));

/** Reads `cell` into `value`, as its real and imaginary parts. Returns whether it was written as a complex number. */
export function readCell(place: Place, cell: string, decimal: DecimalMark, value: Float64Array): boolean {
  if (decimal === ',' && cell.includes('.')) {
    const cause = `${describe(cell)} has a point, but the table has decimal commas.`;
    throw fileError(place, `${cause} Save it with one kind of decimal mark and no thousands separators.`);
  }
  const text = decimal === ',' ? cell.replaceAll(',', '.') : cell;
  value[0] = numberIn(text);
  value[1] = 0;
  if (Number.isFinite(value[0])) return false;
  const parts = complexParts(text);
  value[0] = readNumber(place, parts ? (parts[1] ?? '0') : cell);
  if (parts) value[1] = readNumber(place, parts[2] + parts[3]);
  return true;
}
