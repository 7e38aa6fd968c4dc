/** Completes a pattern that is symmetric but for a few entries, such as those that assembly rounded to 0 on one side. */
import { array, filled, Ints, mark, NONE, record, rewind } from '../memory';
import { spend } from '../progress';
import { Graph } from './graph';

/** The entries that each row lacks, as linked lists. */
@unmanaged
class Missing {
  count: i32;
  room: i32;
  first: Ints;
  next: Ints;
  columns: Ints;

  /** Past the room, it only counts. */
  add(row: i32, column: i32): void {
    const k = this.count++;
    if (k >= this.room) return;
    this.columns[k] = column;
    this.next[k] = this.first[row];
    this.first[row] = k;
  }
}

/** The rows are sorted, and have `room` spare places after them. Returns false, and changes nothing, if more are missing. */
export function addMirrorImages(graph: Graph, room: i32): bool {
  const position = mark();
  const missing = record<Missing>();
  missing.count = 0;
  missing.room = room;
  missing.first = filled(graph.size, NONE);
  missing.next = array<i32>(room);
  missing.columns = array<i32>(room);
  const unread = array<i32>(graph.size);
  unread.copy(graph.starts, graph.size);
  for (let i = 0; i < graph.size && missing.count <= room; i++) findMissing(graph, i, unread, missing);
  const fits = missing.count <= room;
  for (let i = graph.size - 1; fits && missing.count > 0; i--) extendRow(graph, i, missing);
  rewind(position);
  return fits;
}

/** The mirror image of each entry of row i that no earlier row has read should be the next unread one of a later row. */
function findMissing(graph: Graph, i: i32, unread: Ints, missing: Missing): void {
  const starts = graph.starts;
  const columns = graph.neighbours;
  for (let p = unread[i], end = starts[i + 1]; p < end; p++) {
    const j = columns[p];
    if (j < i) {
      missing.add(j, i);
      continue;
    }
    const rowEnd = starts[j + 1];
    let q = unread[j];
    for (; q < rowEnd && columns[q] < i; q++) missing.add(columns[q], j);
    if (q < rowEnd && columns[q] === i) q++;
    else missing.add(j, i);
    unread[j] = q;
  }
  spend(graph.degree(i));
}

/** The later rows have moved already. `missing.count` is left as what the earlier ones lack. */
function extendRow(graph: Graph, i: i32, missing: Missing): void {
  const columns = graph.neighbours;
  const start = graph.starts[i];
  const end = graph.starts[i + 1];
  graph.starts[i + 1] = end + missing.count;
  for (let k = missing.first[i]; k !== NONE; k = missing.next[k]) columns[end + --missing.count] = missing.columns[k];
  columns.from(start + missing.count).copy(columns.from(start), end - start);
}
