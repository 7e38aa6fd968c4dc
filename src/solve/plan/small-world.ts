import { sampled } from '../../multigrid/setup/sample.js';
import type { Pattern } from '../../ordering/context.js';

const SEARCHES = 3;
/** A neighbourhood of this many rows spans several links in any mesh, and then at most doubles with one more. */
const NEIGHBOURHOOD = 400;
const FAST_GROWTH = 3;

/** Whether a few links lead from any row to most others, as in a network with no geometry. It reads a few thousand entries. */
export function isSmallWorld(pattern: Pattern): boolean {
  for (let k = 0; k < SEARCHES; k++) if (!growsFast(pattern, sampled(k, pattern.rows))) return false;
  return true;
}

function growsFast({ rowPointers, columnIndices }: Pattern, root: number): boolean {
  const reached = new Set([root]);
  for (let before = 0; reached.size > before; ) {
    const level = [...reached].slice(before);
    before = reached.size;
    const enough = FAST_GROWTH * Math.max(before, NEIGHBOURHOOD);
    for (const i of level) {
      // One row that reaches far, such as a ground, does not make a mesh any shorter for an iteration.
      if (rowPointers[i + 1] - rowPointers[i] > NEIGHBOURHOOD) continue;
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) reached.add(columnIndices[p]);
      if (reached.size >= enough) return true;
    }
    if (before >= NEIGHBOURHOOD) break;
  }
  return false;
}
