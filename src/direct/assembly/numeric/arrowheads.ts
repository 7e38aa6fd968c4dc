/**
 * Sorts the entries of A by the step that needs them first. For n steps, list j is column j from the diagonal down; for
 * LU, list n + i is row i right of the diagonal, and list 2n + i is row i left of its diagonal block.
 */
import { bytesOf, storeScalar } from '../../../dense/assembly/scalar';
import { array, Ints, mark, rewind, take, zeros } from '../../../ordering/assembly/memory';
import { accumulate, Matrix } from '../matrix';
import { inverseOf } from '../symbolic/tree';
import { Factorization } from './factorization';

export function allocateLists(factorization: Factorization, entries: i32): void {
  factorization.listStarts = zeros<i32>((factorization.isSymmetric ? 1 : 3) * factorization.tree.order + 2);
  factorization.listSteps = array<i32>(entries);
  factorization.listValues = take(<f64>entries * factorization.entrySize);
}

/** Advances `next` for each entry, and stores the entry there if `isStoring`. */
function visit<T>(factorization: Factorization, matrix: Matrix, stepOfColumn: Ints, next: Ints, isStoring: bool): void {
  const tree = factorization.tree;
  const n = tree.order;
  const isSymmetric = factorization.isSymmetric;
  for (let block = 0, i = 0; block < tree.blocks; block++) {
    const blockStart = i;
    for (const blockEnd = tree.firstSteps[tree.firstFronts[block + 1]]; i < blockEnd; i++) {
      const row = tree.rowOfStep[i];
      const rowScale = f64x2.splat(factorization.rowScales[row]);
      for (let p = matrix.pointers[row], end = matrix.pointers[row + 1]; p < end; p++) {
        const column = matrix.columns[p];
        const j = stepOfColumn[column];
        if (j > i && isSymmetric) continue;
        const isLower = j <= i && j >= blockStart;
        const place = next[isLower ? j : j > i ? n + i : 2 * n + i]++;
        if (!isStoring) continue;
        const value = f64x2.mul(f64x2.mul(matrix.entry(p), rowScale), f64x2.splat(factorization.columnScales[column]));
        factorization.listSteps[place] = isLower ? i : j;
        storeScalar<T>(factorization.listValues + bytesOf<T>(place), value);
      }
    }
  }
}

export function fillLists(factorization: Factorization, matrix: Matrix): void {
  const position = mark();
  const n = matrix.order;
  const stepOfColumn = inverseOf(factorization.tree.columnOfStep, n);
  const next = factorization.listStarts.from(1);
  inline.always(visit<f64>(factorization, matrix, stepOfColumn, next, false));
  accumulate(next, factorization.isSymmetric ? n : 3 * n);
  if (factorization.isComplex) visit<v128>(factorization, matrix, stepOfColumn, next, true);
  else inline.always(visit<f64>(factorization, matrix, stepOfColumn, next, true));
  rewind(position);
}
