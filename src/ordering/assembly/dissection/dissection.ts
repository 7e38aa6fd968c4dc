/**
 * Nested dissection in rounds of tasks, one for each part. The order of a part depends on nothing but the part, so it
 * is the same whichever thread finds it. A. George, SIAM J. Numer. Anal. 10 (1973) 345-363.
 */

import { CompressedGraph } from '../graph/compress';
import { array, mark, record, rewind, Slice, take, useScratch } from '../memory';
import { Ordering } from '../ordering';
import { Analysis, analyse } from '../symbolic/analysis';
import { EliminationTree } from '../symbolic/elimination-tree';
import { Part } from './part';

/** A part with under 1/SHARES of the graph is finished in one task. So no round has over 2 SHARES tasks. */
const SHARES = 32;
const MOST_PARTS = 2 * SHARES;

@unmanaged
export class Dissection {
  ordering: Ordering;
  tree: EliminationTree;
  parts: Slice<Part>;
  /** Task k describes its two sides at 2k and 2k + 1, or leaves them empty. */
  sides: Slice<Part>;
  count: i32;
  /** The scratch areas of the threads. */
  scratch: usize;
  scratchBytes: usize;
  position: usize;
}

export function startDissection(compressed: CompressedGraph): Dissection {
  const dissection = record<Dissection>();
  const ordering = Ordering.create(compressed.graph);
  dissection.ordering = ordering;
  dissection.tree = EliminationTree.create(ordering);
  dissection.parts = array<Part>(MOST_PARTS);
  dissection.sides = array<Part>(2 * MOST_PARTS);
  for (let k = 0; k < MOST_PARTS; k++) dissection.parts[k] = record<Part>();
  for (let k = 0; k < 2 * MOST_PARTS; k++) dissection.sides[k] = record<Part>();
  dissection.sides[0].set(ordering, 0, ordering.firstDense, Infinity);
  dissection.sides[1].set(ordering, 0, 0, 0);
  dissection.count = 1;
  dissection.position = mark();
  return dissection;
}

/** Makes tasks of the sides that the last round left, the largest first, and returns their number. */
export function planRound(dissection: Dissection, threads: i32): i32 {
  const parts = dissection.parts;
  let count = 0;
  let bytes: f64 = 0;
  for (let k = 0; k < 2 * dissection.count; k++) {
    const part = dissection.sides[k];
    if (part.size === 0) continue;
    dissection.sides[k] = parts[count];
    let place = count++;
    for (; place > 0 && parts[place - 1].edges < part.edges; place--) parts[place] = parts[place - 1];
    parts[place] = part;
    bytes = max(bytes, 64 * ceil(part.bytes / 64));
  }
  rewind(dissection.position);
  dissection.scratch = take(bytes * min(threads, count));
  dissection.scratchBytes = <usize>bytes;
  dissection.count = count;
  return count;
}

export function dissectPart(dissection: Dissection, index: i32, thread: i32): void {
  const part = dissection.parts[index];
  const first = dissection.sides[2 * index];
  const second = dissection.sides[2 * index + 1];
  first.end = first.begin;
  second.end = second.begin;
  useScratch(dissection.scratch + <usize>thread * dissection.scratchBytes, dissection.scratchBytes);
  const isSmall = part.size <= dissection.ordering.firstDense / SHARES;
  if (isSmall) part.orderCompletely();
  if (isSmall || !part.splitOrFinish(first, second)) dissection.tree.grow(part.begin, part.end);
  useScratch(0);
}

export function finishDissection(dissection: Dissection): Analysis {
  return analyse(dissection.tree);
}
