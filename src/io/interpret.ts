/** Takes what a file holds as what the caller needs: a matrix, a vector, right-hand sides, a weight or iterates. */

import type { Csr } from '../sparse/csr.js';
import { type AnySparseMatrix, adoptCsr } from '../sparse/sparse-matrix.js';
import { type Field, fieldOf, fromParts, lengthOf, realPart, type Vector } from '../sparse/vector.js';
import { counted } from '../text.js';
import type { Contents, Grid, MatrixContents } from './contents.js';
import { fileError } from './error.js';
import { slicesOf, toCsr, toGrid } from './grid.js';
import { withMemory } from './limits.js';
import { severalVariables } from './octave/reader.js';
import { type Purpose, tableAs } from './table/needs.js';

/** A sequence x_0, x_1, ... and, for people, how the file was taken. */
export interface Iterates {
  readonly iterates: Vector[];
  readonly description: string;
}

/** What a file holds, with a table taken as a matrix. */
export function asMatrixContents(contents: Contents): MatrixContents {
  if (contents.kind === 'matrix') return contents;
  const { name } = contents;
  const { data, layout, notes } = withMemory(name, () => tableAs('matrix', contents));
  const format = `${layout === 'dense' ? 'Dense table' : 'Table of triplets'}${inParentheses(notes)}`;
  return { kind: 'matrix', name, format, data, comments: [] };
}

export function matrixIn(contents: Contents, field?: Field): AnySparseMatrix {
  const { name, data } = asMatrixContents(contents);
  return withMemory(name, () => {
    const csr = toCsr(data);
    return adoptCsr({ ...csr, values: inField(name, csr.values, field) });
  });
}

export function vectorIn(contents: Contents, length?: number, field?: Field): Vector {
  const { name } = contents;
  const data = dataIn(sidesOf(contents), 'vector');
  if (!isVector(data)) {
    const cause = `a vector is one row or one column, but this is ${sizeOf(data)}. Keep one of them.`;
    if (data.columns !== 2 || contents.kind !== 'table') throw fileError(name, cause);
    throw fileError(
      name,
      (terms) =>
        `${cause} If the first labels the rows, give ${terms.toggle('rowLabels', true)}; ` +
        'for a complex vector, head the columns "re" and "im".',
    );
  }
  const vector = inField(name, toGrid(name, data).values, field);
  if (length !== undefined && lengthOf(vector) !== length) throw wrongLength(name, data, length);
  return vector;
}

/** One vector for each column; a single row is one vector, unless `length` is 1. */
export function columnsIn(contents: Contents, length?: number): Vector[] {
  const { name } = contents;
  const data = dataIn(sidesOf(contents), 'columns');
  const along = data.rows === 1 && length !== 1 ? 'rows' : 'columns';
  if (length !== undefined && length !== (along === 'rows' ? data.columns : data.rows))
    throw wrongLength(name, data, length);
  if (data.columns === 0) throw fileError(name, 'it has no columns. Check how it was made.');
  return withMemory(name, () => slicesOf(name, toGrid(name, data), along));
}

/** A row or a column is a diagonal weight; anything else is a matrix. */
export function weightIn(contents: Contents, length?: number): Vector | AnySparseMatrix {
  const { name } = contents;
  const data = dataIn(contents, 'weight');
  if (!isVector(data) && data.rows !== data.columns) {
    throw fileError(name, `a weight is a vector or a square matrix, but this is ${sizeOf(data)}. Check the file.`);
  }
  if (length !== undefined && length !== Math.max(data.rows, data.columns)) throw wrongLength(name, data, length);
  return isVector(data) ? toGrid(name, data).values : adoptCsr(toCsr(data));
}

/** The columns of a matrix file, or the rows of a table or of an Octave variable. */
export function iteratesIn(contents: Contents): Iterates {
  const { name } = contents;
  const variables = contents.kind === 'matrix' ? contents.variables : [];
  if (variables && variables.length > 1) throw severalVariables(name, variables);
  return withMemory(name, () => {
    const { data, notes } = contents.kind === 'table' ? tableAs('iterates', contents) : { ...contents, notes: [] };
    const grid = toGrid(name, data);
    const iterates = slicesOf(name, grid, variables ? 'rows' : 'columns');
    const what = counted(iterates.length, fieldOf(grid.values) === 'complex' ? 'complex iterate' : 'iterate');
    const source = variables ? `the rows of a ${sizeOf(grid)} table` : `the columns of a ${sizeOf(grid)} matrix`;
    const length = variables ? grid.columns : grid.rows;
    return { iterates, description: `${what} of length ${length}: ${source}${inParentheses(notes)}` };
  });
}

/** Where vectors are wanted from a file that holds a whole system, they are its right-hand sides. */
function sidesOf(contents: Contents): Contents {
  if (contents.kind === 'table' || !contents.isSystem) return contents;
  if (contents.rightHandSides) return contents.rightHandSides();
  if (isVector(contents.data)) return contents;
  throw fileError(contents.name, 'it holds no right-hand side, only a matrix. Give the vector in a file of its own.');
}

function dataIn(contents: Contents, purpose: Purpose): Csr | Grid {
  return contents.kind === 'table' ? withMemory(contents.name, () => tableAs(purpose, contents).data) : contents.data;
}

const inParentheses = (notes: readonly string[]) => (notes.length > 0 ? ` (${notes.join('; ')})` : '');
const isVector = ({ rows, columns }: Grid) => rows === 1 || columns === 1;
const sizeOf = ({ rows, columns }: Grid) => `${rows} by ${columns}`;

function wrongLength(name: string, data: Grid, length: number): Error {
  const found = isVector(data) ? `has ${counted(data.rows * data.columns, 'entry', 'entries')}` : `is ${sizeOf(data)}`;
  const isWrapped = data.rows * data.columns === length;
  const otherwise = isWrapped
    ? 'If it is one vector, put each number on a line.'
    : 'Check that the files belong together.';
  const remedy = data.columns === length ? 'Transpose it.' : otherwise;
  return fileError(name, `it ${found}, but the system has ${counted(length, 'row')}. ${remedy}`);
}

function inField(name: string, values: Vector, field: Field | undefined): Vector {
  if (field === undefined || field === fieldOf(values)) return values;
  if (field === 'complex') return fromParts(realPart(values), new Float64Array(lengthOf(values)));
  throw fileError(name, "it holds complex numbers, but the option field is 'real'. Leave the option out.");
}
