/** A rank's rows together with those around them. */
import { deliver } from '../../space/mpi/collectives.js';
import { Halo } from '../../space/mpi/halo.js';
import { ghostsOf, globalRowsOf, type RowBlock, toExtended } from '../../space/mpi/row-block.js';
import { concatenate, pickEntries, pickRows, sliceColumns, sliceRows, stackRows } from '../../space/mpi/rows.js';
import type { Csr } from '../../sparse/csr.js';
import { identityPermutation } from '../../sparse/permutation.js';

export interface Subdomain {
  /** Its ghosts are the rows that come from other ranks. */
  readonly halo: Halo;
  /** The square part of A on these rows, in the extended numbering. */
  readonly matrix: Csr;
}

/** The rows that are ghosts of `halo`, from the `own` rows of each rank. `convert` sees them before they leave. Collective. */
function ghostRows(own: Csr, halo: Halo, convert = (rows: Csr) => rows): Csr {
  const parcels = halo.targets.map(
    ({ rank, start, end }) => [rank, convert(pickRows(own, halo.exported.subarray(start, end)))] as const,
  );
  const received = deliver(halo.layout.ranks, parcels).map(([, rows]) => rows);
  return stackRows([sliceRows(own, 0, 0), ...received]);
}

/** The own rows and the ghost rows, in the extended numbering. Columns stay as they are. Collective. */
export function extendRows(own: Csr, halo: Halo, ghosts = ghostRows(own, halo)): Csr {
  return stackRows([sliceRows(ghosts, 0, halo.below), own, sliceRows(ghosts, halo.below, ghosts.rows)]);
}

/** With the rows that are at most `overlap` steps away in the graph of A. Collective. */
export function subdomainOf(A: RowBlock, overlap: number): Subdomain {
  const { layout, below } = A.halo;
  if (overlap === 0 || layout.ranks.size === 1) {
    return { halo: new Halo(layout, new Int32Array(0)), matrix: sliceColumns(A, below, below + A.rows) };
  }
  let { halo } = A;
  if (overlap === 1) {
    // The own rows have the right columns already, which saves two copies of them.
    const ghosts = ghostRows(A, halo, (rows) => globalRowsOf({ ...rows, halo }));
    return { halo, matrix: extendRows(A, halo, restricted(ghosts, halo)) };
  }
  const own = globalRowsOf(A);
  for (let steps = 1; steps < overlap; steps++) {
    const reached = ghostsOf(concatenate(Int32Array, [halo.ghosts, ghostRows(own, halo).columnIndices]), layout);
    if (!layout.ranks.some(reached.length > halo.ghosts.length)) break;
    halo = new Halo(layout, reached);
  }
  return { halo, matrix: restricted(extendRows(own, halo), halo) };
}

/** All of A on rank 0. The other ranks are left with their own rows. Collective. */
export function wholeOnFirstRank(A: RowBlock): Subdomain {
  const { layout } = A.halo;
  const others = layout.ranks.rank === 0 ? layout.dimension - layout.length : 0;
  const halo = new Halo(
    layout,
    identityPermutation(others).map((k) => k + layout.length),
  );
  return { halo, matrix: restricted(extendRows(globalRowsOf(A), halo), halo) };
}

/** Leaves out the global columns that are not in the extended numbering. */
function restricted(rows: Csr, halo: Halo): Csr {
  const columns = toExtended(rows.columnIndices, halo);
  const rowPointers = new Int32Array(rows.rows + 1);
  const positions = new Int32Array(columns.length);
  let kept = 0;
  for (let i = 0, p = 0; i < rows.rows; i++) {
    for (const end = rows.rowPointers[i + 1]; p < end; p++) {
      if (columns[p] < 0) continue;
      positions[kept] = p;
      columns[kept++] = columns[p];
    }
    rowPointers[i + 1] = kept;
  }
  const values = pickEntries(rows.values, positions.subarray(0, kept));
  return {
    rows: rows.rows,
    columns: halo.extendedLength,
    rowPointers,
    columnIndices: columns.subarray(0, kept),
    values,
  };
}
