/** Where the solver keeps the rows of A: on the ranks that gave them, unless another partition has far smaller halos. */
import { KrylovError, messageIn } from '../../errors.js';
import { sum } from '../../space/mpi/collectives.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import type { Vector } from '../../sparse/vector.js';
import { API_TERMS } from '../../terms.js';
import { renumbered } from '../matrix/renumbered.js';
import { partitionRows } from './partition.js';
import { Renumbering } from './renumbering.js';

/** With fewer rows on a rank, the halo is mostly large whatever the partition, and costs little. */
const LEAST_ROWS = 500;
/** A partition is in doubt if the ranks have this many ghosts for each row. */
const MANY_GHOSTS = 0.4;
/** Another must leave at most this share of the ghosts. */
const WORTHWHILE = 0.5;

/** All of it is collective. */
export class Placement {
  private constructor(
    readonly original: RowBlock,
    /** The matrix that the solver works on. */
    readonly working: RowBlock,
    private readonly renumbering: Renumbering | null,
  ) {}

  static asGiven(A: RowBlock): Placement {
    return new Placement(A, A, null);
  }

  static chosen(A: RowBlock): Placement {
    const { ranks, dimension } = A.rowLayout;
    const isInDoubt = ghostsPerRow(A) > MANY_GHOSTS && dimension >= LEAST_ROWS * ranks.size;
    if (!isInDoubt) return Placement.asGiven(A);
    const renumbering = new Renumbering(A.rowLayout, partitionRows(A));
    const working = renumbering.matrix(A);
    return ghostsPerRow(working) <= WORTHWHILE * ghostsPerRow(A)
      ? new Placement(A, working, renumbering)
      : Placement.asGiven(A);
  }

  get isMoved(): boolean {
    return this.renumbering !== null;
  }

  /** Whether the products still exchange much of each vector. */
  get isPoor(): boolean {
    const { ranks, dimension } = this.working.rowLayout;
    return dimension >= LEAST_ROWS * ranks.size && ghostsPerRow(this.working) > 2 * MANY_GHOSTS;
  }

  /** The same for another matrix with these rows. */
  of(B: RowBlock): Placement {
    return new Placement(B, this.renumbering?.matrix(B) ?? B, this.renumbering);
  }

  toWorking(vector: Vector): Vector {
    return this.renumbering?.forward(vector) ?? vector;
  }

  toOriginal(vector: Vector): Vector {
    return this.renumbering?.backward(vector) ?? vector;
  }

  /** The user's index of a local row of the working matrix. This alone is not collective. */
  originalIndexOf(row: number): number {
    return this.renumbering ? this.renumbering.origins[row] : this.original.rowLayout.first + row;
  }

  /** An error that all ranks have, with the user's numbers for the rows that it names. */
  withOriginalRows(error: unknown): unknown {
    if (!this.isMoved || !(error instanceof KrylovError)) return error;
    const layout = this.working.rowLayout;
    const originals = new Map<number, number>();
    const lookUp = (row: number) =>
      String(
        originals.set(row, layout.ranks.vote(layout.owns(row) ? this.originalIndexOf(row - layout.first) : 0)).get(row),
      );
    messageIn({ ...API_TERMS, ordinal: lookUp }, error);
    return originals.size > 0 ? renumbered(error, (row) => originals.get(row) ?? row) : error;
  }
}

export function ghostsPerRow({ halo, rowLayout }: RowBlock): number {
  return sum(rowLayout.ranks, halo.ghosts.length) / rowLayout.dimension;
}
