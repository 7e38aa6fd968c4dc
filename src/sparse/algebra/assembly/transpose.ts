/**
 * Transposition by a counting sort. The rows are cut into parts, each with its own counts, so that parts can run on
 * different threads. The result is the same for any number of parts.
 */
import { get, Matrix, set } from './matrix';
import { conjugate } from './scalar';

@unmanaged
class Transposition {
  /** A task takes step `step` of `steps` through its part. */
  step: u32;
  steps: u32;
  parts: u32;
  isComplex: u32;
  isAdjoint: u32;
  A: Matrix;
  C: Matrix;
  /** For each part and column: first the count, then the place of the next entry. */
  places: usize;

  boundary(part: u32, step: u32, length: u32): u32 {
    return (((length as u64) * (part * this.steps + step)) / (this.parts * this.steps)) as u32;
  }

  placesOf(part: u32): usize {
    return this.places + 4 * part * this.A.columns;
  }
}

export function countColumns(job: Transposition, part: u32, _thread: u32): void {
  const A = job.A;
  const indices = A.indices;
  const counts = job.placesOf(part);
  if (job.step === 0) memory.fill(counts, 0, 4 * A.columns);
  const end = A.start(job.boundary(part, job.step + 1, A.rows));
  for (let p = A.start(job.boundary(part, job.step, A.rows)); p < end; p++) {
    const j = get<u32>(indices, p);
    set<u32>(counts, j, get<u32>(counts, j) + 1);
  }
}

/** Turns the counts of columns `first` up to `end` into places, and sets their pointers in C. */
export function placeColumns(job: Transposition, first: u32, end: u32): void {
  const pointers = job.C.pointers;
  const stride = 4 * job.A.columns;
  const last = job.placesOf(job.parts - 1);
  let place = get<u32>(pointers, first);
  for (let j = first; j < end; j++) {
    for (let places = job.places; places <= last; places += stride) {
      const count = get<u32>(places, j);
      set<u32>(places, j, place);
      place += count;
    }
    set<u32>(pointers, j + 1, place);
  }
}

export function scatterRows(job: Transposition, part: u32, _thread: u32): void {
  if (job.isComplex) scatter<v128>(job, part);
  else scatter<f64>(job, part);
}

function scatter<T>(job: Transposition, part: u32): void {
  const A = job.A;
  const pointers = A.pointers;
  const columns = A.indices;
  const entries = A.values;
  const indices = job.C.indices;
  const values = job.C.values;
  const places = job.placesOf(part);
  const isAdjoint = job.isAdjoint;
  const end = job.boundary(part, job.step + 1, A.rows);
  for (let i = job.boundary(part, job.step, A.rows); i < end; i++) {
    const stop = get<u32>(pointers, i + 1);
    for (let p = get<u32>(pointers, i); p < stop; p++) {
      const j = get<u32>(columns, p);
      const place = get<u32>(places, j);
      set<u32>(places, j, place + 1);
      set<u32>(indices, place, i);
      set<T>(values, place, isAdjoint ? conjugate<T>(get<T>(entries, p)) : get<T>(entries, p));
    }
  }
}
