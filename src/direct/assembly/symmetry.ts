/** What the values of a matrix say of the methods that suit it, in three passes of tasks. They overwrite the `Matrix`. */
import { conjugateIf, magnitude, realPart } from '../../dense/assembly/scalar';
import { array, Ints, record, Slice } from '../../ordering/assembly/memory';
import { RowJob } from '../../sparse/algebra/assembly/matrix';
import { HERMITIAN, MAY_BE_DEFINITE, NEARLY_HERMITIAN, STRONG_DIAGONAL, STRONG_RATIO, SYMMETRIC } from '../layout';
import { Matrix } from './matrix';

/** Lets rounding pass in a 2 by 2 minor that is zero. */
const DEFINITE_RATIO: f64 = 1.000001;
/** However large the rest of their rows, two entries that differ by more than this share of √|a_ii a_jj| are unequal. */
const MOST_NOISE: f64 = 1e-9;
const ANY_SYMMETRY = HERMITIAN | SYMMETRIC | NEARLY_HERMITIAN;

/** What one thread has found. */
@unmanaged
class Findings {
  flags: i32;
  /** The entries right of the diagonal, less those whose mirror image has been met. */
  unmirrored: i32;
  /** For each row, its first entry that may lie in a column still to come. */
  cursors: Ints;
  hasStarted: bool;
}

@unmanaged
class SymmetryTest {
  matrix: Matrix;
  /** See `createSymmetryTest`. */
  tolerance: f64;
  nearTolerance: f64;
  fewRoundings: f64;
  /** For each row: √|a_ii|, the largest magnitude, and where its entries right of the diagonal start. */
  roots: Slice<f64>;
  rowSizes: Slice<f64>;
  upperStarts: Ints;
  findings: Slice<Findings>;
  threads: i32;

  /** The flags that hold for two entries that mirror each other. */
  compare(i: i32, j: i32, entry: v128, mirror: v128): i32 {
    const size = magnitude(entry);
    const mean = this.roots[i] * this.roots[j];
    let lost = 0;
    if (size > DEFINITE_RATIO * mean) lost |= MAY_BE_DEFINITE;
    if (size > STRONG_RATIO * mean) lost |= STRONG_DIAGONAL;
    const gap = magnitude(f64x2.sub(entry, mirror));
    const conjugateGap = magnitude(f64x2.sub(entry, conjugateIf<v128>(true, mirror)));
    if (gap <= this.fewRoundings * mean && conjugateGap <= this.fewRoundings * mean) return ~lost;

    const rowSize = min(this.rowSizes[i], this.rowSizes[j]);
    const noise = this.tolerance * rowSize;
    const allowed = max(this.tolerance * max(mean, size), mean > 0 ? min(noise, MOST_NOISE * mean) : noise);
    if (gap > allowed) lost |= SYMMETRIC;
    if (conjugateGap > allowed) lost |= HERMITIAN;
    if (conjugateGap > max(this.fewRoundings * mean, this.nearTolerance * max(size, rowSize))) lost |= NEARLY_HERMITIAN;
    return ~lost;
  }
}

@unmanaged
class SymmetryJob extends RowJob {
  test: SymmetryTest;
}

/**
 * `tolerance` is relative to √|a_ii a_jj|, or to the smaller of the two rows. NEARLY_HERMITIAN allows a gap of
 * `fewRoundings` times that root, or of `nearTolerance` times that row. `fewRoundings` is the least of the three.
 */
export function createSymmetryTest(
  matrix: Matrix,
  threads: i32,
  tolerance: f64,
  nearTolerance: f64,
  fewRoundings: f64,
): SymmetryTest {
  const test = record<SymmetryTest>();
  test.matrix = matrix;
  test.tolerance = tolerance;
  test.nearTolerance = nearTolerance;
  test.fewRoundings = fewRoundings;
  test.roots = array<f64>(matrix.order);
  test.rowSizes = array<f64>(matrix.order);
  test.upperStarts = array<i32>(matrix.order);
  test.findings = array<Findings>(threads);
  test.threads = threads;
  for (let thread = 0; thread < threads; thread++) {
    const findings = record<Findings>();
    findings.flags = ANY_SYMMETRY | MAY_BE_DEFINITE | STRONG_DIAGONAL;
    findings.unmirrored = 0;
    findings.cursors = array<i32>(matrix.order);
    findings.hasStarted = false;
    test.findings[thread] = findings;
  }
  return test;
}

export function measureRows(job: SymmetryJob, task: u32, thread: i32): void {
  const test = job.test;
  const matrix = test.matrix;
  const columns = matrix.columns;
  let flags = -1;
  let upperEntries = 0;
  for (let i = <i32>job.first(task), last = <i32>job.end(task); i < last; i++) {
    const start = matrix.pointers[i];
    const end = matrix.pointers[i + 1];
    let largest = f64x2.splat(0);
    let upperStart = start;
    for (let p = start; p < end; p++) {
      largest = f64x2.pmax(largest, f64x2.abs(matrix.entry(p)));
      upperStart += i32(columns[p] <= i);
    }
    const diagonal =
      upperStart > start && columns[upperStart - 1] === i ? matrix.entry(upperStart - 1) : f64x2.splat(0);
    test.roots[i] = sqrt(magnitude(diagonal));
    test.rowSizes[i] = magnitude(largest);
    test.upperStarts[i] = upperStart;
    upperEntries += end - upperStart;
    if (!(realPart(diagonal) > 0)) flags &= ~MAY_BE_DEFINITE;
    if (matrix.im) flags &= test.compare(i, i, diagonal, diagonal);
  }
  test.findings[thread].flags &= flags;
  test.findings[thread].unmirrored += upperEntries;
}

/** Compares the entries left of the diagonal with their mirror images, and sets those to 0. Tasks must start in order. */
export function compareLower(job: SymmetryJob, task: u32, thread: i32): void {
  const test = job.test;
  const findings = test.findings[thread];
  let flags = findings.flags;
  if (!(flags & ANY_SYMMETRY)) return;
  const matrix = test.matrix;
  const pointers = matrix.pointers;
  const columns = matrix.columns;
  const cursors = findings.cursors;
  if (!findings.hasStarted) cursors.copy(test.upperStarts, matrix.order);
  findings.hasStarted = true;

  let mirrored = 0;
  for (let i = <i32>job.first(task), last = <i32>job.end(task); i < last; i++) {
    for (let p = pointers[i], end = test.upperStarts[i]; p < end && columns[p] < i; p++) {
      const j = columns[p];
      const rowEnd = pointers[j + 1];
      let q = cursors[j];
      while (q < rowEnd && columns[q] < i) q++;
      let mirror = f64x2.splat(0);
      if (q < rowEnd && columns[q] === i) {
        mirror = matrix.entry(q);
        matrix.clear(q++);
        mirrored++;
      }
      cursors[j] = q;
      flags &= inline.always(test.compare(i, j, matrix.entry(p), mirror));
    }
  }
  findings.flags = flags;
  findings.unmirrored -= mirrored;
}

/** Compares with 0 what is left right of the diagonal. */
export function compareUpper(job: SymmetryJob, task: u32, thread: i32): void {
  const test = job.test;
  const matrix = test.matrix;
  let flags = -1;
  for (let i = <i32>job.first(task), last = <i32>job.end(task); i < last; i++) {
    for (let p = test.upperStarts[i], end = matrix.pointers[i + 1]; p < end; p++) {
      if (v128.any_true(matrix.entry(p))) flags &= test.compare(i, matrix.columns[p], matrix.entry(p), f64x2.splat(0));
    }
  }
  test.findings[thread].flags &= flags;
}

/** After `compareLower`: whether `compareUpper` has anything to decide. */
export function hasUnmirrored(test: SymmetryTest): bool {
  let count = 0;
  for (let thread = 0; thread < test.threads; thread++) count += test.findings[thread].unmirrored;
  return count > 0 && symmetryFlags(test) !== 0;
}

/** The flags of layout.ts that hold. */
export function symmetryFlags(test: SymmetryTest): i32 {
  let flags = -1;
  for (let thread = 0; thread < test.threads; thread++) flags &= test.findings[thread].flags;
  if (flags & HERMITIAN) return flags;
  return flags & SYMMETRIC ? flags & ~MAY_BE_DEFINITE : flags & NEARLY_HERMITIAN;
}
