/**
 * The block triangular form: the strongly connected components of a matrix whose matched entries are its diagonal.
 * R. E. Tarjan, SIAM J. Comput. 1 (1972) 146-160; I. S. Duff and J. K. Reid, ACM Trans. Math. Softw. 4 (1978) 137-147.
 */
import { array, filled, Ints, NONE } from '../../../ordering/assembly/memory';
import { Matrix } from '../matrix';

/** Numbers the blocks so that the matrix is block lower triangular, and returns how many there are. */
export function findBlocks(matrix: Matrix, rowOfColumn: Ints, blockOfRow: Ints): i32 {
  const n = matrix.order;
  const visitNumber = filled(n, NONE);
  const lowest = array<i32>(n);
  const nextEntry = array<i32>(n);
  const path = array<i32>(n);
  const unplaced = array<i32>(n);
  let visits = 0;
  let waiting = 0;
  let blocks = 0;
  for (let i = 0; i < n; i++) blockOfRow[i] = NONE;
  for (let start = 0; start < n; start++) {
    if (visitNumber[start] !== NONE) continue;
    path[0] = start;
    for (let depth = 0; depth >= 0; ) {
      const i = path[depth];
      if (visitNumber[i] === NONE) {
        visitNumber[i] = lowest[i] = visits++;
        nextEntry[i] = matrix.pointers[i];
        unplaced[waiting++] = i;
      }
      const end = matrix.pointers[i + 1];
      let p = nextEntry[i];
      for (; p < end; p++) {
        const j = rowOfColumn[matrix.columns[p]];
        if (visitNumber[j] === NONE) break;
        if (blockOfRow[j] === NONE) lowest[i] = min(lowest[i], lowest[j]);
      }
      nextEntry[i] = p;
      if (p < end) {
        path[++depth] = rowOfColumn[matrix.columns[p]];
        continue;
      }
      depth--;
      if (lowest[i] < visitNumber[i]) continue;
      while (blockOfRow[i] === NONE) blockOfRow[unplaced[--waiting]] = blocks;
      blocks++;
    }
  }
  return blocks;
}

/** Drops from the pattern, in place, the entries outside the diagonal blocks. Returns the number left. */
export function keepDiagonalBlocks(matrix: Matrix, rowOfColumn: Ints, blockOfRow: Ints): i32 {
  let kept = 0;
  for (let i = 0, p = 0; i < matrix.order; i++) {
    for (const end = matrix.pointers[i + 1]; p < end; p++) {
      if (blockOfRow[rowOfColumn[matrix.columns[p]]] === blockOfRow[i]) matrix.columns[kept++] = matrix.columns[p];
    }
    matrix.pointers[i + 1] = kept;
  }
  return kept;
}
