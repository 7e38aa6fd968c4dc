/**
 * The dominant invariant subspace of a small matrix, from its complex Schur form T = Q* A Q (Golub and Van Loan, Matrix
 * Computations, chapter 7). Reduction, QR steps and reordering are all plane rotations, in `+ - * /` and square roots.
 */
import { type Complex, complexDoubles } from '../scalar/doubles.js';
import { hypot } from '../scalar/elementary.js';

const { add, subtract, multiply, divide, ldexp, from } = complexDoubles;
const modulus = ({ re, im }: Complex) => hypot(re, im);

/** After this many QR steps on one eigenvalue, it is taken as it is. Every tenth has a shift that breaks a cycle. */
const MOST_STEPS = 60;

/** Orthonormal columns that span the invariant subspace of the `count` eigenvalues of largest modulus. */
export function dominantSchurVectors(columns: readonly (readonly Complex[])[], count: number): Complex[][] {
  const form = new SchurForm(columns);
  form.reduceToHessenberg();
  form.triangularize();
  return Array.from({ length: Math.min(count, columns.length) }, (_, j) => {
    form.moveLargestTo(j);
    return form.vector(j);
  });
}

/** The rotation [c s; -s* c], with c real. */
interface Rotation {
  readonly c: number;
  readonly s: Complex;
}

/** It takes (a, b) to (r, 0). */
function rotationFor(a: Complex, b: Complex): Rotation {
  const [size, length] = [modulus(a), hypot(modulus(a), modulus(b))];
  if (length === 0) return { c: 1, s: from(0) };
  const phase = size === 0 ? from(1) : from(a.re / size, a.im / size);
  return { c: size / length, s: multiply(phase, from(b.re / length, -b.im / length)) };
}

function squareRoot(z: Complex): Complex {
  const larger = Math.sqrt((modulus(z) + Math.abs(z.re)) / 2);
  if (larger === 0) return z;
  const smaller = z.im / (2 * larger);
  return z.re >= 0 ? from(larger, smaller) : from(smaller, larger);
}

class SchurForm {
  private readonly n: number;
  /** T and Q by columns, with real and imaginary parts interleaved. T is scaled to entries of at most 1. */
  private readonly T: Float64Array;
  private readonly Q: Float64Array;

  constructor(columns: readonly (readonly Complex[])[]) {
    const n = columns.length;
    const entries = columns.flat();
    const largest = entries.reduce((most, entry) => Math.max(most, modulus(entry)), 0) || 1;
    [this.n, this.T, this.Q] = [n, new Float64Array(2 * n * n), new Float64Array(2 * n * n)];
    entries.forEach(({ re, im }, p) => {
      this.T[2 * p] = re / largest;
      this.T[2 * p + 1] = im / largest;
    });
    for (let i = 0; i < n; i++) this.Q[2 * (i * n + i)] = 1;
  }

  reduceToHessenberg(): void {
    for (let j = 0; j < this.n - 2; j++) for (let i = this.n - 2; i > j; i--) this.eliminate(i, j, this.n);
  }

  triangularize(): void {
    for (let last = this.n - 1, steps = 0; last > 0; ) {
      let first = last;
      while (first > 0 && !this.isSplitAbove(first)) first--;
      if (first > 0) this.clear(first, first - 1);
      if (first === last || ++steps > MOST_STEPS) {
        this.clear(last, last - 1);
        [last, steps] = [last - 1, 0];
        continue;
      }
      const shift =
        steps % 10 === 0 ? add(this.at(last, last), from(modulus(this.at(last, last - 1)))) : this.wilkinsonShift(last);
      const rotation = rotationFor(subtract(this.at(first, first), shift), this.at(first + 1, first));
      this.rotate(rotation, first, first, Math.min(first + 3, last + 1));
      for (let i = first + 1; i < last; i++) this.eliminate(i, i - 1, Math.min(i + 3, last + 1));
    }
  }

  /** Brings the largest of the eigenvalues from `place` on to that place, by swapping neighbours. */
  moveLargestTo(place: number): void {
    let largest = place;
    for (let i = place; i < this.n; i++) if (modulus(this.at(i, i)) > modulus(this.at(largest, largest))) largest = i;
    for (let i = largest - 1; i >= place; i--) {
      this.rotate(rotationFor(this.at(i, i + 1), subtract(this.at(i + 1, i + 1), this.at(i, i))), i, i, i + 2);
      this.clear(i + 1, i);
    }
  }

  vector(j: number): Complex[] {
    return Array.from({ length: this.n }, (_, i) => this.at(i, j, this.Q));
  }

  private at(i: number, j: number, matrix = this.T): Complex {
    const p = 2 * (j * this.n + i);
    return { re: matrix[p], im: matrix[p + 1] };
  }

  private clear(i: number, j: number): void {
    const p = 2 * (j * this.n + i);
    this.T[p] = this.T[p + 1] = 0;
  }

  private isSplitAbove(i: number): boolean {
    const neighbours = modulus(this.at(i - 1, i - 1)) + modulus(this.at(i, i));
    return modulus(this.at(i, i - 1)) <= Number.EPSILON * Math.max(neighbours, Number.EPSILON);
  }

  /** The eigenvalue of the last 2 by 2 block [a b; c d] that is nearer to d. */
  private wilkinsonShift(last: number): Complex {
    const d = this.at(last, last);
    const half = ldexp(subtract(this.at(last - 1, last - 1), d), -1);
    const product = multiply(this.at(last - 1, last), this.at(last, last - 1));
    const root = squareRoot(add(multiply(half, half), product));
    const [sum, difference] = [add(half, root), subtract(half, root)];
    const larger = modulus(sum) > modulus(difference) ? sum : difference;
    return modulus(larger) === 0 ? d : subtract(d, divide(product, larger));
  }

  /** Makes entry (i + 1, j) zero. */
  private eliminate(i: number, j: number, rows: number): void {
    this.rotate(rotationFor(this.at(i, j), this.at(i + 1, j)), i, j, rows);
    this.clear(i + 1, j);
  }

  /** T ← G T G* and Q ← Q G* in the plane (i, i + 1), where T has zeros before `firstColumn` and from row `rows` on. */
  private rotate({ c, s }: Rotation, i: number, firstColumn: number, rows: number): void {
    const { n, T, Q } = this;
    rotatePairs(T, 2 * (firstColumn * n + i), 2, 2 * n, n - firstColumn, c, s.re, s.im);
    rotatePairs(T, 2 * i * n, 2 * n, 2, rows, c, s.re, -s.im);
    rotatePairs(Q, 2 * i * n, 2 * n, 2, n, c, s.re, -s.im);
  }
}

/** (x, y) ← (c x + s y, c y - s* x) for `count` pairs, with x at `start` and every `stride` after, and y `gap` beyond x. */
function rotatePairs(
  a: Float64Array,
  start: number,
  gap: number,
  stride: number,
  count: number,
  c: number,
  sRe: number,
  sIm: number,
): void {
  for (let k = 0, p = start; k < count; k++, p += stride) {
    const xRe = a[p];
    const xIm = a[p + 1];
    const yRe = a[p + gap];
    const yIm = a[p + gap + 1];
    a[p] = c * xRe + (sRe * yRe - sIm * yIm);
    a[p + 1] = c * xIm + (sRe * yIm + sIm * yRe);
    a[p + gap] = c * yRe - (sRe * xRe + sIm * xIm);
    a[p + gap + 1] = c * yIm - (sRe * xIm - sIm * xRe);
  }
}
