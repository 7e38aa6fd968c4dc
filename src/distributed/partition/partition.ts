/**
 * Partitions the graph of a matrix that no rank holds. Clusters grow from scattered seeds, one layer for each exchange
 * of the halo. The graph of the clusters is small, and rank 0 cuts it.
 */
import { irregularFactor } from '../../orthogonal/weighted-qr.js';
import { broadcast, gather, sums } from '../../space/mpi/collectives.js';
import { Layout } from '../../space/mpi/layout.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import { concatenate } from '../../space/mpi/rows.js';
import { assembleInPlace } from '../../sparse/assemble.js';
import type { Csr } from '../../sparse/csr.js';
import { bisectRecursively } from './bisection.js';

const NONE = -1;
const SMALLEST_CLUSTER = 16;
/** The clusters for each rank, as far as their size allows. More give smoother borders. */
const CLUSTERS_PER_RANK = 2 ** 10;
const MOST_CLUSTERS = 2 ** 17;
/** On one rank. A graph with more edges among its clusters has no good partition. */
const MOST_EDGES = 2 ** 18;

/** The rank for each own row. Collective. */
export function partitionRows(A: RowBlock): Int32Array {
  const { ranks, dimension, first } = A.rowLayout;
  const wanted = Math.min(CLUSTERS_PER_RANK * ranks.size, MOST_CLUSTERS, dimension / SMALLEST_CLUSTER);
  const { labels, count } = growClusters(A, wanted / dimension);
  const sizes = new Float64Array(count);
  for (const label of labels) if (label !== NONE) sizes[label]++;
  const [weights, edges] = [sums(ranks, sizes), gather(ranks, edgesBetween(A, labels, count))];
  const rankOfCluster = broadcast(ranks, () => bisectRecursively(graphOf(edges, count), weights, ranks.size));
  // A row that reaches no seed is in a tiny component, or refers to no other.
  const even = Layout.even(ranks, dimension);
  return Int32Array.from(labels, (label, row) => (label === NONE ? even.ownerOf(first + row) : rankOfCluster[label]));
}

/** `density` is the share of the rows that are seeds. */
function growClusters(A: RowBlock, density: number): { labels: Float64Array; count: number } {
  const { rowPointers, columnIndices, halo } = A;
  const { ranks, first } = A.rowLayout;
  const rows = new Int32Array(A.rows).map((_, row) => row);
  // The modulus of the hash is uniform from 1/2 to 3/2.
  const seeds = rows.filter((row) => Math.abs(irregularFactor(first + row)) - 0.5 < density);
  const numbering = Layout.ofLength(ranks, seeds.length);
  const labels = new Float64Array(A.rows).fill(NONE);
  for (const [k, row] of seeds.entries()) labels[row] = numbering.first + k;

  for (let waiting = rows.filter((row) => labels[row] === NONE), hasGrown = true; hasGrown; ) {
    const before = halo.extend(labels);
    let left = 0;
    for (const row of waiting) {
      let p = rowPointers[row];
      while (p < rowPointers[row + 1] && before[columnIndices[p]] === NONE) p++;
      if (p < rowPointers[row + 1]) labels[row] = before[columnIndices[p]];
      else waiting[left++] = row;
    }
    hasGrown = ranks.some(left < waiting.length);
    waiting = waiting.subarray(0, left);
  }
  return { labels, count: numbering.dimension };
}

/** Each pair of clusters that an own entry joins, as first · count + second. */
function edgesBetween(
  { rows, rowPointers, columnIndices, halo }: RowBlock,
  labels: Float64Array,
  count: number,
): Float64Array {
  const extended = halo.extend(labels);
  const edges = new Set<number>();
  for (let i = 0, p = 0; i < rows; i++) {
    for (; p < rowPointers[i + 1]; p++) {
      const other = extended[columnIndices[p]];
      if (other === labels[i] || other === NONE || labels[i] === NONE) continue;
      edges.add(Math.min(labels[i], other) * count + Math.max(labels[i], other));
      if (edges.size >= MOST_EDGES) return Float64Array.from(edges);
    }
  }
  return Float64Array.from(edges);
}

function graphOf(parts: readonly Float64Array[], count: number): Csr {
  const edges = concatenate(Float64Array, parts);
  const [from, to] = [Int32Array.from(edges, (edge) => edge / count), Int32Array.from(edges, (edge) => edge % count)];
  return assembleInPlace({
    rows: count,
    columns: count,
    rowIndices: concatenate(Int32Array, [from, to]),
    columnIndices: concatenate(Int32Array, [to, from]),
    values: new Float64Array(2 * edges.length),
  });
}
