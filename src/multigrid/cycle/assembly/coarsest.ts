/** The coarsest level: a dense LU factorization with complete pivoting, which reveals the rank. */
import { get, Matrix, set } from '../../../sparse/algebra/assembly/matrix';
import { conjugate, fromReal, minus, scaled, squaredModulus, times } from '../../../sparse/algebra/assembly/scalar';

/** The head of the factors. The row and then the column of each step follow it, and then L and U by rows. */
@unmanaged
class Factors {
  order: u32;
  isComplex: u32;
  valuesOffset: u32;

  get rowOf(): usize {
    return changetype<usize>(this) + 16;
  }

  get columnOf(): usize {
    return this.rowOf + 4 * this.order;
  }

  row<T>(i: u32): usize {
    return changetype<usize>(this) + this.valuesOffset + i * this.order * sizeof<T>();
  }
}

/**
 * Rounding leaves entry (i, j) uncertain by `noise` · √(amplification_i amplification_j). Once no entry exceeds that,
 * the rest of the matrix is replaced by the identity. Returns the rank.
 */
export function factorCoarsest(factors: Factors, A: Matrix, amplification: usize, noise: f64, scratch: usize): u32 {
  return factors.isComplex
    ? factor<v128>(factors, A, amplification, noise, scratch)
    : factor<f64>(factors, A, amplification, noise, scratch);
}

function factor<T>(factors: Factors, A: Matrix, amplification: usize, noise: f64, scratch: usize): u32 {
  const n = factors.order;
  const rowWeights = scratch;
  const columnWeights = scratch + 8 * n;
  memory.fill(factors.row<T>(0), 0, n * n * sizeof<T>());
  for (let i: u32 = 0; i < n; i++) {
    for (let p = A.start(i); p < A.end(i); p++) set<T>(factors.row<T>(i), get<u32>(A.indices, p), get<T>(A.values, p));
    set<u32>(factors.rowOf, i, i);
    set<u32>(factors.columnOf, i, i);
    set<f64>(rowWeights, i, amplification ? 1 / get<f64>(amplification, i) : 1);
    set<f64>(columnWeights, i, get<f64>(rowWeights, i));
  }
  let rank: u32 = 0;
  for (; rank < n; rank++) {
    let largest = noise * noise;
    let pivotRow = n;
    let pivotColumn = n;
    for (let i = rank; i < n; i++) {
      const j = largestInRow<T>(factors.row<T>(i), columnWeights, rank, n);
      const size =
        squaredModulus<T>(get<T>(factors.row<T>(i), j)) * get<f64>(rowWeights, i) * get<f64>(columnWeights, j);
      if (size > largest) {
        largest = size;
        pivotRow = i;
        pivotColumn = j;
      }
    }
    if (pivotRow === n) break;
    for (let m: u32 = 0; m < n; m++) swap<T>(factors.row<T>(0), rank * n + m, pivotRow * n + m);
    for (let m: u32 = 0; m < n; m++) swap<T>(factors.row<T>(m), rank, pivotColumn);
    swap<u32>(factors.rowOf, rank, pivotRow);
    swap<f64>(rowWeights, rank, pivotRow);
    swap<u32>(factors.columnOf, rank, pivotColumn);
    swap<f64>(columnWeights, rank, pivotColumn);
    eliminate<T>(factors, rank);
  }
  for (let i = rank; i < n; i++) {
    for (let j = rank; j < n; j++) set<T>(factors.row<T>(i), j, fromReal<T>(f64(i === j)));
  }
  return rank;
}

function largestInRow<T>(row: usize, weights: usize, first: u32, end: u32): u32 {
  let best = first;
  let largest: f64 = 0;
  for (let j = first; j < end; j++) {
    const size = squaredModulus<T>(get<T>(row, j)) * get<f64>(weights, j);
    if (size > largest) {
      largest = size;
      best = j;
    }
  }
  return best;
}

function swap<T>(array: usize, i: u32, j: u32): void {
  const item = get<T>(array, i);
  set<T>(array, i, get<T>(array, j));
  set<T>(array, j, item);
}

function reciprocalOf<T>(a: T): T {
  return scaled<T>(1 / squaredModulus<T>(a), conjugate<T>(a));
}

function eliminate<T>(factors: Factors, k: u32): void {
  const n = factors.order;
  const pivotRow = factors.row<T>(k);
  const reciprocal = reciprocalOf<T>(get<T>(pivotRow, k));
  for (let i = k + 1; i < n; i++) {
    const row = factors.row<T>(i);
    const multiplier = times<T>(get<T>(row, k), reciprocal);
    set<T>(row, k, multiplier);
    if (squaredModulus<T>(multiplier) === 0) continue;
    for (let j = k + 1; j < n; j++) set<T>(row, j, minus<T>(get<T>(row, j), times<T>(multiplier, get<T>(pivotRow, j))));
  }
}

export function solveCoarsest(factors: Factors, b: usize, x: usize, scratch: usize): void {
  if (factors.isComplex) substitute<v128>(factors, b, x, scratch);
  else substitute<f64>(factors, b, x, scratch);
}

function substitute<T>(factors: Factors, b: usize, x: usize, y: usize): void {
  const n = factors.order;
  for (let i: u32 = 0; i < n; i++) {
    set<T>(y, i, subtractTerms<T>(get<T>(b, get<u32>(factors.rowOf, i)), factors.row<T>(i), y, 0, i));
  }
  for (let i = n; i-- > 0; ) {
    const row = factors.row<T>(i);
    set<T>(y, i, times<T>(reciprocalOf<T>(get<T>(row, i)), subtractTerms<T>(get<T>(y, i), row, y, i + 1, n)));
    set<T>(x, get<u32>(factors.columnOf, i), get<T>(y, i));
  }
}

function subtractTerms<T>(sum: T, row: usize, y: usize, first: u32, end: u32): T {
  for (let j = first; j < end; j++) sum = minus<T>(sum, times<T>(get<T>(row, j), get<T>(y, j)));
  return sum;
}
