/** How much of a pivot is left after cancellation, measured on A itself. */
import { bytesOf, conjugateIf, loadScalar, times } from '../../dense/assembly/scalar';
import { array, take } from '../../ordering/assembly/memory';
import { Matrix } from './matrix';
import { Factorization } from './numeric/factorization';
import { sizeOf, subtractMatrixProduct } from './residual';
import { beginSolve, finishSolve } from './solve/solve';
import { createSolver } from './solve/solver';

function zeroVector<T>(length: i32): usize {
  const vector = take(<f64>length * sizeof<T>());
  memory.fill(vector, 0, bytesOf<T>(length));
  return vector;
}

/** A column of A⁻¹ or of A⁻ᴴ, in units in which the scaled matrix has a right-hand side of 1. */
function columnOfInverse<T>(factorization: Factorization, isAdjoint: bool, largestFront: i32, index: i32): usize {
  const column = zeroVector<T>(factorization.tree.order);
  store<f64>(column + bytesOf<T>(index), 1 / (isAdjoint ? factorization.columnScales : factorization.rowScales)[index]);
  const solver = createSolver(factorization, isAdjoint, largestFront, 1);
  beginSolve(solver, column, sizeof<T>());
  finishSolve(solver, column, sizeof<T>());
  return column;
}

function cancellationAs<T>(factorization: Factorization, largestFront: i32, matrix: Matrix, column: i32): f64 {
  const n = matrix.order;
  const u = columnOfInverse<T>(factorization, true, largestFront, column);
  let row = 0;
  let largest: f64 = 0;
  for (let i = 0; i < n; i++) {
    const size = sizeOf<T>(loadScalar<T>(u + bytesOf<T>(i))) / factorization.rowScales[i];
    if (size <= largest) continue;
    row = i;
    largest = size;
  }
  const v = columnOfInverse<T>(factorization, false, largestFront, row);
  const image = zeroVector<T>(n);
  const terms = array<f64>(n);
  subtractMatrixProduct<T>(matrix, v, image, terms, array<f64>(n));
  let product = f64x2.splat(0);
  let bound: f64 = 0;
  for (let i = 0; i < n; i++) {
    const entry = conjugateIf<T>(true, loadScalar<T>(u + bytesOf<T>(i)));
    product = f64x2.add(product, times<T>(entry, loadScalar<T>(image + bytesOf<T>(i))));
    bound += sizeOf<T>(entry) * terms[i];
  }
  return bound < Infinity ? sizeOf<T>(product) / bound : NaN;
}

/** |uᴴ A v| / (|u|ᵀ |A| |v|), where uᴴ is row `column` of A⁻¹, and v the column of A⁻¹ through its largest entry. */
export function cancellationAt(factorization: Factorization, largestFront: i32, matrix: Matrix, column: i32): f64 {
  if (factorization.isComplex) return cancellationAs<v128>(factorization, largestFront, matrix, column);
  return cancellationAs<f64>(factorization, largestFront, matrix, column);
}
