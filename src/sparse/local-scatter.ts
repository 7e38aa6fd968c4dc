/** Moves entries to their positions in one pass, where each stretch of them goes to few places, as in a band matrix. */

/** The entries that are being moved: `im` is null for a real matrix. */
export interface Entries {
  readonly columns: Int32Array;
  readonly re: Float64Array;
  readonly im: Float64Array | null;
}

/** A block of 2^15 entries stays in the cache. */
export const BLOCK_BITS = 15;
export const BLOCK = 1 << BLOCK_BITS;
/** The scratch space may hold this share of the blocks. */
const MOST_HELD = 1 / 8;

export function scratchFor({ im }: Entries, length: number): Entries {
  return { columns: new Int32Array(length), re: new Float64Array(length), im: im && new Float64Array(length) };
}

/**
 * Moves entry p to `positions[p]`, or returns false and changes nothing. Each block of the result is gathered in a slot of
 * scratch space, and copied back once it is full and the entries that lay in its place have been read.
 */
export function scatterLocally(positions: Int32Array, entries: Entries): boolean {
  const plan = positions.length * MOST_HELD >= BLOCK && planSlots(positions);
  if (!plan) return false;
  const { shifts, slots, finishedAfter } = plan;
  const scratch = scratchFor(entries, slots * BLOCK);
  finishedAfter.forEach((finished, source) => {
    scatter(positions, source * BLOCK, shifts, entries, scratch);
    for (const block of finished) {
      const start = block * BLOCK;
      const [from, to] = [start + shifts[block], Math.min(positions.length, start + BLOCK) + shifts[block]];
      entries.columns.set(scratch.columns.subarray(from, to), start);
      entries.re.set(scratch.re.subarray(from, to), start);
      if (scratch.im) entries.im?.set(scratch.im.subarray(from, to), start);
    }
  });
  return true;
}

/** `shifts` takes a position in a block to its place in the scratch space. Null if too many slots are needed at once. */
function planSlots(positions: Int32Array): { shifts: Int32Array; slots: number; finishedAfter: number[][] } | null {
  const blocks = Math.ceil(positions.length / BLOCK);
  const [shifts, arrived] = [new Int32Array(blocks), new Int32Array(blocks)];
  const isFull = (block: number) => arrived[block] === Math.min(BLOCK, positions.length - block * BLOCK);
  const [held, free, finishedAfter] = [new Map<number, number>(), [] as number[], [] as number[][]];
  let slots = 0;
  for (let source = 0; source < blocks; source++) {
    for (const block of countArrivals(positions, source * BLOCK, arrived)) {
      const slot = free.pop() ?? slots++;
      held.set(block, slot);
      shifts[block] = (slot - block) * BLOCK;
    }
    if (slots > MOST_HELD * blocks) return null;
    const finished = [...held].filter(([block]) => block <= source && isFull(block));
    for (const [block, slot] of finished) {
      held.delete(block);
      free.push(slot);
    }
    finishedAfter.push(finished.map(([block]) => block));
  }
  return { shifts, slots, finishedAfter };
}

/** Counts where the block at `start` sends its entries, and returns the blocks that get their first. */
function countArrivals(positions: Int32Array, start: number, arrived: Int32Array): number[] {
  const end = Math.min(positions.length, start + BLOCK);
  const begun: number[] = [];
  for (let p = start; p < end; p++) {
    const block = positions[p] >> BLOCK_BITS;
    if (arrived[block]++ === 0) begun.push(block);
  }
  return begun;
}

function scatter(positions: Int32Array, start: number, shifts: Int32Array, entries: Entries, scratch: Entries): void {
  const { columns, re, im } = entries;
  const { columns: movedColumns, re: movedRe, im: movedIm } = scratch;
  const end = Math.min(positions.length, start + BLOCK);
  for (let p = start; p < end; p++) {
    const to = positions[p] + shifts[positions[p] >> BLOCK_BITS];
    movedColumns[to] = columns[p];
    movedRe[to] = re[p];
    if (im !== null && movedIm !== null) movedIm[to] = im[p];
  }
}
