/** The constants that the scanner keeps in its memory. assembly/layout.ts says what each is. */
import * as layout from './assembly/layout.js';

/** A lane of a swizzle that gives 0. */
const NO_BYTE = 0x80;

export function fillTables(buffer: ArrayBuffer): void {
  fillLaneConstants(buffer);
  fillAlignments(new Uint8Array(buffer));
  fillPowers(buffer);
}

function fillLaneConstants(buffer: ArrayBuffer): void {
  const patterns = [
    // The digit 0, and what sets the top bit of a byte above 9.
    0x30303030,
    0x76767676,
    // The weights of two neighbours: of one digit each, of two, and of four.
    0x0a010a01,
    100 + (1 << 16),
    10000 + (1 << 16),
  ];
  new Int32Array(buffer, layout.LANE_CONSTANTS).set(patterns.flatMap((word) => [word, word, word, word]));
}

function fillAlignments(bytes: Uint8Array): void {
  const rightAligned = (start: number, count: number, length: number) =>
    Array.from({ length }, (_, lane) => (lane < length - count ? NO_BYTE : start + lane - (length - count)));
  bytes.set(rightAligned(0, 16, 32), layout.RIGHT_ALIGNMENTS);
  for (let m = 0; m <= layout.PAIRED_DIGITS; m++) {
    for (let n = 0; n <= layout.PAIRED_DIGITS; n++) {
      bytes.set([...rightAligned(0, m, 8), ...rightAligned(m + 1, n, 8)], layout.PAIR_ALIGNMENTS + 16 * (8 * m + n));
    }
  }
}

function fillPowers(buffer: ArrayBuffer): void {
  new BigUint64Array(buffer, layout.INTEGER_POWERS).set(Array.from({ length: 17 }, (_, k) => 10n ** BigInt(k)));
  const table = new BigUint64Array(buffer, layout.POWERS);
  for (let power = layout.MIN_POWER, at = 0; power <= layout.MAX_POWER; power++) {
    // 2^shift 10^power lies between 2^127 and 2^128. A negative shift moves right.
    const shift = BigInt(127 - Math.floor(power * Math.log2(10)));
    const ten = 10n ** BigInt(Math.abs(power));
    const leading = power < 0 ? (1n << shift) / ten : ten << shift;
    table[at++] = leading >> 64n;
    table[at++] = leading;
  }
}
