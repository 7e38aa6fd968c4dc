/** The codes of the characters that the scanner knows, and the blank space of a line. */
export const TAB: u32 = 9;
export const LF: u32 = 10;
export const CR: u32 = 13;
export const SPACE: u32 = 32;
export const QUOTE: u32 = 34;
export const OPENING_PARENTHESIS: u32 = 40;
export const CLOSING_PARENTHESIS: u32 = 41;
export const PLUS: u32 = 43;
export const MINUS: u32 = 45;
export const POINT: u32 = 46;
export const ZERO: u32 = 48;
export const LOWER_D: u32 = 100;
export const LOWER_I: u32 = 105;
/** The bit that turns a capital into its small letter. */
export const LOWER_CASE: u32 = 32;

export function skipBlanks(start: usize): usize {
  let at = start;
  while (load<u8>(at) === SPACE || load<u8>(at) === TAB) at++;
  return at;
}

/** The bytes of the line break at `at`: 0 if there is none. */
export function breakLength(at: usize): usize {
  if (load<u8>(at) === LF) return 1;
  return load<u8>(at) === CR ? 1 + usize(load<u8>(at, 1) === LF) : 0;
}

/** The first byte from `start` on that is LF, CR or between the two. There must be one. */
export function endOfLine(start: usize): usize {
  let at = start - 48;
  let breaks: u64 = 0;
  do {
    at += 48;
    breaks = breaksAt(at) | (breaksAt(at + 16) << 16) | (breaksAt(at + 32) << 32);
  } while (breaks === 0);
  return at + (ctz(breaks) as usize);
}

/** The sum takes CR to 127, the largest signed byte, and so LF to 124. */
function breaksAt(at: usize): u64 {
  const raised = i8x16.add(v128.load(at), i8x16.splat((127 - CR) as i8));
  return i8x16.bitmask(i8x16.gt_s(raised, i8x16.splat(123))) as u32 as u64;
}
