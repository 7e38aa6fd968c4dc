/** Fortran's formatted input, as far as Harwell-Boeing files use it. */

import { describe } from '../../errors.js';
import { counted } from '../../text.js';
import { fileError, type Place } from '../error.js';
import { readNumber } from '../numbers.js';

/** One number's place on a line, and how to read it. Under a width of 0, as in I0, `end` is `start`. */
export interface FortranField {
  readonly start: number;
  readonly end: number;
  /** The digits that lie after the decimal point when the text has none: the d of Ew.d. */
  readonly decimals: number;
  /** The k of kP: a number with no exponent is divided by 10^k. */
  readonly scale: number;
}

const MAX_FORMAT_LENGTH = 2000;
/** Edits of signs, blanks and rounding, which matter only to the writer. */
const IDLE_EDIT = /^(?:S[SP]?|B[NZ]|R[UDZNCP]|DP)$/;
const FREE_FIELD: FortranField = { start: 0, end: 0, decimals: 0, scale: 0 };

/** Whether the numbers have no fixed places, but are as wide as each needs. */
export function isFree(fields: readonly FortranField[]): boolean {
  return fields.some(({ start, end }) => start === end);
}

/** The fields of one line under `format`, such as (16I5), (1P,4D20.12) or (3(1X,E24.16E3)). */
export function parseFormat(place: Place, format: string): FortranField[] {
  const unreadable = () =>
    fileError(place, `the Fortran format ${describe(format)} cannot be read. Write it like (16I5) or (1P,4E20.12).`);
  const withoutText = format.replace(/(["'])(.*?)\1/g, (_, _quote, text) => `,${text.length}X,`);
  let items = withoutText.toUpperCase().replace(/\s/g, '').replaceAll(':', ',').slice(1, -1);
  if (items.length > MAX_FORMAT_LENGTH) throw unreadable();
  // (*) leaves the layout to the compiler, and *(…) repeats without end.
  if (items.includes('*')) return [FREE_FIELD];
  while (items.includes('(')) {
    const expanded = items.replace(/(\d{0,3})\(([^()]*)\)/, (_, times, group) =>
      `,${group},`.repeat(Number(times || 1)),
    );
    if (expanded === items || expanded.length > MAX_FORMAT_LENGTH) throw unreadable();
    items = expanded;
  }
  const fields: FortranField[] = [];
  let [start, scale] = [0, 0];
  for (const item of items.replaceAll('P', 'P,').split(',').filter(Boolean)) {
    const edit = /^(\d{0,3})(I|E[SN]?|[DFG])(\d{1,3})(?:\.(\d{1,3})(?:E\d)?)?$/.exec(item);
    if (IDLE_EDIT.test(item)) continue;
    if (/^[+-]?\d{1,2}P$/.test(item)) scale = Number.parseInt(item, 10);
    else if (/^(?:\d{0,3}X|TR\d{1,3})$/.test(item)) start += Number(item.replace(/\D/g, '') || 1);
    else if (!edit) throw unreadable();
    else {
      const [width, isReal] = [Number(edit[3]), edit[2] !== 'I'];
      for (let times = Number(edit[1] || 1); times > 0; times--, start += width) {
        fields.push({
          start,
          end: start + width,
          decimals: isReal && width > 0 ? Number(edit[4] ?? 0) : 0,
          scale: isReal ? scale : 0,
        });
      }
    }
  }
  if (fields.length === 0) throw unreadable();
  return fields;
}

/** The texts of the first `count` fields of `line`, which must hold no more. */
export function splitFields(place: Place, line: string, fields: readonly FortranField[], count: number): string[] {
  // Some writers, SciPy among them, keep to the number of fields on a line but not to their width.
  // A minus after an exponent starts the next number; a blank within one, as in 0.1E 01, does not.
  let words = line.trim().split(/\s+/);
  if (words.length < count)
    words = line
      .trim()
      .replace(/(E[+-]\d+)-/gi, '$1 -')
      .split(/\s+/);
  if (words.length === count && !/[EDQ][+-]? /i.test(line)) return words;
  const texts = fields.slice(0, count).map(({ start, end }) => line.slice(start, end).trim());
  const { start, end } = fields[count - 1];
  // What lies past the last field is not read, as punched cards were numbered there, in columns 73 to 80.
  const surplus = line.slice(end, fields[fields.length - 1].end).trim();
  const runsOn = /^\S\S$/.test(line.slice(end - 1, end + 1)) && !(end === 72 && line.length === 80);
  if (surplus === '' && !runsOn && !texts.includes('')) return texts;
  const cause = `by the header, this line holds ${counted(count, 'number')} of width ${end - start}, but it is ${describe(line)}.`;
  throw fileError(place, `${cause} Check the header's sizes and formats, and that no editor changed the spacing.`);
}

/** The numbers on a line of a free format, of which `most` are still to come. */
export function splitFree(place: Place, line: string, most: number): string[] {
  // Under SP, signs alone may separate whole numbers.
  const words = line.split(/^[\s\d+-]*$/.test(line) ? /\s+|(?=[+-])/ : /[\s,]+/).filter(Boolean);
  if (words.length <= most) return words;
  const cause = `by the header, this line holds ${counted(most, 'number')} at most, but it is ${describe(line)}.`;
  throw fileError(place, `${cause} Check the header's sizes.`);
}

export function readField(place: Place, text: string, { decimals, scale }: FortranField): number {
  const parts = /^([+-]?(?:\d+(\.\d*)?|(\.\d+)))(?:[EDQ] ?([+-]? ?\d+)|([+-] ?\d+))?$/i.exec(text);
  if (!parts) return readNumber(place, text);
  const exponent = (parts[4] ?? parts[5])?.replace(' ', '');
  const power = (exponent === undefined ? -scale : Number(exponent)) - ((parts[2] ?? parts[3]) ? 0 : decimals);
  return readNumber(place, `${parts[1]}e${power}`);
}
