import { WRITER_SCRATCH } from '../layout';
import { BuildJob, buildTask, RowWriter } from './builder';
import { Matrix } from './matrix';
import { sortIndices } from './sort';

/** A B, with sorted rows. */
@unmanaged
class Product extends BuildJob {
  A: Matrix;
  B: Matrix;

  writeRow<T>(row: u32, writer: RowWriter): void {
    const count = writer.multiplyRow<T>(this.A, row, this.B);
    const scratch = changetype<usize>(writer) + WRITER_SCRATCH;
    writer.append<T>(sortIndices(writer.touched, count, this.B.columns, writer.spareIndices, scratch), count);
  }
}

export function product(job: Product, task: u32, thread: u32): void {
  buildTask<Product>(job, task, thread);
}

/** Every `stride`-th row of R A P, unsorted. R A is formed one row at a time, and never stored. */
@unmanaged
class TripleProduct extends BuildJob {
  R: Matrix;
  A: Matrix;
  P: Matrix;
  stride: u32;

  writeRow<T>(row: u32, writer: RowWriter): void {
    const length = writer.multiplyRow<T>(this.R, row * this.stride, this.A);
    writer.drain<T>(writer.touched, length, writer.spareIndices, writer.spareValues);
    writer.append<T>(writer.touched, writer.combineRows<T>(writer.spareIndices, writer.spareValues, length, this.P));
  }
}

export function tripleProduct(job: TripleProduct, task: u32, thread: u32): void {
  buildTask<TripleProduct>(job, task, thread);
}
