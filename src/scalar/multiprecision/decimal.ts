/** Between multiprecision floats and decimals. */
import { bitLength, divide, type Float, fromDouble, WORD, ZERO } from './float.js';

/** What a double that the user gives stands for: its own binary value, or the shortest decimal that reads back to it. */
export type Inputs = 'binary' | 'decimal';

const LOG10_2 = 0.3010299956639812;

/** The shortest decimal that reads back to `value`, rounded to `bits`: 0.1 is one tenth. */
export function fromShortestDecimal(value: number, bits: number): Float {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return fromDouble(value);
  const [significand, exponent = '0'] = String(value).split('e');
  const [whole, fraction = ''] = significand.split('.');
  const [numerator, denominator] = timesPower(BigInt(whole + fraction), 1n, 10n, Number(exponent) - fraction.length);
  return divide({ m: numerator, e: 0 }, { m: denominator, e: 0 }, bits);
}

/** As in "-1.25e-3", rounded to the digits that tell numbers of `bits` bits apart. Trailing zeros are left out. */
export function toDecimal(a: Float, bits: number): string {
  if (a === ZERO) return '0';
  const magnitude = a.m < 0n ? -a.m : a.m;
  // The exponent of the leading digit, or one less.
  const leading = Math.floor((bitLength(magnitude) + a.e * WORD - 1) * LOG10_2);
  const shift = Math.ceil(bits * LOG10_2) - leading;
  const [numerator, denominator] = timesPower(...timesPower(magnitude, 1n, 2n, a.e * WORD), 10n, shift);
  const digits = String((2n * numerator + denominator) / (2n * denominator));
  const exponent = digits.length - 1 - shift;
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  const fraction = end > 1 ? `.${digits.slice(1, end)}` : '';
  // Joined, the string is one piece. Concatenated, it would keep all its parts, in three times the memory.
  return [a.m < 0n ? '-' : '', digits[0], fraction, exponent === 0 ? '' : `e${exponent}`].join('');
}

/** The fraction numerator / denominator, multiplied by base^exponent. */
function timesPower(numerator: bigint, denominator: bigint, base: bigint, exponent: number): [bigint, bigint] {
  const power = base ** BigInt(Math.abs(exponent));
  return exponent < 0 ? [numerator, denominator * power] : [numerator * power, denominator];
}
