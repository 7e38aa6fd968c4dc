import { KrylovError } from '../errors.js';
import type { Wording } from '../terms.js';
import { printable } from '../text.js';

/** Where a reader is: the name of its input, and the line, counted from 1, or 0 for the input as a whole. */
export interface Place {
  readonly name: string;
  line: number;
}

/** A message about `place`, or about the input so named. Control characters in it are spelled out. */
export function aboutFile(place: Place | string, message: string | Wording): Wording {
  const { name, line } = typeof place === 'string' ? { name: place, line: 0 } : place;
  const where = `${name}${line > 0 ? `, line ${line}` : ''}`;
  return (terms) => printable(`${where}: ${typeof message === 'string' ? message : message(terms)}`);
}

export function fileError(place: Place | string, message: string | Wording): KrylovError {
  return new KrylovError(aboutFile(place, message));
}

/** The result of `step`, or the fault in the input that it met. */
export function faultOr<Result>(step: () => Result): Result | KrylovError {
  try {
    return step();
  } catch (error) {
    if (error instanceof KrylovError) return error;
    throw error;
  }
}
