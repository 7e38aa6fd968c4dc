/** The entries of a Matrix Market file. */
import { breakLength, endOfLine, POINT, SPACE, skipBlanks } from './characters';
import { DECLINED, scanNumber } from './decimal';
import { digitsAt, gapsIn, valueOfFirst, valuesOfHalves } from './digits';
import { CAPACITY, COLUMNS, PAIR_ALIGNMENTS, PAIRED_DIGITS, REAL_PARTS, ROWS } from './layout';
import { stopAt } from './position';

/**
 * Reads lines from `start` while each is a valid entry of `indexCount` indices and `valueCount` numbers, and returns
 * how many it read. Indices are stored 0-based. The text ends in a line break, with a zero byte at `end`.
 */
export function scanEntries(
  start: usize,
  end: usize,
  indexCount: i32,
  valueCount: i32,
  rows: u32,
  columns: u32,
  isInteger: bool,
): i32 {
  const isUsualKind = indexCount === 2 && valueCount === 1;
  let lineStart = start;
  let count = 0;
  for (; lineStart < end && count < CAPACITY; count++) {
    // Found apart from the numbers, so that the processor can start on the next line before it is done with this one.
    const lineEnd = inline.always(endOfLine(lineStart));
    if (!isUsualKind || inline.always(scanUsualEntry(lineStart, rows, columns, count)) !== lineEnd) {
      if (scanEntry(lineStart, indexCount, valueCount, rows, columns, count) !== lineEnd) break;
    }
    if (isInteger && !isWhole(load<f64>(REAL_PARTS + 8 * count))) break;
    const length = breakLength(lineEnd);
    if (length === 0) break;
    lineStart = lineEnd + length;
  }
  stopAt(lineStart);
  return count;
}

/** Stores two short indices and a real value, one space apart, as entry `p`. Returns where they end, or DECLINED. */
function scanUsualEntry(start: usize, rows: u32, columns: u32, p: i32): usize {
  const text = digitsAt(start);
  const gaps = gapsIn(text);
  const first = ctz(gaps);
  const second = ctz(gaps >> (first + 1));
  const end = start + first + 1 + second;
  if ((first | second) > (PAIRED_DIGITS as u32)) return DECLINED;
  const halves = valuesOfHalves(i8x16.swizzle(text, v128.load(PAIR_ALIGNMENTS + 16 * (8 * first + second))));
  // No digits at all give 0, which is out of range.
  const row = (halves as u32) - 1;
  const column = ((halves >> 32) as u32) - 1;
  const areSpaced = u32(load<u8>(start + first) === SPACE) & u32(load<u8>(end) === SPACE);
  if ((areSpaced & u32(row < rows) & u32(column < columns)) === 0) return DECLINED;
  store<u32>(4 * p, row, ROWS);
  store<u32>(4 * p, column, COLUMNS);
  return inline.always(scanNumber(end + 1, POINT, REAL_PARTS + 8 * p));
}

/** As `scanUsualEntry`, for any kind of entry and any blanks around its numbers. */
function scanEntry(start: usize, indexCount: i32, valueCount: i32, rows: u32, columns: u32, p: i32): usize {
  let at = start;
  for (let k = 0; k < indexCount; k++) {
    at = scanIndex(skipBlanks(at), k === 0 ? rows : columns, ROWS + 4 * (k * CAPACITY + p));
    if (at === DECLINED) return DECLINED;
  }
  for (let k = 0; k < valueCount; k++) {
    at = scanNumber(skipBlanks(at), POINT, REAL_PARTS + 8 * (k * CAPACITY + p));
    if (at === DECLINED || load<u8>(at) > SPACE) return DECLINED;
  }
  return skipBlanks(at);
}

/** An index from 1 to `size`, of 16 digits at most. */
function scanIndex(start: usize, size: u32, out: usize): usize {
  const text = digitsAt(start);
  const count = ctz(gapsIn(text));
  const index = valueOfFirst(text, count) - 1;
  store<u32>(out, index as u32);
  return index < (size as u64) && load<u8>(start + count) <= SPACE ? start + count : DECLINED;
}

function isWhole(value: f64): bool {
  return value === floor(value);
}
