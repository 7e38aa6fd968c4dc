/** What the caller knows about a table, which may settle a doubt. */
import type { Wording } from '../../terms.js';

export const LAYOUTS = ['dense', 'triplets'] as const;

/** How to read a plain or CSV table. What is not given is found from the content. Other formats ignore these. */
export interface TableOptions {
  /** The decimal mark. */
  decimal?: '.' | ',';
  /** Whether the first row is a header even if it holds numbers, as the `0,1,2` of pandas. */
  header?: boolean;
  /** Whether the first column numbers or names the rows, and so is not data. */
  rowLabels?: boolean;
  /** Whether each line is a row, or one entry: its row, its column and its value. */
  layout?: 'dense' | 'triplets';
  /** The index of the first row and column in triplets. */
  base?: 0 | 1;
}

export interface TableHints extends Readonly<TableOptions> {
  /** The length that a vector must have. */
  readonly length?: number;
  /** Whether a matrix is wanted, and not vectors. */
  readonly isMatrix?: boolean;
  /** Hears of a table that could also be read in another way. */
  readonly warn?: (warning: Wording) => void;
}
