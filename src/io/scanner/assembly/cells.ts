/** The cells of a table. A row may be longer than the text at hand, so a scan can start and stop at any cell. */
import {
  breakLength,
  CLOSING_PARENTHESIS,
  LOWER_I,
  MINUS,
  OPENING_PARENTHESIS,
  PLUS,
  QUOTE,
  SPACE,
  TAB,
} from './characters';
import { DECLINED, scanNumber } from './decimal';
import { digitsAt, gapsIn, valueOfFirst } from './digits';
import { CAPACITY, IMAGINARY_PARTS, REAL_PARTS } from './layout';
import { stopAt } from './position';

/** A whole number of so many digits is a double. */
const EXACT_DIGITS: u32 = 15;

let rowEnd: usize = 0;
let hasComplex = false;

export function lastRowEnd(): usize {
  return rowEnd;
}

export function metComplex(): bool {
  return hasComplex;
}

/**
 * Reads cells from `start`, which is in `firstColumn`, while each is a number followed by the separator or, in the last
 * column, by the end of the line. Returns how many it read. The text ends in a zero byte.
 */
export function scanCells(start: usize, firstColumn: i32, width: i32, separator: u32, decimalMark: u32): i32 {
  const blank = separator === TAB ? SPACE : TAB;
  let cellStart = start;
  let column = firstColumn;
  let count = 0;
  hasComplex = false;
  for (; count < CAPACITY; count++) {
    if (column + 1 < width) {
      // Indices and row numbers: digits alone, then the separator.
      const text = digitsAt(cellStart);
      const length = ctz(gapsIn(text));
      if (length - 1 < EXACT_DIGITS && load<u8>(cellStart + length) === separator) {
        store<f64>(8 * count, inline.always(valueOfFirst(text, length)) as i64 as f64, REAL_PARTS);
        store<f64>(8 * count, 0, IMAGINARY_PARTS);
        cellStart += length + 1;
        column++;
        continue;
      }
    }
    const end = scanCell(skipSpacesAnd(blank, cellStart), decimalMark, 8 * count);
    if (end === DECLINED) break;
    let at = skipSpacesAnd(blank, end);
    if (++column < width) {
      if (separator === SPACE ? at === end : load<u8>(at++) !== separator) break;
      cellStart = at;
    } else {
      at = skipSpacesAnd(separator, at);
      const length = breakLength(at);
      if (length === 0) break;
      cellStart = rowEnd = at + length;
      column = 0;
    }
  }
  stopAt(cellStart);
  return count;
}

function skipSpacesAnd(other: u32, start: usize): usize {
  let at = start;
  while (load<u8>(at) === SPACE || load<u8>(at) === other) at++;
  return at;
}

/** 1.5, 1+2i or (1+2j), perhaps in quotes. The parts are stored `offset` bytes into their arrays. */
function scanCell(start: usize, decimalMark: u32, offset: usize): usize {
  let at = start;
  const isQuoted = load<u8>(at) === QUOTE;
  if (isQuoted) at++;
  const isEnclosed = load<u8>(at) === OPENING_PARENTHESIS;
  if (isEnclosed) at++;
  at = scanNumber(at, decimalMark, REAL_PARTS + offset);
  if (at === DECLINED) return DECLINED;
  store<f64>(IMAGINARY_PARTS + offset, 0);
  if (load<u8>(at) === PLUS || load<u8>(at) === MINUS) {
    at = scanNumber(at, decimalMark, IMAGINARY_PARTS + offset);
    // The letter is i or j.
    if (at === DECLINED || (load<u8>(at++) as u32) - LOWER_I > 1) return DECLINED;
    if (isEnclosed && load<u8>(at++) !== CLOSING_PARENTHESIS) return DECLINED;
    hasComplex = true;
  } else if (isEnclosed) {
    return DECLINED;
  }
  return isQuoted && load<u8>(at++) !== QUOTE ? DECLINED : at;
}
