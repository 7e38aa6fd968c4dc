/**
 * b - A x as if formed in twice the precision of doubles (Ogita, Rump and Oishi, SIAM J. Sci. Comput. 26, 2005).
 * Where x is huge the usual residual is rounding noise, and may come out as zero for a system with no solution.
 */
import type { Csr } from '../sparse/csr.js';
import { isComplexVector, realPart, type Vector } from '../sparse/vector.js';

const SPLITTER = 2 ** 27 + 1;

/** Not finite where an entry of A or x is within a factor 2²⁷ of overflow. */
export function accurateResidual(A: Csr, x: Vector, b: Vector): Vector {
  const [values, unknowns] = [realPart(A.values), realPart(x)];
  const re = new CompensatedSums(A, realPart(b));
  re.addProduct(-1, values, unknowns);
  if (!isComplexVector(x)) return re.total();
  const im = new CompensatedSums(A, isComplexVector(b) ? b.im : new Float64Array(A.rows));
  im.addProduct(-1, values, x.im);
  if (isComplexVector(A.values)) {
    re.addProduct(1, A.values.im, x.im);
    im.addProduct(-1, A.values.im, unknowns);
  }
  return { re: re.total(), im: im.total() };
}

/** A sum for each row, with the rounding errors made in it. */
class CompensatedSums {
  private readonly sums: Float64Array;
  private readonly errors: Float64Array;

  constructor(
    private readonly pattern: Csr,
    start: Float64Array,
  ) {
    this.sums = start.slice();
    this.errors = new Float64Array(start.length);
  }

  addProduct(sign: 1 | -1, values: Float64Array, x: Float64Array): void {
    const { sums, errors } = this;
    const { rows, rowPointers, columnIndices } = this.pattern;
    for (let i = 0; i < rows; i++) {
      for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
        const [a, y] = [sign * values[p], x[columnIndices[p]]];
        const term = a * y;
        const sum = sums[i] + term;
        const added = sum - sums[i];
        errors[i] += sums[i] - (sum - added) + (term - added) + productError(a, y);
        sums[i] = sum;
      }
    }
  }

  total(): Float64Array {
    return this.sums.map((sum, i) => sum + this.errors[i]);
  }
}

/** The exact a b less the rounded one, by Dekker's splitting. */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}
