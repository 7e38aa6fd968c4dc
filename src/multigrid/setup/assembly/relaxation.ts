import { get, Matrix, set } from '../../../sparse/algebra/assembly/matrix';
import { minus, times } from '../../../sparse/algebra/assembly/scalar';

/** Gauss-Seidel on A b = 0 in these rows, for a unit diagonal. */
export function relaxCandidate(A: Matrix, isComplex: bool, b: usize, first: u32, end: u32): void {
  if (isComplex) relaxRows<v128>(A, b, first, end);
  else relaxRows<f64>(A, b, first, end);
}

function relaxRows<T>(A: Matrix, b: usize, first: u32, last: u32): void {
  const indices = A.indices;
  const values = A.values;
  for (let i = first; i < last; i++) {
    let entry = get<T>(b, i);
    for (let p = A.start(i), end = A.end(i); p < end; p++) {
      entry = minus<T>(entry, times<T>(get<T>(values, p), get<T>(b, get<u32>(indices, p))));
    }
    set<T>(b, i, entry);
  }
}
