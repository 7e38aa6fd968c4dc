/** Matrices that are joined from blocks, and blocks that are cut from a matrix. */
import { invalid, KrylovError } from '../../errors.js';
import { canonicalize } from '../assemble.js';
import { checkFits, shapeOf } from '../checks.js';
import { type Csr, transposeOf } from '../csr.js';
import {
  copyOf,
  fieldOf,
  imaginaryPart,
  isComplexVector,
  lengthOf,
  realPart,
  type Vector,
  zeroVector,
} from '../vector.js';

type Grid = (Csr | null)[][];

export function diagonalMatrix(diagonal: Vector): Csr {
  const n = lengthOf(diagonal);
  const rowPointers = new Int32Array(n + 1).map((_, i) => i);
  return { rows: n, columns: n, rowPointers, columnIndices: rowPointers.slice(0, n), values: copyOf(diagonal) };
}

export function checkBlocks(input: unknown, asMatrix: (name: string, block: unknown) => Csr): Grid {
  if (!Array.isArray(input)) throw invalid('blocks', 'an array of rows of blocks, as in [[A, B], [C, null]]', input);
  return Array.from(input, (row: unknown, i) => {
    if (!Array.isArray(row)) throw invalid(`blocks[${i}]`, 'a row of blocks, as in [A, B]', row);
    if (row.length !== input[0].length) {
      throw new KrylovError(
        `blocks[${i}] has length ${row.length}, but blocks[0] has length ${input[0].length}. Write null for a block of zeros.`,
      );
    }
    return Array.from(row, (block: unknown, j) => (block === null ? null : asMatrix(`blocks[${i}][${j}]`, block)));
  });
}

/** Where each row or column of blocks starts, and where the last ends. */
function offsetsOf(grid: Grid, size: 'rows' | 'columns'): number[] {
  const placed = grid.flatMap((row, i) => row.map((block, j) => ({ block, line: size === 'rows' ? i : j, i, j })));
  const firsts: { block: Csr; i: number; j: number }[] = [];
  for (const { block, line, i, j } of placed) {
    if (!block) continue;
    firsts[line] ??= { block, i, j };
    const first = firsts[line];
    if (block[size] === first.block[size]) continue;
    throw new KrylovError(
      `blocks[${i}][${j}] is ${shapeOf(block)} and blocks[${first.i}][${first.j}] is ${shapeOf(first.block)}; ` +
        `they must have the same number of ${size}.`,
    );
  }
  const offsets = [0];
  for (let line = 0; line < (size === 'rows' ? grid : (grid[0] ?? [])).length; line++) {
    if (!firsts[line]) {
      const name = `${size === 'rows' ? 'Row' : 'Column'} ${line} of blocks`;
      throw new KrylovError(`${name} holds no matrix, so its size is unknown. Give it a matrix of zeros.`);
    }
    offsets.push(offsets[line] + firsts[line].block[size]);
  }
  return offsets;
}

export function joinBlocks(grid: Grid): Csr {
  const [rowOffsets, columnOffsets] = [offsetsOf(grid, 'rows'), offsetsOf(grid, 'columns')];
  const [rows, columns] = [rowOffsets[grid.length], columnOffsets[columnOffsets.length - 1]];
  const blocks = grid.flatMap((row, i) =>
    row.flatMap((block, j) => (block ? [{ block, top: rowOffsets[i], left: columnOffsets[j] }] : [])),
  );
  const entries = blocks.reduce((total, { block }) => total + block.columnIndices.length, 0);
  checkFits('The matrix of these blocks', rows, columns, entries);
  const rowPointers = new Int32Array(rows + 1);
  for (const { block, top } of blocks) {
    for (let i = 0; i < block.rows; i++) rowPointers[top + i + 1] += block.rowPointers[i + 1] - block.rowPointers[i];
  }
  for (let i = 0; i < rows; i++) rowPointers[i + 1] += rowPointers[i];
  const values = zeroVector(entries, blocks.some(({ block }) => isComplexVector(block.values)) ? 'complex' : 'real');
  const joined = { rows, columns, rowPointers, columnIndices: new Int32Array(entries), values };
  const filled = rowPointers.slice();
  for (const { block, top, left } of blocks) appendBlock(joined, filled.subarray(top), block, left);
  return joined;
}

/** Row i of the block goes to position `filled[i]` of A, which moves on. */
function appendBlock(A: Csr, filled: Int32Array, block: Csr, left: number): void {
  const [re, im, blockRe, blockIm] = partsOf(A.values, block.values);
  for (let i = 0; i < block.rows; i++) {
    for (let p = block.rowPointers[i]; p < block.rowPointers[i + 1]; p++) {
      const q = filled[i]++;
      A.columnIndices[q] = left + block.columnIndices[p];
      re[q] = blockRe[p];
      if (im && blockIm) im[q] = blockIm[p];
    }
  }
}

function partsOf(first: Vector, second: Vector) {
  return [realPart(first), imaginaryPart(first), realPart(second), imaginaryPart(second)] as const;
}

export function submatrixOf(A: Csr, rows: Int32Array, columns: Int32Array): Csr {
  // Row j of this lists the columns of the result that are copies of column j of A.
  const selection = { ...diagonalMatrix(new Float64Array(columns.length)), columns: A.columns, columnIndices: columns };
  const { rowPointers: starts, columnIndices: copies } = transposeOf(selection);
  const rowPointers = new Int32Array(rows.length + 1);
  let entries = 0;
  rows.forEach((i, k) => {
    for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) {
      entries += starts[A.columnIndices[p] + 1] - starts[A.columnIndices[p]];
    }
    rowPointers[k + 1] = entries;
  });
  checkFits('The submatrix', rows.length, columns.length, entries);
  const [columnIndices, values] = [new Int32Array(entries), zeroVector(entries, fieldOf(A.values))];
  const [re, im, sourceRe, sourceIm] = partsOf(values, A.values);
  let next = 0;
  for (const i of rows) {
    for (let p = A.rowPointers[i]; p < A.rowPointers[i + 1]; p++) {
      const j = A.columnIndices[p];
      for (let q = starts[j]; q < starts[j + 1]; q++, next++) {
        columnIndices[next] = copies[q];
        re[next] = sourceRe[p];
        if (im && sourceIm) im[next] = sourceIm[p];
      }
    }
  }
  return canonicalize({ rows: rows.length, columns: columns.length, rowPointers, columnIndices, values });
}
