/** Scaling a matrix to a unit diagonal. */
import { get, Matrix, RowJob, set } from '../../../sparse/algebra/assembly/matrix';
import { conjugate, fromReal, minus, modulus, scaled, times } from '../../../sparse/algebra/assembly/scalar';

/** Assembly in floating point leaves a Hermitian matrix asymmetric by far less than this. */
const ASYMMETRY: f64 = 1e-9;
/** As a fraction of 2³². */
const GOLDEN_SECTION: u32 = 0x9e3779b9;

/** For each task. */
@unmanaged
class Findings {
  smallest: f64;
  largest: f64;
  /** 1 if an entry was found that is not the conjugate of its mirror image. */
  isAsymmetric: f64;
}

@unmanaged
class Survey extends RowJob {
  A: Matrix;
  diagonal: usize;
  /** 0 unless the rows are sorted. */
  findings: usize;
  isKnownHermitian: u32;
}

/** Entry (i, j) of a matrix with sorted rows. */
export function entryOf<T>(A: Matrix, i: u32, j: u32): T {
  const indices = A.indices;
  let low = A.start(i);
  let length = A.end(i) - low;
  if (length === 0) return fromReal<T>(0);
  for (; length > 1; length -= length >> 1) low += get<u32>(indices, low + (length >> 1)) <= j ? length >> 1 : 0;
  return get<u32>(indices, low) === j ? get<T>(A.values, low) : fromReal<T>(0);
}

/** Finds the diagonal. Where the rows are sorted, it also compares one entry of each with its mirror image. */
export function survey(job: Survey, task: u32, _thread: u32): void {
  if (job.isComplex) surveyRows<v128>(job, task);
  else surveyRows<f64>(job, task);
}

function surveyRows<T>(job: Survey, task: u32): void {
  const A = job.A;
  const indices = A.indices;
  const values = A.values;
  let smallest = Infinity;
  let largest: f64 = 0;
  let isAsymmetric = false;
  for (let i = job.first(task), last = job.end(task); i < last; i++) {
    const start = A.start(i);
    const end = A.end(i);
    let p = start;
    while (p < end && get<u32>(indices, p) !== i) p++;
    const diagonal = p < end ? get<T>(values, p) : fromReal<T>(0);
    set<T>(job.diagonal, i, diagonal);
    if (!job.findings) continue;
    const size = modulus<T>(diagonal);
    if (size < smallest) smallest = size;
    if (size > largest) largest = size;
    if (p === end || isAsymmetric || job.isKnownHermitian) continue;
    // Runs of rows choose alike, which keeps the search predictable.
    const fraction: u32 = (1 + (i >> 3)) * GOLDEN_SECTION;
    const q = start + u32((u64(fraction) * (end - start)) >> 32);
    const entry = get<T>(values, q);
    const gap = modulus<T>(minus<T>(entry, conjugate<T>(entryOf<T>(A, get<u32>(indices, q), i))));
    isAsymmetric = gap > ASYMMETRY * (size + modulus<T>(entry));
  }
  if (!job.findings) return;
  const findings = changetype<Findings>(job.findings + task * offsetof<Findings>());
  findings.smallest = smallest;
  findings.largest = largest;
  findings.isAsymmetric = isAsymmetric ? 1 : 0;
}

@unmanaged
class Scales extends RowJob {
  /** On entry the diagonal d. It becomes the scales of the rows. */
  left: usize;
  right: usize;
  /** Real weights w of the rows, or 0 for ones. */
  weights: usize;
  /** The address of a common factor of the weights, and of the least d, relative to `amplification`, that is not zero. */
  constants: usize;
  amplification: usize;
  candidates: usize;
  width: u32;
}

/** right = 1 / √(w |d|) and left = 1 / (right d), or both 0 where d is rounding noise. The candidates are divided by right. */
export function findScales(job: Scales, task: u32, _thread: u32): void {
  if (job.isComplex) scalesOfRows<v128>(job, task);
  else scalesOfRows<f64>(job, task);
}

function scalesOfRows<T>(job: Scales, task: u32): void {
  const factor = get<f64>(job.constants, 0);
  const noise = get<f64>(job.constants, 1);
  const width = job.width;
  for (let i = job.first(task), end = job.end(task); i < end; i++) {
    const diagonal = get<T>(job.left, i);
    const size = modulus<T>(diagonal);
    const weight = job.weights ? factor * get<f64>(job.weights, i) : factor;
    const amplification = job.amplification ? get<f64>(job.amplification, i) : 0;
    const isZero = !(size > noise * amplification);
    const root = isZero ? 0 : sqrt(weight * size);
    const right = isZero ? 0 : 1 / root;
    set<f64>(job.right, i, right);
    set<T>(job.left, i, isZero ? fromReal<T>(0) : scaled<T>(weight * right, phaseOf<T>(conjugate<T>(diagonal), size)));
    if (job.amplification) set<f64>(job.amplification, i, isZero ? 1 : amplification / size);
    for (let p = i * width; p < (i + 1) * width; p++)
      set<T>(job.candidates, p, scaled<T>(root, get<T>(job.candidates, p)));
  }
}

function phaseOf<T>(a: T, size: f64): T {
  if (isVector<T>()) return f64x2.div(a as v128, f64x2.splat(size)) as T;
  else return copysign<f64>(1, a as f64) as T;
}

@unmanaged
class Scaling extends RowJob {
  A: Matrix;
  left: usize;
  right: usize;
}

/** a_ij ← left_i a_ij right_j */
export function scaleMatrix(job: Scaling, task: u32, _thread: u32): void {
  if (job.isComplex) scaleRows<v128>(job, task);
  else scaleRows<f64>(job, task);
}

function scaleRows<T>(job: Scaling, task: u32): void {
  const A = job.A;
  const indices = A.indices;
  const values = A.values;
  const right = job.right;
  for (let i = job.first(task), last = job.end(task); i < last; i++) {
    const left = get<T>(job.left, i);
    for (let p = A.start(i), end = A.end(i); p < end; p++) {
      set<T>(values, p, scaled<T>(get<f64>(right, get<u32>(indices, p)), times<T>(left, get<T>(values, p))));
    }
  }
}
