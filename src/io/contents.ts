/** What a file turns out to hold, before it is taken as a matrix, a vector or a sequence. */
import type { Csr } from '../sparse/csr.js';
import type { Vector } from '../sparse/vector.js';
import type { Table } from './table/table.js';

/** Dense values, column by column. */
export interface Grid {
  readonly rows: number;
  readonly columns: number;
  readonly values: Vector;
}

export interface MatrixContents {
  readonly kind: 'matrix';
  readonly name: string;
  /** For people, such as "Matrix Market coordinate real symmetric". */
  readonly format: string;
  readonly data: Csr | Grid;
  readonly comments: readonly string[];
  /** Whether the file is of a kind that holds a system, so that its matrix is never meant as vectors. */
  readonly isSystem?: boolean;
  /** The variables of an Octave file. Its iterates are rows, as in a table. */
  readonly variables?: readonly string[];
  /** The right-hand sides that came with the matrix. A fault in them is raised only when they are asked for. */
  readonly rightHandSides?: () => MatrixContents;
}

export type Contents = MatrixContents | Table;
