/** The entries of other ranks, or *ghosts*, that this rank needs, and who needs which of its own. */
import { mapParts, type Vector } from '../../sparse/vector.js';
import { deliver } from './collectives.js';
import { Exchange, type Message } from './communicator.js';
import type { Layout } from './layout.js';

/** The stretch of a list that goes to one rank, or comes from it. */
export interface Stretch {
  readonly rank: number;
  readonly start: number;
  readonly end: number;
}

/** Buffers for the two ends of a halo, with `width` numbers for each entry. */
export interface Channel {
  /** In the order of `Halo.exported`. */
  readonly exported: Float64Array;
  readonly ghosts: Float64Array;
  /** From the owners to the ghosts. */
  readonly forward: Exchange;
  readonly backward: Exchange;
}

/** The *extended* numbering counts the ghosts and the own entries together, in their global order. */
export class Halo {
  /** The number of ghosts that come before the own entries. */
  readonly below: number;
  /** The own entries that other ranks need, by local index, for one rank after another. */
  readonly exported: Int32Array;
  readonly sources: readonly Stretch[];
  readonly targets: readonly Stretch[];

  /** `ghosts` are global indices in rising order. Collective. */
  constructor(
    readonly layout: Layout,
    readonly ghosts: Int32Array,
  ) {
    this.below = countBelow(ghosts, layout.first);
    this.sources = stretchesByOwner(layout, ghosts);
    const wishes = this.sources.map(({ rank, start, end }) => [rank, ghosts.subarray(start, end)] as const);
    const asked = deliver(layout.ranks, wishes);
    let end = 0;
    this.targets = asked.map(([rank, { length }]) => {
      end += length;
      return { rank, start: end - length, end };
    });
    this.exported = new Int32Array(end);
    for (const [k, [, indices]] of asked.entries()) this.exported.set(indices, this.targets[k].start);
    for (let k = 0; k < end; k++) this.exported[k] -= layout.first;
  }

  get extendedLength(): number {
    return this.ghosts.length + this.layout.length;
  }

  /** The global index of an entry in the extended numbering. */
  globalOf(index: number): number {
    const { below, layout, ghosts } = this;
    if (index < below) return ghosts[index];
    return index < below + layout.length ? layout.first + index - below : ghosts[index - layout.length];
  }

  channel(width: number): Channel {
    const exported = new Float64Array(width * this.exported.length);
    const ghosts = new Float64Array(width * this.ghosts.length);
    const messages = (stretches: readonly Stretch[], buffer: Float64Array): Message[] =>
      stretches.map(({ rank, start, end }) => ({ rank, data: buffer.subarray(width * start, width * end) }));
    const [ofOwners, ofGhosts] = [messages(this.targets, exported), messages(this.sources, ghosts)];
    const { communicator } = this.layout.ranks;
    const [forward, backward] = [
      new Exchange(communicator, ofOwners, ofGhosts),
      new Exchange(communicator, ofGhosts, ofOwners),
    ];
    return { exported, ghosts, forward, backward };
  }

  /** This rank's part of a vector with its ghosts, in the extended numbering. Collective, in one field. */
  extend(own: Float64Array): Float64Array;
  extend(own: Vector): Vector;
  extend(own: Vector): Vector {
    const { below, layout } = this;
    const { exported, ghosts, forward } = this.channel(1);
    return mapParts(own, (part) => {
      const extended = new Float64Array(this.extendedLength);
      for (let k = 0; k < exported.length; k++) exported[k] = part[this.exported[k]];
      layout.ranks.vote(0, 'extend');
      forward.run();
      extended.set(ghosts.subarray(0, below));
      extended.set(part, below);
      extended.set(ghosts.subarray(below), below + layout.length);
      return extended;
    });
  }
}

/** How many of the rising `indices` are less than `bound`. */
export function countBelow(indices: Int32Array, bound: number): number {
  let low = 0;
  let high = indices.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Cuts rising global indices where their owner changes. */
export function stretchesByOwner(layout: Layout, indices: Int32Array): Stretch[] {
  const stretches: Stretch[] = [];
  for (let start = 0; start < indices.length; ) {
    const rank = layout.ownerOf(indices[start]);
    const end = countBelow(indices, layout.starts[rank + 1]);
    stretches.push({ rank, start, end });
    start = end;
  }
  return stretches;
}
