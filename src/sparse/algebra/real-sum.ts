/** The sum of real matrices, written straight into its arrays. Copies to and from a heap would cost as much again. */
import type { Csr } from '../csr.js';
import { realPart } from '../vector.js';

/** A + β B, by merging sorted rows. */
export function realSum(A: Csr, B: Csr, beta: number): Csr {
  const { rows, columns, rowPointers: startsA, columnIndices: indicesA } = A;
  const { rowPointers: startsB, columnIndices: indicesB } = B;
  const [a, b] = [realPart(A.values), realPart(B.values)];
  const rowPointers = pointersOfUnion(A, B);
  const [columnIndices, values] = [new Int32Array(rowPointers[rows]), new Float64Array(rowPointers[rows])];
  for (let i = 0, p = 0, q = 0, next = 0; i < rows; i++) {
    const endA = startsA[i + 1];
    const endB = startsB[i + 1];
    for (; p < endA || q < endB; next++) {
      const inA = p < endA ? indicesA[p] : columns;
      const inB = q < endB ? indicesB[q] : columns;
      columnIndices[next] = Math.min(inA, inB);
      if (inA === inB) values[next] = a[p++] + beta * b[q++];
      else if (inA < inB) values[next] = a[p++];
      else values[next] = beta * b[q++];
    }
  }
  return { rows, columns, rowPointers, columnIndices, values };
}

function pointersOfUnion(A: Csr, B: Csr): Int32Array {
  const { rows, rowPointers: startsA, columnIndices: indicesA } = A;
  const { rowPointers: startsB, columnIndices: indicesB } = B;
  const pointers = new Int32Array(rows + 1);
  for (let i = 0, count = 0; i < rows; i++) {
    const endA = startsA[i + 1];
    const endB = startsB[i + 1];
    let p = startsA[i];
    let q = startsB[i];
    for (; p < endA && q < endB; count++) {
      const difference = indicesA[p] - indicesB[q];
      if (difference <= 0) p++;
      if (difference >= 0) q++;
    }
    count += endA - p + (endB - q);
    pointers[i + 1] = count;
  }
  return pointers;
}
