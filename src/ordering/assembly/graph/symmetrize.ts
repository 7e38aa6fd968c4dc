/** The graph of A + Aᵀ. */
import { array, filled, Ints, mark, NONE, rewind, zeros } from '../memory';
import { spend } from '../progress';
import { Graph } from './graph';
import { addMirrorImages } from './mirror-images';

/** Takes over the arrays of A, whose rows are sorted. Column `columnOfRow[i]` counts as column i, unless that array is null. */
export function symmetrize(n: i32, pointers: Ints, columns: Ints, columnOfRow: Ints): Graph {
  const graph = Graph.create(n, pointers, columns, filled(n, 1));
  const isRenamed = !!columnOfRow && !isIdentity(columnOfRow, n);
  if (isRenamed) renameColumns(graph, columnOfRow);
  let start = 0;
  for (let i = 0; i < n; i++) start = dropDiagonal(graph, i, start);
  if (isRenamed || !addMirrorImages(graph, start - graph.edges)) addTranspose(graph);
  return graph;
}

function isIdentity(permutation: Ints, n: i32): bool {
  for (let i = 0; i < n; i++) if (permutation[i] !== i) return false;
  return true;
}

function renameColumns(graph: Graph, columnOfRow: Ints): void {
  const position = mark();
  const rowOfColumn = array<i32>(graph.size);
  const columns = graph.neighbours;
  for (let i = 0; i < graph.size; i++) rowOfColumn[columnOfRow[i]] = i;
  for (let i = 0; i < graph.size; i++) {
    for (let p = graph.starts[i], end = graph.starts[i + 1]; p < end; p++) columns[p] = rowOfColumn[columns[p]];
    spend(graph.degree(i));
  }
  rewind(position);
}

/** Moves row i, which began at `start`, up to the row before it. Returns where it ended. */
function dropDiagonal(graph: Graph, i: i32, start: i32): i32 {
  const columns = graph.neighbours;
  const end = graph.starts[i + 1];
  let kept = graph.starts[i];
  for (let p = start; p < end; p++) {
    const j = columns[p];
    columns[kept] = j;
    kept += i32(j !== i);
  }
  graph.starts[i + 1] = kept;
  spend(end - start);
  return end;
}

function addTranspose(graph: Graph): void {
  const n = graph.size;
  const starts = array<i32>(n + 1);
  const neighbours = array<i32>(2 * graph.edges + 1);
  const position = mark();
  const transposed = transpose(graph);
  const lastSeenFrom = filled(n, NONE);
  starts[0] = 0;
  for (let i = 0; i < n; i++) {
    const middle = appendUnseen(graph, i, lastSeenFrom, neighbours, starts[i]);
    starts[i + 1] = appendUnseen(transposed, i, lastSeenFrom, neighbours, middle);
  }
  graph.starts = starts;
  graph.neighbours = neighbours;
  rewind(position);
}

/** Also for a directed graph, such as the pattern of a matrix. */
export function transpose(graph: Graph): Graph {
  const n = graph.size;
  const rows = array<i32>(graph.edges);
  const starts = zeros<i32>(n + 2);
  for (let i = 0; i < n; i++) countRow(graph, i, starts.from(2));
  for (let j = 2; j < n + 2; j++) starts[j] += starts[j - 1];
  for (let i = 0; i < n; i++) scatterRow(graph, i, starts.from(1), rows);
  return Graph.create(n, starts, rows, graph.weights);
}

function countRow(graph: Graph, i: i32, counts: Ints): void {
  const columns = graph.neighbours;
  for (let p = graph.starts[i], end = graph.starts[i + 1]; p < end; p++) counts[columns[p]] += 1;
}

function scatterRow(graph: Graph, i: i32, places: Ints, rows: Ints): void {
  const columns = graph.neighbours;
  for (let p = graph.starts[i], end = graph.starts[i + 1]; p < end; p++) rows[places[columns[p]]++] = i;
  spend(graph.degree(i));
}

function appendUnseen(source: Graph, i: i32, lastSeenFrom: Ints, list: Ints, length: i32): i32 {
  const neighbours = source.neighbours;
  for (let p = source.starts[i], end = source.starts[i + 1]; p < end; p++) {
    const j = neighbours[p];
    list[length] = j;
    length += i32(lastSeenFrom[j] !== i);
    lastSeenFrom[j] = i;
  }
  spend(source.degree(i));
  return length;
}
