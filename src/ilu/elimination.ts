/**
 * The factors of a threshold ILU, grown a row at a time. Rows and columns go by their numbers in the plan, and each
 * pivot makes a *step*. The plan's scaling is never applied: it only weighs entries when they are compared.
 */
import type { Stage } from '../space/stage.js';
import type { Csr } from '../sparse/csr.js';
import { identityPermutation, invertPermutation } from '../sparse/permutation.js';
import type { EliminationPlan } from './elimination-plan.js';
import { Entries } from './entries.js';
import { GrowingFactor } from './growing-factor.js';
import { OPEN, WorkRow } from './work-row.js';

/** The intended pivot stays unless it is under this share of the largest candidate: each swap spoils the ordering. */
const PIVOT_THRESHOLD = 0.01;
/** A pivot this small beside its row is rounding noise. */
const NOISE = 2 ** -46;

export class Elimination {
  hasDropped = false;
  repairedPivots = 0;
  private steps = 0;
  private readonly L: GrowingFactor;
  private readonly U: GrowingFactor;
  private readonly a: Entries;
  private readonly pivots: Entries;
  private readonly row: WorkRow;
  /** The number in the plan of each column of A. */
  private readonly plannedColumns: Int32Array;
  /** The pivot column intended for each row, and the reverse. A row that takes another's gives it its own. */
  private readonly columnOfRow: Int32Array;
  private readonly rowOfColumn: Int32Array;
  private readonly columnAtStep: Int32Array;
  private readonly stepOfColumn: Int32Array;
  /** Eliminating an entry of size 1 by step k changes a row by this much: ‖row k‖ / |u_kk|. */
  private readonly leverage: Float64Array;
  /** The weighted size of the largest entry of the current row in A; for an empty row, of the last one before it. */
  private rowNorm: number;

  /** Each factor starts with room for `capacity` entries. */
  constructor(
    private readonly A: Csr,
    private readonly plan: EliminationPlan,
    capacity: number,
  ) {
    const n = A.rows;
    this.a = Entries.of(A.values);
    this.L = new GrowingFactor(n, this.a.zeros(capacity));
    this.U = new GrowingFactor(n, this.a.zeros(capacity));
    this.pivots = this.a.zeros(n);
    this.plannedColumns = invertPermutation(plan.columns);
    this.columnOfRow = identityPermutation(n);
    this.rowOfColumn = identityPermutation(n);
    this.columnAtStep = new Int32Array(n);
    this.stepOfColumn = new Int32Array(n).fill(OPEN);
    this.leverage = new Float64Array(n);
    this.row = new WorkRow(this.a.zeros(n), this.stepOfColumn);
    const first = A.columnIndices.findIndex((_, p) => this.a.size(p) > 0);
    this.rowNorm = first < 0 ? 1 : this.a.size(first) * plan.weights[this.plannedColumns[A.columnIndices[first]]];
  }

  get storedEntries(): number {
    return this.L.count + this.U.count + this.steps;
  }

  /**
   * Makes row i the next step, with at most `allowance` entries beside the pivot. A row with no pivot above rounding
   * level is given one if `mayRepair`; otherwise nothing is stored, and the result is false.
   */
  factorRow(i: number, dropTolerance: number, allowance: number, mayRepair: boolean): boolean {
    this.load(i);
    this.eliminate(dropTolerance * this.rowNorm, allowance);
    let largest = this.choosePivot(i);
    if (largest <= NOISE * this.rowNorm) {
      if (!mayRepair) return false;
      largest = this.repairPivot(i);
    }
    this.dropSmall(this.columnOfRow[i], dropTolerance * Math.min(this.rowNorm, largest));
    if (this.row.keepLargest(allowance)) this.hasDropped = true;
    this.store(this.columnOfRow[i], largest);
    return true;
  }

  /** P⁻¹ = Q U⁻¹ L⁻¹ R, for the row and column permutations R and Q. */
  finish(): Stage[] {
    const { plan, stepOfColumn, rowOfColumn } = this;
    this.U.renumber(stepOfColumn, this.row.values);
    return [
      { kind: 'permute', source: this.columnAtStep.map((column) => plan.rows[rowOfColumn[column]]) },
      { kind: 'lower', triangle: this.L.view(), diagonal: null },
      { kind: 'upper', triangle: this.U.view(), diagonal: this.pivots.vector },
      { kind: 'permute', source: this.plannedColumns.map((column) => stepOfColumn[column]) },
    ];
  }

  private load(i: number): void {
    const { A, a, row, plan } = this;
    row.clear();
    row.include(this.columnOfRow[i]);
    let norm = 0;
    for (let p = A.rowPointers[plan.rows[i]]; p < A.rowPointers[plan.rows[i] + 1]; p++) {
      const column = this.plannedColumns[A.columnIndices[p]];
      row.include(column);
      row.values.set(column, a, p);
      norm = Math.max(norm, a.size(p) * plan.weights[column]);
    }
    if (norm > 0) this.rowNorm = norm;
  }

  /** For each step k in turn: l_k = w_k / u_kk and w -= l_k u_k, unless that would change the row w but little. */
  private eliminate(firstThreshold: number, allowance: number): void {
    const { row, U } = this;
    let threshold = firstThreshold;
    for (let k = row.nextStep(); k >= 0; k = row.nextStep()) {
      const column = this.columnAtStep[k];
      const size = row.values.size(column) * this.leverage[k];
      if (!this.isWorthKeeping(size, threshold)) continue;
      row.values.divide(column, this.pivots, k);
      row.subtractMultiple(column, U, k);
      row.keep(column, size);
      // Past the allowance, multipliers will not be stored, and a rising bar keeps their work in proportion.
      if (row.keptCount > allowance) threshold = Math.max(threshold, size / 1024) * (1 + 4 / (allowance + 1));
    }
  }

  /** Settles the pivot column of row i, and returns the size of the largest candidate. */
  private choosePivot(i: number): number {
    const { row, columnOfRow, rowOfColumn } = this;
    const intended = columnOfRow[i];
    let best = intended;
    let largest = 0;
    for (let q = 0; q < row.openCount; q++) {
      const size = this.sizeAt(row.open[q]);
      if (size > largest && size < Infinity) {
        best = row.open[q];
        largest = size;
      }
    }
    const size = this.sizeAt(intended);
    if (largest > NOISE * this.rowNorm && !(size >= PIVOT_THRESHOLD * largest && size < Infinity)) {
      columnOfRow[rowOfColumn[best]] = intended;
      rowOfColumn[intended] = rowOfColumn[best];
      columnOfRow[i] = best;
      rowOfColumn[best] = i;
    }
    return largest;
  }

  /** The row depends on those before it. A pivot of its own size changes P by rank one, and keeps P⁻¹ modest. */
  private repairPivot(i: number): number {
    const column = this.columnOfRow[i];
    this.row.values.setReal(column, this.rowNorm / this.plan.weights[column]);
    this.repairedPivots++;
    return this.rowNorm;
  }

  private dropSmall(pivotColumn: number, threshold: number): void {
    const { row } = this;
    for (let q = 0; q < row.openCount; q++) {
      const column = row.open[q];
      const size = this.sizeAt(column);
      if (column !== pivotColumn && this.isWorthKeeping(size, threshold)) row.keep(column, size);
    }
  }

  private store(pivotColumn: number, largest: number): void {
    const { row, L, U } = this;
    for (let q = 0; q < row.keptCount; q++) {
      const column = row.kept[q];
      if (this.stepOfColumn[column] === OPEN) U.append(column, row.values, column);
      else L.append(this.stepOfColumn[column], row.values, column);
    }
    const step = this.steps++;
    L.endRow(step);
    U.endRow(step);
    this.pivots.set(step, row.values, pivotColumn);
    this.leverage[step] = Math.max(this.rowNorm, largest) / this.pivots.size(step);
    this.columnAtStep[step] = pivotColumn;
    this.stepOfColumn[pivotColumn] = step;
  }

  private sizeAt(column: number): number {
    return this.row.values.size(column) * this.plan.weights[column];
  }

  /** An entry that overflowed is dropped too, so that the factors are always finite. */
  private isWorthKeeping(size: number, threshold: number): boolean {
    if (size > threshold && size < Infinity) return true;
    if (size !== 0) this.hasDropped = true;
    return false;
  }
}
