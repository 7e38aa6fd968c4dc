/**
 * The matching of rows to columns that maximizes the product of its entries, by shortest augmenting paths.
 * I. S. Duff and J. Koster, SIAM J. Matrix Anal. Appl. 22 (2001) 973-996.
 */
import { ABSENT } from '../../level-scale';
import { IndexHeap } from '../index-heap';
import { array, filled, Ints, NONE, record, Slice } from '../memory';
import { spend } from '../progress';
import { balanceColumns, LevelMatrix } from './levels';

/** A partial matching with dual variables: the slack u_i - v_j - level(a_ij) is never negative, and 0 on a match. */
@unmanaged
export class Assignment {
  A: LevelMatrix;
  columnOfRow: Ints;
  rowOfColumn: Ints;
  u: Slice<f64>;
  v: Slice<f64>;
  /** Entries read by the searches. */
  work: f64;
  /** From the root of the search to each column; -Infinity for a column that leads to no free one. */
  private distances: Slice<f64>;
  private reachedFrom: Ints;
  private reached: Ints;
  private reachedCount: i32;
  private frontier: IndexHeap<f64>;
  private nearestFree: i32;
  private shortest: f64;

  static create(A: LevelMatrix): Assignment {
    const n = A.size;
    const assignment = record<Assignment>();
    assignment.A = A;
    assignment.work = 0;
    assignment.v = balanceColumns(A);
    assignment.u = array<f64>(n);
    assignment.columnOfRow = filled(n, NONE);
    assignment.rowOfColumn = filled(n, NONE);
    assignment.distances = array<f64>(n);
    assignment.reachedFrom = array<i32>(n);
    assignment.reached = array<i32>(n);
    assignment.frontier = IndexHeap.create<f64>(n);
    for (let j = 0; j < n; j++) assignment.distances[j] = Infinity;
    return assignment;
  }

  /** The level of the largest entry of row i, with the columns scaled by v; -Infinity if it is empty. */
  peakOfRow(i: i32): f64 {
    const A = this.A;
    const levels = A.levels;
    const columns = A.columns;
    const v = this.v;
    let peak = -Infinity;
    for (let p = A.pointers[i], end = A.pointers[i + 1]; p < end; p++) {
      const level = levels[p] + v[columns[p]];
      if (level > peak && levels[p] !== ABSENT) peak = level;
    }
    spend(A.pointers[i + 1] - A.pointers[i]);
    return peak;
  }

  /** Matches each row whose largest entry lies on the diagonal, and then those whose largest lies in a free column. */
  matchTightEntries(): void {
    for (let i = 0; i < this.A.size; i++) {
      this.u[i] = this.peakOfRow(i);
      this.matchTightEntry(i, true);
    }
    for (let i = 0; i < this.A.size; i++) if (this.columnOfRow[i] === NONE) this.matchTightEntry(i, false);
  }

  /** Dijkstra's search from a free row to the nearest free column. Returns whether there is one. */
  augmentFrom(root: i32): bool {
    const frontier = this.frontier;
    this.nearestFree = NONE;
    this.shortest = Infinity;
    this.reachedCount = frontier.size = 0;
    this.scan(root, 0);
    while (frontier.size > 0 && frontier.leastKey() < this.shortest) {
      const j = frontier.pop();
      this.scan(this.rowOfColumn[j], this.distances[j]);
    }
    const isFound = this.nearestFree !== NONE;
    if (isFound) {
      this.updateDuals(root);
      this.flipPath(this.nearestFree, this.reachedFrom);
    }
    for (let k = 0; k < this.reachedCount; k++) this.distances[this.reached[k]] = isFound ? Infinity : -Infinity;
    return isFound;
  }

  /** Follows a search back from a free column to its free row, and matches each column to the row that reached it. */
  flipPath(column: i32, reachedFrom: Ints): void {
    for (let j = column; j !== NONE; ) {
      const i = reachedFrom[j];
      const released = this.columnOfRow[i];
      this.match(i, j);
      j = released;
    }
  }

  @inline
  private match(i: i32, j: i32): void {
    this.columnOfRow[i] = j;
    this.rowOfColumn[j] = i;
  }

  private matchTightEntry(i: i32, onlyDiagonal: bool): void {
    const A = this.A;
    for (let p = A.pointers[i], end = A.pointers[i + 1]; p < end; p++) {
      const j = A.columns[p];
      if (onlyDiagonal ? j !== i : this.rowOfColumn[j] !== NONE) continue;
      if (A.levels[p] + this.v[j] !== this.u[i]) continue;
      this.match(i, j);
      break;
    }
    spend(A.pointers[i + 1] - A.pointers[i]);
  }

  private scan(i: i32, distanceToRow: f64): void {
    const A = this.A;
    const distances = this.distances;
    const base = distanceToRow + this.u[i];
    for (let p = A.pointers[i], end = A.pointers[i + 1]; p < end; p++) {
      const j = A.columns[p];
      const distance = base - this.v[j] - A.levels[p];
      const known = distances[j];
      if (distance >= this.shortest || distance >= known || A.levels[p] === ABSENT) continue;
      if (known === Infinity) this.reached[this.reachedCount++] = j;
      distances[j] = distance;
      this.reachedFrom[j] = i;
      if (this.rowOfColumn[j] === NONE) {
        this.nearestFree = j;
        this.shortest = distance;
      } else if (known === Infinity) {
        this.frontier.push(j, distance);
      } else {
        this.frontier.lowerKey(j, known - distance);
      }
    }
    this.work += A.pointers[i + 1] - A.pointers[i];
    spend(A.pointers[i + 1] - A.pointers[i]);
  }

  /** Removes the slack along the shortest path. */
  private updateDuals(root: i32): void {
    this.u[root] -= this.shortest;
    for (let k = 0; k < this.reachedCount; k++) {
      const j = this.reached[k];
      const gain = this.shortest - this.distances[j];
      if (gain <= 0) continue;
      this.v[j] -= gain;
      this.u[this.rowOfColumn[j]] -= gain;
    }
  }
}
