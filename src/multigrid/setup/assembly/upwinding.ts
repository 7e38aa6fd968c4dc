/**
 * Discrete upwinding (Kuzmin and Turek, 2002). Gauss-Seidel diverges where convection outweighs diffusion, which
 * happens on some coarse level however mild it is on the finest. So each link gets just enough diffusion to keep the
 * skew part of its two entries from making either positive. That changes nothing in A b, for the candidate b.
 */
import { get, Matrix, RowJob, set } from '../../../sparse/algebra/assembly/matrix';
import { conjugate, fromReal, minus, scaled, squaredModulus, times } from '../../../sparse/algebra/assembly/scalar';
import { entryOf } from './scaling';
import { coupling } from './strength';

@unmanaged
class Upwinding extends RowJob {
  A: Matrix;
  candidate: usize;
  /** For each row, the factor that makes its diagonal 1 again from either side. */
  factors: usize;
  /** A*, with sorted rows. */
  adjoint: Matrix;
  left: usize;
  right: usize;
}

/** Changes the entries off the diagonal, and finds the factors. */
export function addDiffusion(job: Upwinding, task: u32, _thread: u32): void {
  if (job.isComplex) diffuseRows<v128>(job, task);
  else diffuseRows<f64>(job, task);
}

function diffuseRows<T>(job: Upwinding, task: u32): void {
  const A = job.A;
  for (let i = job.first(task), last = job.end(task); i < last; i++) {
    const own = get<T>(job.candidate, i);
    let diagonal: f64 = 1;
    for (let p = A.start(i), end = A.end(i); p < end; p++) {
      const j = get<u32>(A.indices, p);
      const other = get<T>(job.candidate, j);
      const forth = coupling<T>(own, get<T>(A.values, p), other);
      const back = coupling<T>(own, entryOf<T>(job.adjoint, i, j), other);
      const skew = 0.5 * abs(forth - back);
      const excess = -min(forth, back);
      if (!(excess > 0 && skew > 0)) continue;
      const share = min(excess, skew) / squaredModulus<T>(own);
      const link = scaled<T>(share, times<T>(own, scaled<T>(1 / squaredModulus<T>(other), conjugate<T>(other))));
      set<T>(A.values, p, minus<T>(get<T>(A.values, p), link));
      diagonal += share;
    }
    set<f64>(job.factors, i, 1 / sqrt(diagonal));
  }
}

/** Applies the factors to A, to its scales and to the candidate. */
export function restoreDiagonal(job: Upwinding, task: u32, _thread: u32): void {
  if (job.isComplex) restoreRows<v128>(job, task);
  else restoreRows<f64>(job, task);
}

function restoreRows<T>(job: Upwinding, task: u32): void {
  const A = job.A;
  for (let i = job.first(task), last = job.end(task); i < last; i++) {
    const factor = get<f64>(job.factors, i);
    for (let p = A.start(i), end = A.end(i); p < end; p++) {
      const j = get<u32>(A.indices, p);
      set<T>(A.values, p, j === i ? fromReal<T>(1) : scaled<T>(factor * get<f64>(job.factors, j), get<T>(A.values, p)));
    }
    set<T>(job.left, i, scaled<T>(factor, get<T>(job.left, i)));
    set<f64>(job.right, i, factor * get<f64>(job.right, i));
    set<T>(job.candidate, i, scaled<T>(1 / factor, get<T>(job.candidate, i)));
  }
}
