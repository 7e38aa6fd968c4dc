/** A level of multigrid across the ranks, while it is set up. */
import { deliver } from '../../space/mpi/collectives.js';
import { Layout } from '../../space/mpi/layout.js';
import type { RowBlock } from '../../space/mpi/row-block.js';
import { concatenate, concatenateVectors } from '../../space/mpi/rows.js';
import { largestModulus } from '../../sparse/magnitudes.js';
import { imaginaryPart, mapParts, realPart, type Vector } from '../../sparse/vector.js';
import { commonFieldOf, inField } from '../matrix/field.js';

/** This rank's part of all that a level has beside its matrix. See `Level` in src/multigrid. */
export interface Unknowns {
  readonly candidates: readonly Vector[];
  /** How many unknowns each node has; null if all have one. */
  readonly nodeSizes: Int32Array | null;
  /** Null on the finest level. */
  readonly amplification: Float64Array | null;
}

export interface DistributedLevel extends Unknowns {
  readonly A: RowBlock;
}

/** A rank with fewer unknowns would spend its time on messages, and find few aggregates within its own rows. */
const LEAST_UNKNOWNS = 500;
/** A level with no more unknowns is factored, on one rank. */
export const COARSEST_UNKNOWNS = 2 * LEAST_UNKNOWNS;

/** `indexOf` gives the user's index of a local row. A node that two ranks share counts as two. */
export function finestLevel(
  A: RowBlock,
  indexOf: (row: number) => number,
  blockSize: number,
  nearNullSpace?: readonly Vector[],
): DistributedLevel {
  const indicator = (k: number) => new Float64Array(A.rows).map((_, row) => Number(indexOf(row) % blockSize === k));
  const given = nearNullSpace?.flatMap((vector) => normalized(A, vector));
  const candidates = given ?? Array.from({ length: blockSize }, (_, k) => indicator(k));
  const sizes: number[] = [];
  const nodeOf = (row: number) => Math.floor(indexOf(row) / blockSize);
  for (let row = 0; blockSize > 1 && row < A.rows; row++) {
    if (row > 0 && nodeOf(row) === nodeOf(row - 1)) sizes[sizes.length - 1]++;
    else sizes.push(1);
  }
  return {
    A,
    candidates: candidates.map((vector) => inField(vector, A.isComplex ? 'complex' : 'real')),
    nodeSizes: blockSize > 1 ? new Int32Array(sizes) : null,
    amplification: null,
  };
}

/** With a largest entry of 1. For a real matrix, the two parts of a complex vector are nearly null each by itself. */
function normalized({ rowLayout: { ranks }, isComplex }: RowBlock, given: Vector): Vector[] {
  const largest = ranks.vote(largestModulus(given)) || 1;
  const vector = mapParts(inField(given, commonFieldOf(ranks, given)), (part) => part.map((entry) => entry / largest));
  const im = imaginaryPart(vector);
  return im && !isComplex ? [realPart(vector), im] : [vector];
}

/** Each run of ranks with few unknowns leaves them all to its first. No unknown changes its number. */
export function merged(layout: Layout): Layout {
  const lengths = layout.lengths.fill(0);
  let leader = 0;
  for (const [rank, length] of layout.lengths.entries()) {
    if (lengths[leader] >= LEAST_UNKNOWNS && layout.dimension > COARSEST_UNKNOWNS) leader = rank;
    lengths[leader] += length;
  }
  return Layout.ofLengths(layout.ranks, lengths);
}

/** From a layout to its merged one. Collective. */
export function moveUnknowns(own: Unknowns, from: Layout, to: Layout): Unknowns {
  const parcels = from.length > 0 ? [[to.ownerOf(from.first), own] as const] : [];
  const parts = deliver(from.ranks, parcels).map(([, part]) => part);
  const candidates = own.candidates.map((vector, k) =>
    concatenateVectors(
      parts.map((part) => part.candidates[k]),
      imaginaryPart(vector) !== null,
    ),
  );
  return {
    candidates,
    nodeSizes:
      own.nodeSizes &&
      concatenate(
        Int32Array,
        parts.flatMap((part) => part.nodeSizes ?? []),
      ),
    amplification: concatenate(
      Float64Array,
      parts.flatMap((part) => part.amplification ?? []),
    ),
  };
}
