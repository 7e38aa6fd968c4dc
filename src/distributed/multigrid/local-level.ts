/** A rank's part of a level in a heap, as the serial set-up takes it. Each ghost is a node that is coupled to nothing. */
import type { Level } from '../../multigrid/setup/level.js';
import type { Halo } from '../../space/mpi/halo.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import { allocateBlock, type Block, HeapMatrix } from '../../sparse/algebra/heap-matrix.js';
import { positionOf } from '../../sparse/csr.js';
import { storeValues } from '../../sparse/transfer.js';
import { fromParts, isComplexVector, mapParts, realPart, type Vector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import type { DistributedLevel } from './level.js';

/** Collective. */
export function uploadLevel(heap: Heap, { A, candidates, nodeSizes, amplification }: DistributedLevel): Level {
  const { halo } = A;
  const matrix = withGhostRows(heap, A, halo.extend(ownDiagonal(A)));
  const upload = (vectors: readonly Vector[], bytes: number) => {
    const block = allocateBlock(heap, matrix.rows * vectors.length * bytes);
    storeSideBySide(
      heap,
      vectors.map((vector) => halo.extend(vector)),
      block,
    );
    return block;
  };
  return {
    A: matrix,
    candidates: upload(candidates, matrix.scalarBytes),
    width: candidates.length,
    nodes: (nodeSizes?.length ?? A.rows) + halo.ghosts.length,
    nodeStarts: nodeSizes && uploadNodeStarts(heap, nodeSizes, halo),
    amplification: amplification && upload([amplification], 8),
  };
}

export function ownDiagonal(A: RowBlock): Vector {
  return mapParts(A.values, (part) => {
    const diagonal = new Float64Array(A.rows);
    for (let i = 0; i < A.rows; i++) {
      const position = positionOf(A, i, A.halo.below + i);
      if (position >= 0) diagonal[i] = part[position];
    }
    return diagonal;
  });
}

/** A square matrix in the extended numbering, whose ghost rows have only their diagonal. */
function withGhostRows(heap: Heap, A: RowBlock, diagonal: Vector): HeapMatrix {
  const { below, ghosts, extendedLength } = A.halo;
  const matrix = new HeapMatrix(heap, extendedLength, extendedLength, A.nnz + ghosts.length, A.isComplex);
  const { pointers, indices, scalarBytes } = matrix;
  for (let i = 0; i <= A.rows; i++) pointers[below + i] = below + A.rowPointers[i];
  indices.set(A.columnIndices, below);
  for (let k = 0; k < ghosts.length; k++) {
    const [row, position] = k < below ? [k, k] : [k + A.rows, k + A.nnz];
    [pointers[row], pointers[row + 1], indices[position]] = [position, position + 1, row];
  }
  const store = (values: Vector, at: number) =>
    storeValues(
      heap,
      values,
      A.isComplex,
      matrix.valuesAddress + scalarBytes * at,
      scalarBytes * realPart(values).length,
    );
  store(sliceOf(diagonal, 0, below), 0);
  store(A.values, below);
  store(sliceOf(diagonal, below + A.rows, extendedLength), below + A.nnz);
  return matrix;
}

function uploadNodeStarts(heap: Heap, sizes: Int32Array, { below, ghosts }: Halo): Block {
  const nodes = sizes.length + ghosts.length;
  const block = allocateBlock(heap, 4 * (nodes + 1));
  const starts = heap.words.subarray(block.address / 4);
  starts[0] = 0;
  for (let node = 0; node < nodes; node++) starts[node + 1] = starts[node] + (sizes[node - below] ?? 1);
  return block;
}

function sliceOf(vector: Vector, start: number, end: number): Vector {
  return mapParts(vector, (part) => part.subarray(start, end));
}

/** The vectors as the columns of a dense matrix that is stored by rows. */
export function storeSideBySide({ doubles }: Heap, vectors: readonly Vector[], { address }: Block): void {
  const parts = vectors.flatMap((vector) => (isComplexVector(vector) ? [vector.re, vector.im] : [vector]));
  for (const [k, part] of parts.entries()) {
    for (let i = 0, at = address / 8 + k; i < part.length; i++, at += parts.length) doubles[at] = part[i];
  }
}

/** The rows from `start` up to `end` of such a matrix with `width` columns. */
export function loadSideBySide(
  { doubles }: Heap,
  { address }: Block,
  { width, isComplex }: { width: number; isComplex: boolean },
  start: number,
  end: number,
): Vector[] {
  const stride = isComplex ? 2 * width : width;
  const load = (k: number) => {
    const part = new Float64Array(end - start);
    for (let i = 0, at = address / 8 + start * stride + k; i < part.length; i++, at += stride) part[i] = doubles[at];
    return part;
  };
  return Array.from({ length: width }, (_, k) => (isComplex ? fromParts(load(2 * k), load(2 * k + 1)) : load(k)));
}
