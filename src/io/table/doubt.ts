/** What is done with a table that can be read in two ways. */
import type { Terms } from '../../terms.js';
import { aboutFile, fileError } from '../error.js';
import type { Frame } from './table.js';

/** What the caller wants from a table. */
export interface Need {
  /** Whether a dense table of this shape would do. */
  fits(shape: { rows: number; columns: number }): boolean;
  /** Whether the lines of `frame` would do as triplets. */
  takesTriplets(frame: Frame): boolean;
  /** Whether a doubt is an error. Otherwise the table is taken at face value, with a warning. */
  readonly refusesDoubt: boolean;
}

/** Something that looks like dense data, but may be other than that. */
export interface Doubt {
  /** What is in doubt: "the first column". */
  readonly subject: string;
  /** What else it may be: "row numbers". */
  readonly alternative: string;
  /** What it is at face value. */
  readonly faceValue: string;
  /** The option that chooses the alternative or, with `isAlternative` false, the face value. */
  option(terms: Terms, isAlternative: boolean): string;
}

export function doubtError({ table }: Frame, { subject, alternative, faceValue, option }: Doubt): Error {
  return fileError(
    { name: table.name, line: table.top?.firstRow.line ?? 0 },
    (terms) =>
      `${subject} is ambiguous: ${alternative}, or ${faceValue}. Say which, with ${option(terms, true)} or ${option(terms, false)}.`,
  );
}

/** Says which reading was taken, and how to get the other. */
export function warnOfDoubt({ table }: Frame, doubt: Doubt, isAlternative: boolean): void {
  const { subject, alternative, faceValue, option } = doubt;
  const [taken, other] = isAlternative ? [alternative, faceValue] : [faceValue, alternative];
  table.hints.warn?.(
    aboutFile(
      { name: table.name, line: table.top?.firstRow.line ?? 0 },
      (terms) =>
        `${subject} is taken as ${taken}, but may be ${other}. If so, give ${option(terms, !isAlternative)}; ` +
        `if not, ${option(terms, isAlternative)} ends this warning.`,
    ),
  );
}

/** A doubt that nothing has settled. */
export function takeAtFaceValue(frame: Frame, need: Need, doubt: Doubt): void {
  if (need.refusesDoubt) throw doubtError(frame, doubt);
  warnOfDoubt(frame, doubt, false);
}
