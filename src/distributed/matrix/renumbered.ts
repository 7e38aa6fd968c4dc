import { KrylovError, messageIn } from '../../errors.js';

/** The same error, with other numbers for the rows and columns that it names. One about memory names none. */
export function renumbered(error: unknown, rowOf: (row: number) => number): unknown {
  if (!(error instanceof KrylovError) || 'bytes' in error) return error;
  return new KrylovError((terms) => messageIn({ ...terms, ordinal: (row) => terms.ordinal(rowOf(row)) }, error));
}
