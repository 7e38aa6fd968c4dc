/**
 * The prolongator P = (I - ω F) T. For one candidate b, F is A with its weak entries moved to the diagonal in such a
 * way that F b = A b. For several it is A.
 */
import { BuildJob, buildTask, RowWriter } from '../../../sparse/algebra/assembly/builder';
import { get, Matrix, set } from '../../../sparse/algebra/assembly/matrix';
import {
  conjugate,
  fromReal,
  minus,
  plus,
  realOf,
  scaled,
  squaredModulus,
  times,
} from '../../../sparse/algebra/assembly/scalar';
import { DEPENDS } from '../layout';
import { Tentative } from './tentative';

@unmanaged
class Filter {
  A: Matrix;
  T: Tentative;
  /** The flags of the entries of A, or 0 to keep them all. */
  flags: usize;

  /** Writes row i of F, with the diagonal last, and returns its length: 0 for a row that has no part in any candidate. */
  writeRow<T>(i: u32, columns: usize, entries: usize): u32 {
    const A = this.A;
    const indices = A.indices;
    const values = A.values;
    const flags = this.flags;
    const candidates = this.T.candidates;
    const width = this.T.width;
    let squares: f64 = 0;
    for (let p = i * width; p < (i + 1) * width; p++) squares += squaredModulus<T>(get<T>(candidates, p));
    if (squares === 0) return 0;
    let length: u32 = 0;
    let lumped = fromReal<T>(0);
    for (let p = A.start(i), end = A.end(i); p < end; p++) {
      const j = get<u32>(indices, p);
      const entry = get<T>(values, p);
      set<u32>(columns, length, j);
      set<T>(entries, length, entry);
      if (flags) {
        const isKept = load<u8>(flags + p) & DEPENDS;
        length += isKept;
        lumped = plus<T>(lumped, scaled<T>(f64(isKept ^ 1), times<T>(entry, get<T>(candidates, j))));
      } else length += u32(j !== i);
    }
    const reciprocal = scaled<T>(1 / squares, conjugate<T>(get<T>(candidates, i)));
    set<u32>(columns, length, i);
    set<T>(entries, length, flags ? times<T>(lumped, reciprocal) : fromReal<T>(1));
    return length + 1;
  }
}

@unmanaged
class Smoothing extends BuildJob {
  filter: Filter;
  /** The address of ω. */
  omega: usize;

  writeRow<T>(i: u32, writer: RowWriter): void {
    const columns = writer.spareIndices;
    const entries = writer.spareValues;
    const Q = this.filter.T.Q;
    const firstColumns = this.filter.T.firstColumns;
    const width = this.filter.T.width;
    const omega = load<f64>(this.omega);
    const length = this.filter.writeRow<T>(i, columns, entries);
    let count: u32 = 0;
    for (let p = omega === 0 && length > 0 ? length - 1 : 0; p < length; p++) {
      const j = get<u32>(columns, p);
      const factor = minus<T>(fromReal<T>(f64(j === i)), scaled<T>(omega, get<T>(entries, p)));
      const first = get<u32>(firstColumns, j);
      for (let k: u32 = 0; k < width; k++) {
        const q = get<T>(Q, j * width + k);
        if (squaredModulus<T>(q) > 0) count = writer.add<T>(count, first + k, times<T>(factor, q));
      }
    }
    writer.append<T>(writer.touched, count);
  }
}

export function smoothProlongator(job: Smoothing, task: u32, thread: u32): void {
  buildTask<Smoothing>(job, task, thread);
}

/** Scratch space of one item for each unknown. `t`, `y` and `isListed` hold zeros between calls. */
@unmanaged
class Probe {
  filter: Filter;
  t: usize;
  y: usize;
  isListed: usize;
  members: usize;
  support: usize;
  columns: usize;
  entries: usize;
  /** Two doubles. */
  sums: usize;
}

/**
 * For a column t of T in this aggregate and y = F t, adds Re y* A t and Re y* A y to the sums. Their quotient is the ω
 * that minimizes the energy of t - ω y. Returns the number of entries read.
 */
export function probeEnergy(probe: Probe, aggregate: u32, choice: u32): u32 {
  return probe.filter.T.isComplex
    ? probeColumn<v128>(probe, aggregate, choice)
    : probeColumn<f64>(probe, aggregate, choice);
}

function probeColumn<T>(probe: Probe, aggregate: u32, choice: u32): u32 {
  const A = probe.filter.A;
  const tentative = probe.filter.T;
  const rank = get<u32>(tentative.coarseStarts, aggregate + 1) - get<u32>(tentative.coarseStarts, aggregate);
  const count = rank > 0 ? tentative.listMembers(aggregate, probe.members) : 0;
  let size: u32 = 0;
  for (let m: u32 = 0; m < count; m++) {
    const i = get<u32>(probe.members, m);
    set<T>(probe.t, i, get<T>(tentative.Q, i * tentative.width + (choice % rank)));
    for (let p = A.start(i); p < A.end(i); p++) {
      const j = get<u32>(A.indices, p);
      if (!load<u8>(probe.isListed + j)) set<u32>(probe.support, size++, j);
      store<u8>(probe.isListed + j, 1);
    }
  }
  let read: u32 = 0;
  for (let m: u32 = 0; m < size; m++) {
    const i = get<u32>(probe.support, m);
    const length = probe.filter.writeRow<T>(i, probe.columns, probe.entries);
    set<T>(probe.y, i, dot<T>(probe.columns, probe.entries, length, probe.t));
    read += A.end(i) - A.start(i);
  }
  for (let m: u32 = 0; m < 2 * size; m++) {
    const i = get<u32>(probe.support, m >> 1);
    const start = A.start(i);
    const product = dot<T>(
      A.indices + 4 * start,
      A.values + sizeof<T>() * start,
      A.end(i) - start,
      m & 1 ? probe.y : probe.t,
    );
    set<f64>(
      probe.sums,
      m & 1,
      get<f64>(probe.sums, m & 1) + realOf<T>(times<T>(conjugate<T>(get<T>(probe.y, i)), product)),
    );
  }
  for (let m: u32 = 0; m < count; m++) set<T>(probe.t, get<u32>(probe.members, m), fromReal<T>(0));
  for (let m: u32 = 0; m < size; m++) {
    set<T>(probe.y, get<u32>(probe.support, m), fromReal<T>(0));
    store<u8>(probe.isListed + get<u32>(probe.support, m), 0);
  }
  return read;
}

function dot<T>(columns: usize, entries: usize, length: u32, x: usize): T {
  let sum = fromReal<T>(0);
  for (let p: u32 = 0; p < length; p++)
    sum = plus<T>(sum, times<T>(get<T>(entries, p), get<T>(x, get<u32>(columns, p))));
  return sum;
}
