/** Each rank's rows of the Laplacian on a grid, made with no whole matrix. */
import { SparseMatrix } from 'krylov-ts';
import { DistributedMatrix, world } from 'krylov-ts/mpi';

/**
 * The grid has `side` points in each of its `dimensions`, and the ranks take equal slabs of it.
 * With `variation`, each row is multiplied by a factor of its own, so that no two are alike.
 */
export function distributedPoisson(side, dimensions, variation = 0) {
  const { rank, size } = world();
  const n = side ** dimensions;
  const [first, end] = [rank, rank + 1].map((r) => Math.floor((r * n) / size));
  const strides = Array.from({ length: dimensions }, (_, axis) => side ** axis);
  const offsets = [...strides.map((stride) => -stride).reverse(), 0, ...strides];
  const rowPointers = new Int32Array(end - first + 1);
  const columnIndices = new Int32Array(offsets.length * (end - first));
  const values = new Float64Array(columnIndices.length);
  let p = 0;
  for (let i = first; i < end; i++) {
    for (const offset of offsets) {
      const neighbour = offset === 0 ? 0 : (Math.floor(i / Math.abs(offset)) % side) + Math.sign(offset);
      if (neighbour < 0 || neighbour >= side) continue;
      columnIndices[p] = i + offset;
      values[p++] = (offset === 0 ? 2 * dimensions : -1) * (1 + (variation * (i % 97)) / 97);
    }
    rowPointers[i - first + 1] = p;
  }
  const entries = { columnIndices: columnIndices.subarray(0, p), values: values.subarray(0, p) };
  return DistributedMatrix.fromRows(SparseMatrix.fromCsr({ rows: end - first, columns: n, rowPointers, ...entries }));
}
