/**
 * The tentative prolongator T. On each aggregate the candidates are factored as Q R, without the columns that are
 * dependent there. Q is that aggregate's block of T, and R holds its rows of the coarse candidates.
 */
import { get, RowJob, set } from '../../../sparse/algebra/assembly/matrix';
import {
  conjugate,
  fromReal,
  minus,
  plus,
  scaled,
  squaredModulus,
  times,
} from '../../../sparse/algebra/assembly/scalar';
import { startOf } from './strength';

/** A column is dependent if orthogonalization leaves less than this share of its squared norm. */
const DEPENDENT: f64 = 1e-20;

/** Its rows are the aggregates. */
@unmanaged
export class Tentative extends RowJob {
  heads: usize;
  next: usize;
  nodeStarts: usize;
  width: u32;
  candidates: usize;
  /** `width` entries for each unknown, which start as zeros. */
  Q: usize;
  /** `width` rows for each aggregate, which start as zeros. */
  R: usize;
  /** The rank of each aggregate, at the place after its own; later their running sums. */
  coarseStarts: usize;
  /** For each unknown, the coarse unknown of its first entry in Q. */
  firstColumns: usize;

  /** Lists the unknowns of an aggregate at `members`, and returns their number. */
  listMembers(aggregate: u32, members: usize): u32 {
    let count: u32 = 0;
    for (let node = get<i32>(this.heads, aggregate); node >= 0; node = get<i32>(this.next, node)) {
      const end = startOf(this.nodeStarts, node + 1);
      for (let i = startOf(this.nodeStarts, node); i < end; i++) set<u32>(members, count++, i);
    }
    return count;
  }
}

@unmanaged
class Factoring extends Tentative {
  /** For each thread, `unknowns` words. */
  lists: usize;
  unknowns: u32;
  /** Those of the fine unknowns, or 0 for ones. */
  amplification: usize;
  coarseAmplification: usize;
  coarseCandidates: usize;
}

export function factorCandidates(job: Factoring, task: u32, thread: u32): void {
  const members = job.lists + 4 * job.unknowns * thread;
  for (let aggregate = job.first(task), end = job.end(task); aggregate < end; aggregate++) {
    const count = job.listMembers(aggregate, members);
    const rank = job.isComplex
      ? orthonormalize<v128>(job, aggregate, members, count)
      : orthonormalize<f64>(job, aggregate, members, count);
    set<u32>(job.coarseStarts, aggregate + 1, rank);
  }
}

/** Modified Gram-Schmidt. Returns the rank. */
function orthonormalize<T>(job: Factoring, aggregate: u32, members: usize, count: u32): u32 {
  const width = job.width;
  const Q = job.Q;
  const R = job.R + aggregate * width * width * sizeof<T>();
  let rank: u32 = 0;
  for (let k: u32 = 0; k < width; k++) {
    let before: f64 = 0;
    for (let m: u32 = 0; m < count; m++) {
      const row = width * get<u32>(members, m);
      const entry = get<T>(job.candidates, row + k);
      set<T>(Q, row + rank, entry);
      before += squaredModulus<T>(entry);
    }
    let after = before;
    for (let earlier: u32 = 0; earlier < rank; earlier++) {
      let product = fromReal<T>(0);
      for (let m: u32 = 0; m < count; m++) {
        const row = width * get<u32>(members, m);
        product = plus<T>(product, times<T>(conjugate<T>(get<T>(Q, row + earlier)), get<T>(Q, row + rank)));
      }
      set<T>(R, earlier * width + k, product);
      after = 0;
      for (let m: u32 = 0; m < count; m++) {
        const row = width * get<u32>(members, m);
        const entry = minus<T>(get<T>(Q, row + rank), times<T>(product, get<T>(Q, row + earlier)));
        set<T>(Q, row + rank, entry);
        after += squaredModulus<T>(entry);
      }
    }
    const isIndependent = rank < count && after > DEPENDENT * before;
    const factor = isIndependent ? 1 / sqrt(after) : 0;
    for (let m: u32 = 0; m < count; m++) {
      const place = width * get<u32>(members, m) + rank;
      set<T>(Q, place, scaled<T>(factor, get<T>(Q, place)));
    }
    if (isIndependent) set<T>(R, rank++ * width + k, fromReal<T>(sqrt(after)));
  }
  return rank;
}

/** Once `coarseStarts` is summed: numbers the coarse unknowns, and gives them their candidates and amplification. */
export function numberCoarse(job: Factoring, task: u32, thread: u32): void {
  const members = job.lists + 4 * job.unknowns * thread;
  const doubles = job.width * (job.isComplex ? 2 : 1);
  for (let aggregate = job.first(task), end = job.end(task); aggregate < end; aggregate++) {
    const first = get<u32>(job.coarseStarts, aggregate);
    const rank = get<u32>(job.coarseStarts, aggregate + 1) - first;
    let amplification: f64 = 1;
    for (let m: u32 = 0, count = job.listMembers(aggregate, members); m < count; m++) {
      const i = get<u32>(members, m);
      set<u32>(job.firstColumns, i, first);
      if (job.amplification) amplification = max(amplification, get<f64>(job.amplification, i));
    }
    for (let k: u32 = 0; k < rank; k++) set<f64>(job.coarseAmplification, first + k, amplification);
    for (let p: u32 = 0; p < rank * doubles; p++) {
      set<f64>(job.coarseCandidates, first * doubles + p, get<f64>(job.R, aggregate * job.width * doubles + p));
    }
  }
}
