/** Local work on the rows of a matrix: picking, stacking, and leaving columns out. */
import type { Csr } from '../../sparse/csr.js';
import { fromParts, imaginaryPart, mapParts, realPart, type Vector } from '../../sparse/vector.js';

export function pickEntries(vector: Vector, indices: Int32Array): Vector {
  return mapParts(vector, (part) => {
    const picked = new Float64Array(indices.length);
    for (let k = 0; k < picked.length; k++) picked[k] = part[indices[k]];
    return picked;
  });
}

export function pickRows(A: Csr, picked: Int32Array): Csr {
  const rowPointers = new Int32Array(picked.length + 1);
  for (let k = 0; k < picked.length; k++) {
    rowPointers[k + 1] = rowPointers[k] + A.rowPointers[picked[k] + 1] - A.rowPointers[picked[k]];
  }
  const positions = new Int32Array(rowPointers[picked.length]);
  for (let k = 0, q = 0; k < picked.length; k++) {
    for (let p = A.rowPointers[picked[k]]; q < rowPointers[k + 1]; p++) positions[q++] = p;
  }
  const values = pickEntries(A.values, positions);
  for (let q = 0; q < positions.length; q++) positions[q] = A.columnIndices[positions[q]];
  return { rows: picked.length, columns: A.columns, rowPointers, columnIndices: positions, values };
}

/** The rows from `start` up to `end`, which share the entries of A. */
export function sliceRows({ columns, rowPointers, columnIndices, values }: Csr, start: number, end: number): Csr {
  const [from, to] = [rowPointers[start], rowPointers[end]];
  return {
    rows: end - start,
    columns,
    rowPointers: rowPointers.slice(start, end + 1).map((pointer) => pointer - from),
    columnIndices: columnIndices.subarray(from, to),
    values: mapParts(values, (part) => part.subarray(from, to)),
  };
}

export function concatenate<Part extends Int32Array | Float64Array>(
  Type: new (length: number) => Part,
  parts: readonly Part[],
): Part {
  const whole = new Type(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Of vectors that are all complex, or all real. */
export function concatenateVectors(parts: readonly Vector[], isComplex: boolean): Vector {
  const imaginary = parts.flatMap((part) => imaginaryPart(part) ?? []);
  return fromParts(
    concatenate(Float64Array, parts.map(realPart)),
    isComplex ? concatenate(Float64Array, imaginary) : null,
  );
}

/** One above another. There is at least one block, and a single one is not copied. */
export function stackRows(blocks: readonly Csr[]): Csr {
  const filled = blocks.filter(({ rows }) => rows > 0);
  if (filled.length <= 1) return filled[0] ?? blocks[0];
  const rowPointers = new Int32Array(filled.reduce((total, { rows }) => total + rows, 1));
  let rows = 0;
  for (const block of filled) {
    const before = rowPointers[rows];
    for (let i = 1; i <= block.rows; i++) rowPointers[++rows] = before + block.rowPointers[i];
  }
  const [indices, values] = [filled.map((block) => block.columnIndices), filled.map((block) => block.values)];
  return {
    rows,
    columns: filled[0].columns,
    rowPointers,
    columnIndices: concatenate(Int32Array, indices),
    values: concatenateVectors(values, imaginaryPart(values[0]) !== null),
  };
}

/** The columns from `start` up to `end`, counted from 0. It is A itself if those are all. */
export function sliceColumns(A: Csr, start: number, end: number): Csr {
  if (start === 0 && end === A.columns) return A;
  const { rows, rowPointers, columnIndices } = A;
  const width = end - start;
  const pointers = new Int32Array(rows + 1);
  for (let i = 0, p = 0, kept = 0; i < rows; i++) {
    for (const last = rowPointers[i + 1]; p < last; p++) if ((columnIndices[p] - start) >>> 0 < width) kept++;
    pointers[i + 1] = kept;
  }
  const indices = new Int32Array(pointers[rows]);
  const values = mapParts(A.values, (part) => {
    const kept = new Float64Array(indices.length);
    for (let p = 0, q = 0; q < kept.length; p++) {
      const column = columnIndices[p] - start;
      if (column >>> 0 >= width) continue;
      indices[q] = column;
      kept[q++] = part[p];
    }
    return kept;
  });
  return { rows, columns: width, rowPointers: pointers, columnIndices: indices, values };
}
