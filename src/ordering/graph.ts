import type { Csr } from '../sparse/csr.js';
import { imaginaryPart, realPart } from '../sparse/vector.js';

/** An undirected graph: node i has `degrees[i]` distinct neighbours, from `neighbours[starts[i]]` on. */
export interface Graph {
  readonly starts: Int32Array;
  readonly degrees: Int32Array;
  readonly neighbours: Int32Array;
}

/** Joins node i to node `nodeOfColumn[j]` for each nonzero a_ij, with no loops. */
export function graphOf({ rows: n, rowPointers, columnIndices, values }: Csr, nodeOfColumn: Int32Array): Graph {
  const [re, im] = [realPart(values), imaginaryPart(values)];
  const starts = new Int32Array(n + 1);
  for (let i = 0; i < n; i++) starts[i + 1] = rowPointers[i + 1] - rowPointers[i];
  for (let p = 0; p < columnIndices.length; p++) starts[nodeOfColumn[columnIndices[p]] + 1]++;
  for (let i = 0; i < n; i++) starts[i + 1] += starts[i];
  const degrees = new Int32Array(n);
  const neighbours = new Int32Array(starts[n]);
  for (let i = 0; i < n; i++) {
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const j = nodeOfColumn[columnIndices[p]];
      if (j === i || (re[p] === 0 && !im?.[p])) continue;
      neighbours[starts[i] + degrees[i]++] = j;
      neighbours[starts[j] + degrees[j]++] = i;
    }
  }
  return withoutRepeats({ starts, degrees, neighbours });
}

/** Packs the lists in place. */
function withoutRepeats({ starts, degrees, neighbours }: Graph): Graph {
  const lastSeenFrom = new Int32Array(degrees.length).fill(-1);
  let kept = 0;
  for (let i = 0; i < degrees.length; i++) {
    const start = starts[i];
    starts[i] = kept;
    for (let p = start; p < start + degrees[i]; p++) {
      const j = neighbours[p];
      if (lastSeenFrom[j] !== i) neighbours[kept++] = j;
      lastSeenFrom[j] = i;
    }
    degrees[i] = kept - starts[i];
  }
  return { starts, degrees, neighbours: neighbours.subarray(0, kept) };
}
