/** One rank's rows of a matrix that is spread over all. */
import type { Csr } from '../../sparse/csr.js';
import { type AnySparseMatrix, adoptCsr } from '../../sparse/sparse-matrix.js';
import { countBelow, Halo } from './halo.js';
import type { Layout } from './layout.js';

/** Its columns are in the extended numbering of `halo`. It is complex on all ranks or on none. */
export type RowBlock = AnySparseMatrix & { readonly rowLayout: Layout; readonly halo: Halo };

export function isRowBlock(matrix: Csr): matrix is RowBlock {
  return 'halo' in matrix;
}

/** From rows with global columns, whose row pointers and values it shares. Collective. */
export function rowBlockOf(rows: Csr, rowLayout: Layout, columnLayout = rowLayout): RowBlock {
  const halo = new Halo(columnLayout, ghostsOf(rows.columnIndices, columnLayout));
  const columnIndices = toExtended(rows.columnIndices, halo);
  return withHalo({ ...rows, columns: halo.extendedLength, columnIndices }, rowLayout, halo);
}

export function withHalo(rows: Csr, rowLayout: Layout, halo: Halo): RowBlock {
  return Object.assign(adoptCsr(rows), { rowLayout, halo });
}

/** The rows with global columns. They share the row pointers and values of the block. */
export function globalRowsOf({ rows, rowPointers, columnIndices, values, halo }: Csr & Pick<RowBlock, 'halo'>): Csr {
  const global = new Int32Array(columnIndices.length);
  for (let p = 0; p < global.length; p++) global[p] = halo.globalOf(columnIndices[p]);
  return { rows, columns: halo.layout.dimension, rowPointers, columnIndices: global, values };
}

/** Those of the global `indices` that other ranks own, each once and in rising order. */
export function ghostsOf(indices: Int32Array, { first, length }: Layout): Int32Array {
  const isForeign = (index: number) => (index - first) >>> 0 >= length;
  let count = 0;
  for (let p = 0; p < indices.length; p++) if (isForeign(indices[p])) count++;
  const foreign = new Int32Array(count);
  for (let p = 0, k = 0; k < count; p++) if (isForeign(indices[p])) foreign[k++] = indices[p];
  foreign.sort();
  let distinct = 0;
  for (let k = 0; k < count; k++) if (k === 0 || foreign[k] !== foreign[k - 1]) foreign[distinct++] = foreign[k];
  return foreign.slice(0, distinct);
}

/** Global indices in the extended numbering, and -1 for those that are not in it. */
export function toExtended(indices: Int32Array, { ghosts, layout }: Pick<Halo, 'ghosts' | 'layout'>): Int32Array {
  const { first, length } = layout;
  const below = countBelow(ghosts, first);
  const extended = new Int32Array(indices.length);
  for (let p = 0; p < indices.length; p++) {
    const index = indices[p];
    if ((index - first) >>> 0 < length) {
      extended[p] = below + index - first;
    } else {
      const k = countBelow(ghosts, index);
      extended[p] = ghosts[k] !== index ? -1 : k < below ? k : k + length;
    }
  }
  return extended;
}
