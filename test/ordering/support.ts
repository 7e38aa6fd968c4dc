import fc from 'fast-check';
import { NO_CHECKPOINT } from '../../src/checkpoint.js';
import { invertPermutation } from '../../src/sparse/permutation.js';
import { matrixOf, randomSource } from '../preconditioners/support.js';
import { withWorkers } from '../support/workers.js';

/** Calls `algorithm(input, context, ...rest)` in a heap of its own. */
export const run = (algorithm, input, ...rest) => runIn({}, algorithm, input, ...rest);

export const runIn = ({ threads = 1, checkpoint = NO_CHECKPOINT }, algorithm, input, ...rest) =>
  withWorkers(threads, (heap) => algorithm(input, { heap, checkpoint }, ...rest));

export const isPermutation = (order) => order.toSorted().every((value, i) => value === i);

export const forSeeds = (property, numRuns = 60) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => property(randomSource(seed))),
    { seed: 4, numRuns },
  );

/** From empty to nearly full, often reducible, with a few long rows and with `block` unknowns to a node. */
export function randomPattern(random, largest = 120) {
  const [nodes, block] = [Math.floor(largest * random() ** 2), random() < 0.3 ? 2 : 1];
  const [skew, length] = [1 + 2 * random(), Math.floor(nodes * 8 * random() ** 3)];
  const index = () => Math.floor(nodes * random() ** skew);
  const links = Array.from({ length }, () => [index(), index()]);
  if (nodes > 0 && random() < 0.3) for (let j = 0; j < nodes; j++) links.push([0, j]);
  if (block > 1) for (let i = 0; i < nodes; i++) links.push([i, i]);
  const within = Array.from({ length: block * block }, (_, k) => [k % block, Math.floor(k / block)]);
  return matrixOf(
    nodes * block,
    links.flatMap(([i, j]) => within.map(([p, q]) => [block * i + p, block * j + q, 1])),
  );
}

/** The tree and the column counts of the Cholesky factor of A + Aᵀ, by eliminating one set of rows after another. */
export function symbolicFactor(A, permutation, columnOfRow) {
  const step = invertPermutation(permutation);
  const rowOfColumn = columnOfRow && invertPermutation(columnOfRow);
  const below = Array.from(permutation, () => new Set());
  for (let i = 0; i < A.rows; i++) {
    for (const column of A.columnIndices.subarray(A.rowPointers[i], A.rowPointers[i + 1])) {
      const j = rowOfColumn ? rowOfColumn[column] : column;
      if (i !== j) below[Math.min(step[i], step[j])].add(Math.max(step[i], step[j]));
    }
  }
  const parent = Int32Array.from(below, (rows) => {
    const first = rows.size > 0 ? Math.min(...rows) : -1;
    for (const row of rows) if (row !== first) below[first].add(row);
    return first;
  });
  return { parent, columnCounts: Int32Array.from(below, (rows) => rows.size + 1) };
}

export function blockDiagonal(blocks) {
  const entries = [];
  let offset = 0;
  for (const { rows, rowPointers, columnIndices } of blocks) {
    for (let i = 0; i < rows; i++) {
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++)
        entries.push([offset + i, offset + columnIndices[p], 1]);
    }
    offset += rows;
  }
  return matrixOf(offset, entries);
}

/** Mostly short links along a line, and ten supply rails that each touch one node in a hundred. */
export function circuit(n, random) {
  const near = (i) => Math.min(n - 1, i + Math.ceil(random() ** -0.9));
  const links = Array.from({ length: n }, (_, i) => [
    [i, i, 1],
    [i, near(i), 1],
    [i, random() < 0.1 ? Math.floor(10 * random()) : near(i), 1],
  ]);
  return matrixOf(n, links.flat());
}
