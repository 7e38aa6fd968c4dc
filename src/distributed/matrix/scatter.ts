/** From rank 0 to the owners and back: whole vectors, and the entries of a matrix a batch at a time. */
import { KrylovError } from '../../errors.js';
import { findGivenAndMirrored } from '../../io/entries.js';
import { deliver, gather } from '../../space/mpi/collectives.js';
import type { Layout } from '../../space/mpi/layout.js';
import type { Ranks } from '../../space/mpi/ranks.js';
import { concatenate, concatenateVectors, pickEntries } from '../../space/mpi/rows.js';
import { assembleInPlace, type Triplets } from '../../sparse/assemble.js';
import type { Csr } from '../../sparse/csr.js';
import { isComplexVector, mapParts, type Vector } from '../../sparse/vector.js';
import { adoptRows, type DistributedMatrix } from './distributed-matrix.js';
import { renumbered } from './renumbered.js';

/** A mirror image, which the file does not store, has the complement ~j for its column j. */
export type EntryBatch = Pick<Triplets, 'rowIndices' | 'columnIndices' | 'values'>;

const BATCH = 2 ** 18;

/** Each rank's part of the vector of rank 0, or none if that has none. Collective. */
export function scatterVector({ ranks, starts }: Layout, whole?: Vector): Vector | undefined {
  const partOf = (vector: Vector, rank: number) =>
    mapParts(vector, (part) => part.subarray(starts[rank], starts[rank + 1]));
  const parcels = whole ? Array.from({ length: ranks.size }, (_, rank) => [rank, partOf(whole, rank)] as const) : [];
  return deliver(ranks, parcels).at(0)?.[1];
}

/** The whole vector on rank 0, and an empty one on the others. Collective. */
export function gatherVector(ranks: Ranks, own: Vector): Vector {
  return concatenateVectors(gather(ranks, own), isComplexVector(own));
}

export function* batchesOf({ rowPointers, columnIndices, values }: Csr): Generator<EntryBatch> {
  for (let start = 0, row = 0; start < columnIndices.length; start += BATCH) {
    const columns = columnIndices.subarray(start, start + BATCH);
    const rowIndices = columns.map((_, k) => {
      while (rowPointers[row + 1] <= start + k) row++;
      return row;
    });
    yield {
      rowIndices,
      columnIndices: columns,
      values: mapParts(values, (part) => part.subarray(start, start + BATCH)),
    };
  }
}

/** For the entries of one triangle, of which each off the diagonal is followed by its mirror image. */
export class ImageMarker {
  private isImageNext = false;
  private readonly sides = new Set<boolean>();

  constructor(private readonly isMirrored: boolean) {}

  get hasBothTriangles(): boolean {
    return this.sides.size > 1;
  }

  /** In place. */
  mark(batch: EntryBatch): EntryBatch {
    const { rowIndices, columnIndices } = batch;
    for (let p = 0; this.isMirrored && p < rowIndices.length; p++) {
      if (rowIndices[p] === columnIndices[p]) continue;
      if (this.isImageNext) columnIndices[p] = ~columnIndices[p];
      else this.sides.add(rowIndices[p] > columnIndices[p]);
      this.isImageNext = !this.isImageNext;
    }
    return batch;
  }
}

/** All of it is collective. */
export class RowCollector {
  private batches: EntryBatch[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly isComplex: boolean,
  ) {}

  /** Rank 0 has the batch, and may then reuse its arrays. */
  take(batch?: EntryBatch): void {
    for (const [, own] of deliver(this.layout.ranks, batch ? this.byOwner(batch) : [])) this.batches.push(own);
  }

  /** Duplicates add. With `hasBothTriangles`, an entry that meets a mirror image is refused. */
  assemble(hasBothTriangles: boolean): DistributedMatrix {
    const { batches, layout } = this;
    this.batches = [];
    const rows = layout.ranks.agreed(() => {
      const rowIndices = concatenate(
        Int32Array,
        batches.map((batch) => batch.rowIndices),
      );
      const columnIndices = concatenate(
        Int32Array,
        batches.map((batch) => batch.columnIndices),
      );
      const values = concatenateVectors(
        batches.splice(0).map((batch) => batch.values),
        this.isComplex,
      );
      const shape = { rows: layout.length, columns: layout.dimension };
      for (let p = 0; p < rowIndices.length; p++) rowIndices[p] -= layout.first;
      if (hasBothTriangles) refusePairs({ ...shape, rowIndices, columnIndices }, layout.first);
      for (let p = 0; p < rowIndices.length; p++) columnIndices[p] ^= columnIndices[p] >> 31;
      try {
        return assembleInPlace({ ...shape, rowIndices, columnIndices, values });
      } catch (error) {
        throw renumbered(error, (row) => layout.first + row);
      }
    });
    return adoptRows(rows, layout);
  }

  private byOwner({ rowIndices, columnIndices, values }: EntryBatch): [number, EntryBatch][] {
    const { layout } = this;
    const positions: number[][] = Array.from({ length: layout.ranks.size }, () => []);
    for (let p = 0, owner = 0; p < rowIndices.length; p++) {
      const row = rowIndices[p];
      if (row < layout.starts[owner] || row >= layout.starts[owner + 1]) owner = layout.ownerOf(row);
      positions[owner].push(p);
    }
    return [...positions.entries()]
      .filter(([, list]) => list.length > 0)
      .map(([rank, list]) => {
        const picked = new Int32Array(list);
        const [rows, columns] = [picked.map((p) => rowIndices[p]), picked.map((p) => columnIndices[p])];
        return [rank, { rowIndices: rows, columnIndices: columns, values: pickEntries(values, picked) }];
      });
  }
}

function refusePairs({ rows, columns, rowIndices, columnIndices }: Omit<Triplets, 'values'>, firstRow: number): void {
  const pair = findGivenAndMirrored(
    rows,
    columns,
    rowIndices,
    columnIndices.map((j) => j ^ (j >> 31)),
    (p) => columnIndices[p] < 0,
  );
  if (!pair) return;
  const [i, j] = [firstRow + pair[0] + 1, pair[1] + 1];
  throw new KrylovError(
    `both triangles are given, though the header says that one is stored: it has both (${i}, ${j}) and (${j}, ${i}). ` +
      'Keep one triangle, or declare the matrix general.',
  );
}
