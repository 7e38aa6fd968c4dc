/**
 * Substitution: y_i = (x_i - Σ t_ij y_j) / d_i, forward for a lower triangle and backward for an upper one.
 * `matrix` points to the addresses (row pointers, columns, values); `reciprocals` holds 1 / d_i, or is 0 for ones.
 */
import { times } from './complex';
import { complexRow } from './product';

/** Each row takes its nearest column last: that y_j was only just computed, and the rest need not wait for it. */
function realSubstitution(isUpper: bool, matrix: usize, reciprocals: usize, x: usize, y: usize, rows: usize): void {
  const pointers = load<usize>(matrix);
  const columns = load<usize>(matrix, 4);
  const values = load<usize>(matrix, 8);
  const direction: usize = isUpper ? -1 : 1;
  let p = isUpper ? load<usize>(pointers + (rows << 2)) - 1 : 0;
  let previous: f64 = 0;
  for (let i = isUpper ? rows - 1 : 0; i < rows; i += direction) {
    const end = isUpper ? load<usize>(pointers + (i << 2)) - 1 : load<usize>(pointers + (i << 2), 4);
    let sum = load<f64>(x + (i << 3));
    for (; p !== end; p += direction) {
      const column = load<usize>(columns + (p << 2));
      if (column === i - direction) sum -= load<f64>(values + (p << 3)) * previous;
      else sum -= load<f64>(values + (p << 3)) * load<f64>(y + (column << 3));
    }
    previous = reciprocals ? sum * load<f64>(reciprocals + (i << 3)) : sum;
    store<f64>(y + (i << 3), previous);
  }
}

export function solveReal(isUpper: bool, matrix: usize, reciprocals: usize, x: usize, y: usize, rows: usize): void {
  if (isUpper) inline.always(realSubstitution(true, matrix, reciprocals, x, y, rows));
  else inline.always(realSubstitution(false, matrix, reciprocals, x, y, rows));
}

export function solveComplex(isUpper: bool, matrix: usize, reciprocals: usize, x: usize, y: usize, rows: usize): void {
  const pointers = load<usize>(matrix);
  const columns = load<usize>(matrix, 4);
  const values = load<usize>(matrix, 8);
  for (let i = isUpper ? rows - 1 : 0; i < rows; i += isUpper ? -1 : 1) {
    const known = inline.always(complexRow(pointers + (i << 2), columns, values, y));
    const rest = f64x2.sub(v128.load(x + (i << 4)), known);
    v128.store(y + (i << 4), reciprocals ? inline.always(times(reciprocals + (i << 4), rest)) : rest);
  }
}
