/**
 * Finds how many unknowns belong to a node. The pattern cannot tell, since assembly drops the zeros of a block. The
 * values can: moving all nodes alike in one direction causes no force, so in most rows the entries that
 * belong to such a direction cancel. That is asked of the rows of other directions too, which a scalar problem lacks.
 */
import type { Csr } from '../../sparse/csr.js';
import { realPart } from '../../sparse/vector.js';
import { sampled } from './sample.js';

export const LARGEST_FOUND = 8;
const SAMPLED_NODES = 64;
/**
 * Entries cancel if their sum is below this share of their moduli. It is small because in any problem on stretched
 * cells, the entries along each line of the mesh nearly cancel.
 */
export const CANCELLED = 2e-4;
/** Where no size passes that test, the entries of a row's own direction may leave this share, as from a mass. */
const NEARLY_CANCELLED = 0.02;
/** Entries count from this share of their row. */
const NEGLIGIBLE = 1e-10;

export function findBlockSize(A: Csr): number {
  let withMass = 1;
  for (let size = LARGEST_FOUND; size > 1; size--) {
    if (A.rows % size !== 0 || A.rows < 4 * size) continue;
    const [{ exactly, nearly }, enough] = [cancellingDirections(A, size), Math.max(2, size / 2)];
    if (exactly >= enough) return size;
    if (nearly >= enough) withMass = Math.max(withMass, size);
  }
  return withMass;
}

function cancellingDirections({ rows, rowPointers, columnIndices, values }: Csr, size: number) {
  const re = realPart(values);
  const [sums, moduli, ownVotes, nearVotes, crossVotes] = [0, 1, 2, 3, 4].map(() => new Float64Array(size));
  for (let k = 0; k < SAMPLED_NODES; k++) {
    const node = sampled(k, rows / size);
    for (let own = 0; own < size; own++) {
      const start = rowPointers[node * size + own];
      const end = rowPointers[node * size + own + 1];
      sums.fill(0);
      moduli.fill(0);
      let total = 0;
      for (let p = start; p < end; p++) {
        sums[columnIndices[p] % size] += re[p];
        moduli[columnIndices[p] % size] += Math.abs(re[p]);
        total += Math.abs(re[p]);
      }
      nearVotes[own] += Math.abs(sums[own]) <= NEARLY_CANCELLED * moduli[own] ? 1 : -2;
      for (let direction = 0; direction < size; direction++) {
        const cancels = Math.abs(sums[direction]) <= CANCELLED * moduli[direction];
        if (direction === own) ownVotes[own] += cancels ? 1 : -2;
        else if (moduli[direction] > NEGLIGIBLE * total) crossVotes[direction] += cancels ? 1 : -1;
      }
    }
  }
  const countWith = (own: Float64Array) => crossVotes.filter((votes, k) => votes > 0 && own[k] > 0).length;
  return { exactly: countWith(ownVotes), nearly: countWith(nearVotes) };
}
