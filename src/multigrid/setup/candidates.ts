/** The finest level: its nodes, and the vectors that A nearly annihilates. */
import { allocateBlock, type HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { imaginaryPart, realPart, type Vector } from '../../sparse/vector.js';
import type { Level } from './level.js';

/** With no `nearNullSpace`, there is a candidate for each unknown of a node, which is 1 on those and 0 elsewhere. */
export function finestLevel(A: HeapMatrix, blockSize: number, nearNullSpace?: readonly Vector[]): Level {
  const { heap, rows, scalarBytes } = A;
  // For a real matrix, the two parts of a complex vector are nearly null each by itself.
  const given = A.isComplex ? nearNullSpace : nearNullSpace?.flatMap(partsOf);
  const width = given?.length ?? blockSize;
  const candidates = allocateBlock(heap, rows * width * scalarBytes);
  const nodes = rows / blockSize;
  const nodeStarts = blockSize > 1 ? allocateBlock(heap, 4 * (nodes + 1)) : null;
  for (let node = 0; nodeStarts && node <= nodes; node++) heap.words[nodeStarts.address / 4 + node] = node * blockSize;
  const entries = heap.doubles.subarray(candidates.address / 8, (candidates.address + candidates.bytes) / 8);
  const parts = scalarBytes / 8;
  if (!given && width * parts === 1) entries.fill(1);
  else if (!given) for (let i = 0, zeros = entries.fill(0); i < rows; i++) zeros[parts * (i * width + (i % width))] = 1;
  else entries.fill(0);
  given?.forEach((vector, k) => {
    const largest = Math.max(...partsOf(vector).map((part) => part.reduce((a, b) => Math.max(a, Math.abs(b)), 0)));
    partsOf(vector).forEach((part, offset) => {
      for (let i = 0; i < rows && largest > 0; i++) entries[parts * (i * width + k) + offset] = part[i] / largest;
    });
  });
  return { A, candidates, width, nodes, nodeStarts, amplification: null };
}

function partsOf(vector: Vector): Float64Array[] {
  const im = imaginaryPart(vector);
  return im ? [realPart(vector), im] : [realPart(vector)];
}
