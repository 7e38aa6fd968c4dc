/**
 * Strength of connection. The coupling of i to j is c_ij = -Re(b̄_i a_ij b_j) for the candidate b, so that positive
 * entries of a Laplacian count as weak. With several candidates or unknowns at a node, it is the size of a block.
 */
import { BuildJob, buildTask, RowWriter } from '../../../sparse/algebra/assembly/builder';
import { get, Matrix, RowJob, set } from '../../../sparse/algebra/assembly/matrix';
import { conjugate, fromReal, modulus, realOf, times } from '../../../sparse/algebra/assembly/scalar';
import { DEPENDS, MUTUAL } from '../layout';

/** Smoothing alone settles an unknown whose other terms add up to no more than this share of its own. */
const DOMINANCE: f64 = 0.3;

/** The first unknown of a node, where `starts` is 0 if each node has one. */
export function startOf(starts: usize, node: u32): u32 {
  return starts ? get<u32>(starts, node) : node;
}

@unmanaged
class Masking extends RowJob {
  A: Matrix;
  candidates: usize;
  width: u32;
  masked: usize;
  /** Gets the largest entry in each row of `masked`, unless it is 0. */
  sizes: usize;

  sizeOf<T>(i: u32): f64 {
    let size = modulus<T>(get<T>(this.candidates, i * this.width));
    for (let k: u32 = 1; k < this.width; k++) size = max(size, modulus<T>(get<T>(this.candidates, i * this.width + k)));
    return size;
  }
}

/** Copies the candidates, with zeros in rows whose diagonal dominates, such as penalty rows and rows of the identity. */
export function maskCandidates(job: Masking, task: u32, _thread: u32): void {
  if (job.isComplex) maskRows<v128>(job, task);
  else maskRows<f64>(job, task);
}

function maskRows<T>(job: Masking, task: u32): void {
  const A = job.A;
  const width = job.width;
  for (let i = job.first(task), last = job.end(task); i < last; i++) {
    const size = inline.always(job.sizeOf<T>(i));
    let margin = DOMINANCE * size;
    for (let p = A.start(i), end = A.end(i); p < end && margin >= 0; p++) {
      const j = get<u32>(A.indices, p);
      if (j !== i) margin -= modulus<T>(get<T>(A.values, p)) * inline.always(job.sizeOf<T>(j));
    }
    for (let p = i * width; p < (i + 1) * width; p++) {
      set<T>(job.masked, p, margin < 0 ? get<T>(job.candidates, p) : fromReal<T>(0));
    }
    if (job.sizes) set<f64>(job.sizes, i, margin < 0 ? size : 0);
  }
}

/** The real matrix of nodes, with the entries -Σ size_i |a_ij| size_j over each block. */
@unmanaged
class Condensation extends BuildJob {
  A: Matrix;
  isMatrixComplex: u32;
  nodeStarts: usize;
  nodeOf: usize;
  sizes: usize;

  writeRow<_T>(node: u32, writer: RowWriter): void {
    const A = this.A;
    const indices = A.indices;
    const values = A.values;
    let count: u32 = 0;
    for (let i = startOf(this.nodeStarts, node); i < startOf(this.nodeStarts, node + 1); i++) {
      const size = get<f64>(this.sizes, i);
      for (let p = A.start(i), end = A.end(i); p < end; p++) {
        const j = get<u32>(indices, p);
        const entry = this.isMatrixComplex ? modulus<v128>(get<v128>(values, p)) : abs(get<f64>(values, p));
        count = writer.add<f64>(count, get<u32>(this.nodeOf, j), -size * entry * get<f64>(this.sizes, j));
      }
    }
    writer.append<f64>(writer.touched, count);
  }
}

export function condense(job: Condensation, task: u32, thread: u32): void {
  buildTask<Condensation>(job, task, thread);
}

/** A matrix with one candidate, as a graph. */
@unmanaged
export class Graph extends RowJob {
  A: Matrix;
  candidate: usize;
  /** For each row, the least coupling that is strong. */
  bounds: usize;
  flags: usize;
  /** The share of a row's largest coupling that is strong, in hundredths. */
  percent: u32;
}

export function coupling<T>(own: T, entry: T, other: T): f64 {
  return -realOf<T>(times<T>(times<T>(conjugate<T>(own), entry), other));
}

export function findBounds(job: Graph, task: u32, _thread: u32): void {
  if (job.isComplex) boundRows<v128>(job, task);
  else boundRows<f64>(job, task);
}

function boundRows<T>(job: Graph, task: u32): void {
  const A = job.A;
  const indices = A.indices;
  const values = A.values;
  const candidate = job.candidate;
  const threshold = (job.percent as f64) / 100;
  for (let i = job.first(task), last = job.end(task); i < last; i++) {
    const own = get<T>(candidate, i);
    // In a SIMD register, whose maximum needs no branch.
    let largest = f64x2.splat(0);
    for (let p = A.start(i), end = A.end(i); p < end; p++) {
      const j = get<u32>(indices, p);
      const value = f64x2.splat(coupling<T>(own, get<T>(values, p), get<T>(candidate, j)));
      largest = f64x2.pmax(largest, v128.and(value, i32x4.splat(-i32(j !== i))));
    }
    const bound = threshold * f64x2.extract_lane(largest, 0);
    set<f64>(job.bounds, i, bound > 0 ? bound : Infinity);
  }
}

export function flagStrong(job: Graph, task: u32, _thread: u32): void {
  if (job.isComplex) flagRows<v128>(job, task);
  else flagRows<f64>(job, task);
}

function flagRows<T>(job: Graph, task: u32): void {
  const A = job.A;
  const indices = A.indices;
  const values = A.values;
  const candidate = job.candidate;
  const bounds = job.bounds;
  const flags = job.flags;
  for (let i = job.first(task), last = job.end(task); i < last; i++) {
    const own = get<T>(candidate, i);
    const bound = get<f64>(bounds, i);
    for (let p = A.start(i), end = A.end(i); p < end; p++) {
      const j = get<u32>(indices, p);
      const value = coupling<T>(own, get<T>(values, p), get<T>(candidate, j));
      const depends = u32(value >= bound) & u32(j !== i);
      store<u8>(flags + p, depends * DEPENDS + (depends & u32(value >= get<f64>(bounds, j))) * MUTUAL);
    }
  }
}
