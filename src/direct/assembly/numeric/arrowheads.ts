/**
 * Sorts the scaled entries of A by the step that needs them first. For n steps, list j is column j from the diagonal
 * down. For LU, list n + i is row i right of the diagonal, and list 2n + i is row i left of its diagonal block.
 * A is read in its own order, which is the faster for the caches.
 */
import { bytesOf, conjugateIf, storeScalar } from '../../../dense/assembly/scalar';
import { array, Ints, record, take, zeros } from '../../../ordering/assembly/memory';
import { RowJob } from '../../../sparse/algebra/assembly/matrix';
import { accumulate, Matrix } from '../matrix';
import { inverseOf, Tree } from '../symbolic/tree';
import { Factorization } from './factorization';

export function allocateLists(factorization: Factorization, entries: i32): void {
  factorization.listStarts = zeros<i32>((factorization.isSymmetric ? 1 : 3) * factorization.tree.order + 2);
  factorization.listSteps = array<i32>(entries);
  factorization.listValues = take(<f64>entries * factorization.entrySize);
}

function scaledEntry<T>(factorization: Factorization, matrix: Matrix, row: i32, position: i32): v128 {
  const scaled = f64x2.mul(matrix.entryAs<T>(position), f64x2.splat(factorization.rowScales[row]));
  return f64x2.mul(scaled, f64x2.splat(factorization.columnScales[matrix.columns[position]]));
}

@unmanaged
class ListJob extends RowJob {
  factorization: Factorization;
  matrix: Matrix;
  stepOf: Ints;
}

/** Each column is the mirror image of its row. No branch depends on an entry's side, which cannot be predicted. */
export function countSymmetric(job: ListJob, task: u32, _thread: u32): void {
  const pointers = job.matrix.pointers;
  const columns = job.matrix.columns;
  const stepOf = job.stepOf;
  for (let row = job.first(task), last = job.end(task); row < last; row++) {
    const j = stepOf[row];
    let count = 0;
    for (let p = pointers[row], end = pointers[row + 1]; p < end; p++) count += <i32>(stepOf[columns[p]] >= j);
    job.factorization.listStarts[j] = count;
  }
}

export function placeLists(factorization: Factorization): void {
  accumulate(factorization.listStarts, factorization.tree.order);
}

function fillSymmetricAs<T>(job: ListJob, task: u32): void {
  const factorization = job.factorization;
  const matrix = job.matrix;
  const columns = matrix.columns;
  const stepOf = job.stepOf;
  const starts = factorization.listStarts;
  const steps = factorization.listSteps;
  const values = factorization.listValues;
  const isHermitian = factorization.isHermitian;
  for (let row = job.first(task), last = job.end(task); row < last; row++) {
    const j = stepOf[row];
    // An entry of the other triangle is overwritten by the next.
    for (let p = matrix.pointers[row], place = starts[j], end = starts[j + 1]; place < end; p++) {
      const i = stepOf[columns[p]];
      const entry = inline.always(scaledEntry<T>(factorization, matrix, row, p));
      steps[place] = i;
      storeScalar<T>(values + bytesOf<T>(place), conjugateIf<T>(isHermitian, entry));
      place += <i32>(i >= j);
    }
  }
}

export function fillSymmetric(job: ListJob, task: u32, _thread: u32): void {
  if (job.isComplex) fillSymmetricAs<v128>(job, task);
  else fillSymmetricAs<f64>(job, task);
}

/** For each step, the first of its diagonal block. */
function blockStartsOf(tree: Tree): Ints {
  const blockStarts = array<i32>(tree.order);
  for (let block = 0, step = 0; block < tree.blocks; block++) {
    const first = step;
    for (const end = tree.firstSteps[tree.firstFronts[block + 1]]; step < end; step++) blockStarts[step] = first;
  }
  return blockStarts;
}

function listOf(n: i32, blockStart: i32, i: i32, j: i32): i32 {
  return j < blockStart ? 2 * n + i : j + ((n + i - j) & -(<i32>(j > i)));
}

@unmanaged
class GeneralLists {
  factorization: Factorization;
  matrix: Matrix;
  stepOfRow: Ints;
  stepOfColumn: Ints;
  blockStarts: Ints;
  /** For each list, its length, and later the place of its next entry. */
  next: Ints;

  countRow(row: i32): void {
    const matrix = this.matrix;
    const i = this.stepOfRow[row];
    const blockStart = this.blockStarts[i];
    for (let p = matrix.pointers[row], end = matrix.pointers[row + 1]; p < end; p++) {
      this.next[listOf(matrix.order, blockStart, i, this.stepOfColumn[matrix.columns[p]])]++;
    }
  }

  fillRow<T>(row: i32): void {
    const factorization = this.factorization;
    const matrix = this.matrix;
    const i = this.stepOfRow[row];
    const blockStart = this.blockStarts[i];
    for (let p = matrix.pointers[row], end = matrix.pointers[row + 1]; p < end; p++) {
      const j = this.stepOfColumn[matrix.columns[p]];
      const list = listOf(matrix.order, blockStart, i, j);
      const place = this.next[list]++;
      const entry = inline.always(scaledEntry<T>(factorization, matrix, row, p));
      factorization.listSteps[place] = j + ((i - j) & -(<i32>(list < matrix.order)));
      storeScalar<T>(factorization.listValues + bytesOf<T>(place), entry);
    }
  }
}

export function fillGeneral(factorization: Factorization, matrix: Matrix, stepOfRow: Ints): void {
  const n = matrix.order;
  const lists = record<GeneralLists>();
  lists.factorization = factorization;
  lists.matrix = matrix;
  lists.stepOfRow = stepOfRow;
  lists.stepOfColumn = inverseOf(factorization.tree.columnOfStep, n);
  lists.blockStarts = blockStartsOf(factorization.tree);
  lists.next = factorization.listStarts.from(1);
  for (let row = 0; row < n; row++) lists.countRow(row);
  accumulate(lists.next, 3 * n);
  for (let row = 0; row < n; row++) {
    if (factorization.isComplex) lists.fillRow<v128>(row);
    else lists.fillRow<f64>(row);
  }
}
