/** The entries of a Matrix Market file. */
import { breakLength, POINT, SPACE, skipBlanks, ZERO } from './characters';
import { DECLINED, digitCount, scanNumber, valueOfDigits, wordAt } from './decimal';
import { CAPACITY, REAL_PARTS, ROWS } from './layout';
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
  let lineStart = start;
  let count = 0;
  for (; lineStart < end && count < CAPACITY; count++) {
    let at = lineStart;
    for (let k = 0; k < indexCount && at !== DECLINED; k++) {
      at = scanIndex(skipBlanks(at), k === 0 ? rows : columns, ROWS + 4 * (k * CAPACITY + count));
    }
    for (let k = 0; k < valueCount && at !== DECLINED; k++) {
      at = scanNumber(skipBlanks(at), POINT, REAL_PARTS + 8 * (k * CAPACITY + count));
      if (load<u8>(at) > SPACE) at = DECLINED;
    }
    if (at === DECLINED || (isInteger && !isWhole(load<f64>(REAL_PARTS + 8 * count)))) break;
    at = skipBlanks(at);
    const length = breakLength(at);
    if (length === 0) break;
    lineStart = at + length;
  }
  stopAt(lineStart);
  return count;
}

function isWhole(value: f64): bool {
  return value === floor(value);
}

/** An index from 1 to `size`, of nine digits at most. */
function scanIndex(start: usize, size: u32, out: usize): usize {
  const word = wordAt(start);
  const count = digitCount(word);
  if (count === 0) return DECLINED;
  let index = valueOfDigits(word, count);
  let end = start + count;
  if ((load<u8>(end) as u32) - ZERO <= 9) index = index * 10 + (load<u8>(end++) - ZERO);
  store<u32>(out, index - 1);
  return index - 1 < size && load<u8>(end) <= SPACE ? end : DECLINED;
}
