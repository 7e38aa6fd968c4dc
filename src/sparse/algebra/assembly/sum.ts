import { BuildJob, buildTask, RowWriter } from './builder';
import { get, Matrix, set } from './matrix';
import { plus, times } from './scalar';

/** A + β B, by merging sorted rows. */
@unmanaged
class Sum extends BuildJob {
  A: Matrix;
  B: Matrix;
  /** The address of β. */
  beta: usize;

  writeRow<T>(row: u32, writer: RowWriter): void {
    const A = this.A;
    const B = this.B;
    let p = A.start(row);
    let q = B.start(row);
    const endA = A.end(row);
    const endB = B.end(row);
    if (!writer.hasRoom(endA - p + endB - q)) return;
    const beta = load<T>(this.beta);
    const indicesA = A.indices;
    const indicesB = B.indices;
    const valuesA = A.values;
    const valuesB = B.values;
    const indices = writer.indices;
    const values = writer.values;
    let used = writer.used;
    for (; p < endA || q < endB; used++) {
      const i = p < endA ? get<u32>(indicesA, p) : u32.MAX_VALUE;
      const j = q < endB ? get<u32>(indicesB, q) : u32.MAX_VALUE;
      set<u32>(indices, used, min(i, j));
      if (i < j) set<T>(values, used, get<T>(valuesA, p++));
      else if (j < i) set<T>(values, used, times<T>(beta, get<T>(valuesB, q++)));
      else set<T>(values, used, plus<T>(get<T>(valuesA, p++), times<T>(beta, get<T>(valuesB, q++))));
    }
    writer.used = used;
  }
}

export function sum(job: Sum, task: u32, thread: u32): void {
  buildTask<Sum>(job, task, thread);
}
