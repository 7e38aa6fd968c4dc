/** Moves rows to other ranks. Those that meet on a rank keep their order. All of it is collective. */
import { deliver } from '../../space/mpi/collectives.js';
import { Halo } from '../../space/mpi/halo.js';
import { Layout } from '../../space/mpi/layout.js';
import { ghostsOf, type RowBlock, rowBlockOf, toExtended } from '../../space/mpi/row-block.js';
import { concatenate, pickEntries, pickRows } from '../../space/mpi/rows.js';
import { canonicalize } from '../../sparse/assemble.js';
import type { Vector } from '../../sparse/vector.js';
import { commonFieldOf, inField } from '../matrix/field.js';
import { extendRows } from '../matrix/subdomain.js';

/** Gets the entries with the given global indices, wherever they are. */
class Fetch {
  readonly halo: Halo;
  readonly positions: Int32Array;

  constructor(layout: Layout, indices: Int32Array) {
    this.halo = new Halo(layout, ghostsOf(indices, layout));
    this.positions = toExtended(indices, this.halo);
  }

  from(own: Vector): Vector {
    return pickEntries(this.halo.extend(inField(own, commonFieldOf(this.halo.layout.ranks, own))), this.positions);
  }
}

export class Renumbering {
  readonly layout: Layout;
  /** The old index of each of this rank's new rows, and the new index of each of its old ones. */
  readonly origins: Int32Array;
  private readonly destinations: Int32Array;
  private readonly there: Fetch;
  private readonly back: Fetch;

  /** `newRanks` has the rank to which each own row goes. */
  constructor(old: Layout, newRanks: Int32Array) {
    const { ranks, first } = old;
    const leaving = new Map<number, number[]>();
    for (const [row, rank] of newRanks.entries())
      (leaving.get(rank) ?? leaving.set(rank, []).get(rank))?.push(first + row);
    const arrivals = deliver(
      ranks,
      [...leaving].map(([rank, rows]) => [rank, new Int32Array(rows)] as const),
    );
    this.origins = concatenate(
      Int32Array,
      arrivals.map(([, rows]) => rows),
    );
    this.layout = Layout.ofLength(ranks, this.origins.length);

    let end = this.layout.first;
    const firstPlaces = arrivals.map(([rank, { length }]) => {
      end += length;
      return [rank, end - length] as const;
    });
    this.destinations = new Int32Array(old.length);
    for (const [rank, start] of deliver(ranks, firstPlaces)) {
      for (const [k, row] of leaving.get(rank)?.entries() ?? []) this.destinations[row - first] = start + k;
    }
    this.there = new Fetch(old, this.origins);
    this.back = new Fetch(this.layout, this.destinations);
  }

  forward(vector: Vector): Vector {
    return this.there.from(vector);
  }

  backward(vector: Vector): Vector {
    return this.back.from(vector);
  }

  /** With its rows and its columns renumbered. */
  matrix(A: RowBlock): RowBlock {
    const { layout, there } = this;
    const newIndices = A.halo.extend(Float64Array.from(this.destinations));
    const columnIndices = A.columnIndices.map((column) => newIndices[column]);
    const own = {
      rows: A.rows,
      columns: layout.dimension,
      rowPointers: A.rowPointers,
      columnIndices,
      values: A.values,
    };
    return rowBlockOf(canonicalize(pickRows(extendRows(own, there.halo), there.positions)), layout);
  }
}
