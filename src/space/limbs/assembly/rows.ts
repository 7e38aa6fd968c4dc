/** Products with a sparse or diagonal matrix, and triangular solves. The matrix is the `operand`. */
import { BATCH } from '../layout';
import { bytesOf, endOf, enter, entryBytes, job, Matrix, numberBytes, pairs, sums, widened } from './job';
import { addProducts, setPair, widen } from './products';
import { addNumber, carry, clear, round } from './sum';

/** Adds row i of the matrix times x to the sums, and rounds them to entry i of `out`. */
function finishRow(matrix: Matrix, i: u32, x: usize): void {
  const stride = job.parts * job.wideBytes;
  const values = matrix.values;
  const valueBytes = matrix.parts * bytesOf(matrix.digits);
  const end = matrix.start(i + 1);
  for (let first = matrix.start(i); first < end; first += BATCH) {
    const size = min<u32>(BATCH, end - first);
    for (let t: u32 = 0; t < size; t++) {
      widen(x + matrix.column(first + t) * entryBytes, widened + t * stride);
      setPair(pairs + 8 * t, values + (first + t) * valueBytes, widened + t * stride);
    }
    addProducts(sums, size, matrix.digits, matrix.parts, false);
  }
  round(sums, job.out + i * entryBytes);
}

export function multiply(argument: usize, task: u32, thread: u32): void {
  enter(argument, thread);
  const end = endOf(task);
  for (let i = task * job.block; i < end; i++) {
    clear(sums);
    finishRow(changetype<Matrix>(job.operand), i, job.x);
  }
}

/** out_i = f_i (x_i + Σ t_ij out_j), where the diagonal f is `extra`, or ones if there is none. */
export function substitute(argument: usize, isUpper: bool): void {
  enter(argument, 0);
  for (let done: u32 = 0; done < job.length; done++) {
    const i = isUpper ? job.length - 1 - done : done;
    clear(sums);
    for (let part: u32 = 0; part < job.parts; part++) {
      addNumber(sums + part * job.sumBytes, job.x + i * entryBytes + part * numberBytes, false);
    }
    carry(sums);
    finishRow(changetype<Matrix>(job.operand), i, job.out);
    if (!job.extra) continue;
    clear(sums);
    finishRow(changetype<Matrix>(job.extra), i, job.out);
  }
}
