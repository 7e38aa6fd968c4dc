/** Arrays and sparse matrices in a heap. */

export function get<T>(array: usize, index: u32): T {
  return load<T>(array + index * (sizeof<T>() as u32));
}

export function set<T>(array: usize, index: u32, value: T): void {
  store<T>(array + index * (sizeof<T>() as u32), value);
}

/** The head of a `HeapMatrix`. Its arrays follow it, so that the whole can be moved. */
@unmanaged
export class Matrix {
  rows: u32;
  columns: u32;
  pointersOffset: u32;
  indicesOffset: u32;
  valuesOffset: u32;

  get pointers(): usize {
    return changetype<usize>(this) + this.pointersOffset;
  }

  get indices(): usize {
    return changetype<usize>(this) + this.indicesOffset;
  }

  get values(): usize {
    return changetype<usize>(this) + this.valuesOffset;
  }

  start(row: u32): u32 {
    return get<u32>(this.pointers, row);
  }

  end(row: u32): u32 {
    return get<u32>(this.pointers, row + 1);
  }
}

/** The first fields of a job that `runRows` cuts into tasks. */
@unmanaged
export class RowJob {
  rows: u32;
  rowsPerTask: u32;
  isComplex: u32;

  first(task: u32): u32 {
    return task * this.rowsPerTask;
  }

  end(task: u32): u32 {
    return min(this.rows, (task + 1) * this.rowsPerTask);
  }
}
