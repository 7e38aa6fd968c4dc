/** Products and adjoints of matrices that are spread by rows. The heap is only scratch. */
import { deliver } from '../../space/mpi/collectives.js';
import type { Halo } from '../../space/mpi/halo.js';
import type { Layout } from '../../space/mpi/layout.js';
import { ghostsOf, globalRowsOf, type RowBlock, rowBlockOf, toExtended } from '../../space/mpi/row-block.js';
import { concatenate, sliceRows, stackRows } from '../../space/mpi/rows.js';
import { HeapMatrix, retain } from '../../sparse/algebra/heap-matrix.js';
import { productRows, sumRows, transposed, tripleProductRows } from '../../sparse/algebra/operations.js';
import { assembleInPlace, canonicalize } from '../../sparse/assemble.js';
import type { Csr } from '../../sparse/csr.js';
import { isComplexVector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { extendRows } from '../matrix/subdomain.js';

const upload = (heap: Heap, A: Csr) => HeapMatrix.from(heap, A, isComplexVector(A.values));

export function sortedCsr(A: HeapMatrix): Csr {
  return canonicalize(A.toCsr());
}

/** Rows with global columns, in a numbering of only the columns that are owned or used; and the way back. */
function compressed(A: Csr, layout: Layout): { matrix: Csr; expand(B: Csr): Csr } {
  const numbering = { layout, ghosts: ghostsOf(A.columnIndices, layout) };
  const own = new Int32Array(layout.length).map((_, k) => layout.first + k);
  const global = concatenate(Int32Array, [numbering.ghosts, own]).sort();
  return {
    matrix: { ...A, columns: global.length, columnIndices: toExtended(A.columnIndices, numbering) },
    expand({ columnIndices, ...others }) {
      for (let p = 0; p < columnIndices.length; p++) columnIndices[p] = global[columnIndices[p]];
      return { ...others, columns: layout.dimension, columnIndices };
    },
  };
}

/** A (B* C), where C and the result have the global columns of `layout`. */
export function timesAdjointProduct(heap: Heap, A: Csr, B: Csr, C: Csr, layout: Layout): Csr {
  const { matrix, expand } = compressed(C, layout);
  return heap.scoped(() => {
    const inner = heap.scoped(() => productRows(transposed(upload(heap, B), true), upload(heap, matrix)).toCsr());
    return expand(productRows(upload(heap, A), upload(heap, inner)).toCsr());
  });
}

/**
 * The restriction R = P* / unit, and R A P; or null if that would have over `mostEntries` on any rank.
 * Each rank multiplies with its own rows of P, and the owners of the coarse rows add the results up. Collective.
 */
export function galerkin(
  heap: Heap,
  A: RowBlock,
  P: RowBlock,
  unit: number,
  mostEntries: number,
): { R: RowBlock; coarse: RowBlock } | null {
  const { layout } = P.halo;
  const { ranks } = layout;
  const { matrix, expand } = compressed(extendRows(globalRowsOf(P), A.halo), layout);
  const parts = heap.scoped(() => {
    const R = adjointIn(heap, P, unit);
    const rows = tripleProductRows(R, upload(heap, A), upload(heap, matrix), mostEntries);
    return rows && { R: R.toCsr(), coarse: expand(canonicalize(rows.toCsr())) };
  });
  if (ranks.some(!parts) || !parts) return null;
  const { columnIndices } = parts.R;
  for (let p = 0; p < columnIndices.length; p++) columnIndices[p] += A.rowLayout.first;
  return {
    R: rowBlockOf(sumAtOwners(heap, { ...parts.R, columns: A.rowLayout.dimension }, P.halo), layout, A.rowLayout),
    coarse: rowBlockOf(sumAtOwners(heap, parts.coarse, P.halo), layout),
  };
}

function adjointIn(heap: Heap, P: Csr, unit: number): HeapMatrix {
  const mark = heap.mark();
  const R = transposed(upload(heap, P), true);
  retain(heap, mark, [R]);
  const values = heap.doubles.subarray(R.valuesAddress / 8, (R.valuesAddress + R.entries * R.scalarBytes) / 8);
  for (let p = 0; p < values.length; p++) values[p] /= unit;
  return R;
}

/** From rows in the extended numbering of `halo`, the own rows with those that other ranks have for them added. */
function sumAtOwners(heap: Heap, rows: Csr, halo: Halo): Csr {
  const { below, layout } = halo;
  const ghosts = stackRows([sliceRows(rows, 0, below), sliceRows(rows, below + layout.length, rows.rows)]);
  const parcels = halo.sources.map(({ rank, start, end }) => [rank, sliceRows(ghosts, start, end)] as const);
  const received = stackRows([sliceRows(rows, 0, 0), ...deliver(layout.ranks, parcels).map(([, part]) => part)]);
  const own = sliceRows(rows, below, below + layout.length);
  if (received.rows === 0) return own;
  const rowIndices = new Int32Array(received.columnIndices.length);
  for (const [k, row] of halo.exported.entries())
    rowIndices.fill(row, received.rowPointers[k], received.rowPointers[k + 1]);
  const added = assembleInPlace({ ...received, rows: own.rows, rowIndices });
  return heap.scoped(() => sumRows(upload(heap, own), upload(heap, added), { re: 1, im: 0 }).toCsr());
}
