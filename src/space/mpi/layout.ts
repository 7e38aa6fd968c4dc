import { KrylovError } from '../../errors.js';
import { MAX_INDEX } from '../../sparse/csr.js';
import { numbersOfAll } from './collectives.js';
import type { Ranks } from './ranks.js';

/** How the entries of a vector are spread: rank r owns those from `starts[r]` up to `starts[r + 1]`. */
export class Layout {
  /** Of the whole vector. */
  readonly dimension: number;
  /** This rank's first entry, and how many it owns. */
  readonly first: number;
  readonly length: number;

  constructor(
    readonly ranks: Ranks,
    readonly starts: readonly number[],
  ) {
    this.dimension = starts[ranks.size];
    this.first = starts[ranks.rank];
    this.length = starts[ranks.rank + 1] - this.first;
  }

  /** From each rank's own length. Collective. */
  static ofLength(ranks: Ranks, length: number): Layout {
    return Layout.ofLengths(ranks, numbersOfAll(ranks, length));
  }

  static ofLengths(ranks: Ranks, lengths: Iterable<number>): Layout {
    const starts = [0];
    for (const length of lengths) starts.push(starts[starts.length - 1] + length);
    if (starts[ranks.size] > MAX_INDEX) {
      throw new KrylovError(`The ranks have ${starts[ranks.size]} rows in all, but indices reach only ${MAX_INDEX}.`);
    }
    return new Layout(ranks, starts);
  }

  /** Equal shares, each a multiple of `unit` as far as that divides the dimension. */
  static even(ranks: Ranks, dimension: number, unit = 1): Layout {
    const start = (rank: number) => unit * Math.floor((rank * dimension) / unit / ranks.size);
    return new Layout(ranks, [...Array.from({ length: ranks.size }, (_, rank) => start(rank)), dimension]);
  }

  get lengths(): number[] {
    return this.starts.slice(1).map((end, rank) => end - this.starts[rank]);
  }

  owns(index: number): boolean {
    return index >= this.first && index < this.first + this.length;
  }

  ownerOf(index: number): number {
    let [low, high] = [0, this.ranks.size - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.starts[middle + 1] <= index) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  equals({ starts }: Layout): boolean {
    return starts.every((start, rank) => start === this.starts[rank]);
  }
}
