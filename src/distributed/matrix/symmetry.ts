import { broadcast } from '../../space/mpi/collectives.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import { findNonHermitianEntry } from '../../sparse/symmetry.js';
import { subdomainOf } from './subdomain.js';

type Entry = ReturnType<typeof findNonHermitianEntry>;

const found = new WeakMap<RowBlock, Entry>();

/** As `findNonHermitianEntry`, for the whole matrix. Collective. */
export function findAsymmetry(A: RowBlock): Entry {
  if (!found.has(A)) found.set(A, search(A));
  return found.get(A) ?? null;
}

/** The mirror image of each own entry lies in an own row or in a ghost row. */
function search(A: RowBlock): Entry {
  const { ranks } = A.rowLayout;
  const { halo, matrix } = subdomainOf(A, 1);
  const own = findNonHermitianEntry(matrix);
  const finder = -ranks.vote(own ? -ranks.rank : -Infinity);
  if (finder === Infinity) return null;
  return broadcast(ranks, () => own && { row: halo.globalOf(own.row), column: halo.globalOf(own.column) }, finder);
}
