/**
 * The column permutation that maximizes the product of the diagonal, by shortest augmenting paths.
 * I. S. Duff and J. Koster, SIAM J. Matrix Anal. Appl. 22 (2001) 973-996.
 */
import { type Csr, positionOf } from '../sparse/csr.js';
import { IndexHeap } from './index-heap.js';
import { ABSENT, balanceColumns, levelsOf, weightsFrom } from './levels.js';

export interface Matching {
  /** A permutation. A row with no match is given one of the columns left over. */
  readonly columnOfRow: Int32Array;
  /** With its columns multiplied by these, each row's matched entry is its largest, to within a tenth or so. */
  readonly columnWeights: Float64Array;
  /** Rows proved to have no match. If there are any, the matrix is singular whatever its nonzero values. */
  readonly deficiency: number;
}

/** The searches may read the matrix this often, and a small one more. Rows still unmatched are left to pivoting. */
const SEARCH_PASSES = 60;
const LEAST_SEARCH_WORK = 2e7;
const NONE = -1;

export function maximumProductMatching(A: Csr): Matching {
  const assignment = new Assignment(A);
  const { columnOfRow, rowOfColumn } = assignment;
  assignment.matchTightEntries();
  const workLimit = LEAST_SEARCH_WORK + SEARCH_PASSES * A.columnIndices.length;
  let deficiency = 0;
  for (let i = 0; i < A.rows && assignment.work < workLimit; i++) {
    if (columnOfRow[i] === NONE && !assignment.augmentFrom(i)) deficiency++;
  }
  for (let i = 0, spare = 0; i < A.rows; i++) {
    if (columnOfRow[i] !== NONE) continue;
    while (rowOfColumn[spare] !== NONE) spare++;
    columnOfRow[i] = spare++;
  }
  return { columnOfRow, columnWeights: weightsFrom(assignment.v), deficiency };
}

/** A partial matching with dual variables: the slack u_i - v_j - level(a_ij) is never negative, and 0 on a match. */
class Assignment {
  readonly columnOfRow: Int32Array;
  readonly rowOfColumn: Int32Array;
  readonly v: Float64Array;
  /** Entries read by the searches. */
  work = 0;
  private readonly u: Float64Array;
  private readonly levels: Int32Array;
  /** From the root of the search to each column; -Infinity for a column that leads to no free one. */
  private readonly distances: Float64Array;
  private readonly reachedFrom: Int32Array;
  private readonly reached: number[] = [];
  private readonly frontier: IndexHeap;
  private nearestFree = NONE;
  private shortest = Infinity;

  constructor(private readonly A: Csr) {
    const n = A.rows;
    this.levels = levelsOf(A);
    this.v = balanceColumns(A, this.levels);
    this.u = new Float64Array(n).fill(-Infinity);
    this.columnOfRow = new Int32Array(n).fill(NONE);
    this.rowOfColumn = new Int32Array(n).fill(NONE);
    this.distances = new Float64Array(n).fill(Infinity);
    this.reachedFrom = new Int32Array(n);
    this.frontier = new IndexHeap(this.distances);
  }

  /** Matches each row whose largest entry lies on the diagonal, and then those whose largest lies in a free column. */
  matchTightEntries(): void {
    const { A, u, v, levels } = this;
    const { rows, rowPointers, columnIndices } = A;
    for (let i = 0; i < rows; i++) {
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
        if (levels[p] !== ABSENT) u[i] = Math.max(u[i], levels[p] + v[columnIndices[p]]);
      }
      const diagonal = positionOf(A, i, i);
      if (diagonal >= 0 && levels[diagonal] + v[i] === u[i]) this.match(i, i);
    }
    for (let i = 0; i < rows; i++) {
      for (let p = rowPointers[i]; p < rowPointers[i + 1] && this.columnOfRow[i] === NONE; p++) {
        const j = columnIndices[p];
        if (this.rowOfColumn[j] === NONE && levels[p] + v[j] === u[i]) this.match(i, j);
      }
    }
  }

  /** Dijkstra's search from a free row to the nearest free column. Returns whether there is one. */
  augmentFrom(root: number): boolean {
    const { frontier, distances, reached } = this;
    this.nearestFree = NONE;
    this.shortest = Infinity;
    this.scan(root, 0);
    while (frontier.size > 0) {
      const j = frontier.pop();
      if (distances[j] >= this.shortest) break;
      this.scan(this.rowOfColumn[j], distances[j]);
    }
    frontier.clear();
    const found = this.nearestFree !== NONE;
    if (found) {
      this.updateDuals(root);
      this.flipPath();
    }
    for (const j of reached) distances[j] = found ? Infinity : -Infinity;
    reached.length = 0;
    return found;
  }

  private scan(i: number, distanceToRow: number): void {
    const { rowPointers, columnIndices } = this.A;
    const { u, v, levels, distances } = this;
    this.work += rowPointers[i + 1] - rowPointers[i];
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      const j = columnIndices[p];
      const distance = distanceToRow + u[i] - v[j] - levels[p];
      if (levels[p] === ABSENT || distance >= this.shortest || distance >= distances[j]) continue;
      if (distances[j] === Infinity) this.reached.push(j);
      distances[j] = distance;
      this.reachedFrom[j] = i;
      if (this.rowOfColumn[j] === NONE) {
        this.nearestFree = j;
        this.shortest = distance;
      } else {
        this.frontier.push(j);
      }
    }
  }

  /** Removes the slack along the shortest path. */
  private updateDuals(root: number): void {
    this.u[root] -= this.shortest;
    for (const j of this.reached) {
      const gain = this.shortest - this.distances[j];
      if (gain <= 0) continue;
      this.v[j] -= gain;
      this.u[this.rowOfColumn[j]] -= gain;
    }
  }

  private flipPath(): void {
    for (let j = this.nearestFree; j !== NONE; ) {
      const i = this.reachedFrom[j];
      const released = this.columnOfRow[i];
      this.match(i, j);
      j = released;
    }
  }

  private match(i: number, j: number): void {
    this.columnOfRow[i] = j;
    this.rowOfColumn[j] = i;
  }
}
