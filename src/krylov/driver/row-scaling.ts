/** What the sizes of the entries of A say about a residual. */
import { InnerProduct } from '../../orthogonal/inner-product.js';
import { type RowProfile, rowProfileOf } from '../../space/simd/row-profile.js';
import { type Space, vectorFrom } from '../../space/space.js';
import type { Csr } from '../../sparse/csr.js';
import { largestModulus, multiplyModuli, signedModuli } from '../../sparse/magnitudes.js';
import { type Field, fieldOf, type Vector, zeroVector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';

/** The unit roundoff. */
export const ROUNDING = 2 ** -53;
const LARGEST_SCALE = 2 ** 1000;

const scaleFor = (largest: number) => (largest > 0 ? Math.min(1 / largest, LARGEST_SCALE) : 0);

export class RowScaling {
  profile: RowProfile;
  /** The diagonal of D: the reciprocal of each row's largest entry, or for an empty row, of a typical one's. */
  readonly scales: Float64Array;
  /** Forms |A| |x| several times as fast, while A lies in a heap. */
  kernel: ((x: Vector, out: Float64Array) => void) | null = null;
  private moduli?: Float64Array;
  private buffer?: Vector;
  private terms?: { x: Vector; sizes: Float64Array };

  /** The heap is only scratch. `weighsEmptyRows` false leaves them out of the scaled residual. */
  constructor(
    readonly matrix: Csr,
    heap: Heap,
    weighsEmptyRows = true,
  ) {
    this.profile = rowProfileOf(matrix, heap);
    const { maxima } = this.profile;
    const scales = new Float64Array(matrix.rows);
    for (let i = 0; i < scales.length; i++) scales[i] = scaleFor(maxima[i]);
    this.scales = scales;
    if (weighsEmptyRows && maxima.includes(0)) this.weighEmptyRows();
  }

  /** The median of the largest entries of the rows that have any, or 0. */
  get typicalRow(): number {
    const sorted = this.profile.maxima.filter((largest) => largest > 0).sort();
    return sorted[sorted.length >> 1] ?? 0;
  }

  /** Room for a residual, which is the same from call to call: fresh memory costs more than a step. */
  bufferFor(field: Field): Vector {
    if (!this.buffer || fieldOf(this.buffer) !== field) this.buffer = zeroVector(this.scales.length, field);
    return this.buffer;
  }

  /** |A| |x|, valid until the next call. Asking again for the same object x costs nothing, so x must not have changed. */
  termSizes(x: Vector): Float64Array {
    if (this.terms?.x === x) return this.terms.sizes;
    const sizes = this.terms?.sizes ?? new Float64Array(this.scales.length);
    if (this.kernel) {
      this.kernel(x, sizes);
    } else {
      this.moduli ??= signedModuli(this.matrix.values);
      multiplyModuli(this.matrix, this.operandOf(x), sizes, this.moduli);
    }
    this.terms = { x, sizes };
    return sizes;
  }

  /**
   * The componentwise backward error max |r_i| / (|A| |x| + |b|)_i. In a row where that divisor is tiny, as for a
   * sparse x and b, it is (|A| |x|)_i + ‖x‖∞ max_j |a_ij| instead.
   * M. Arioli, J. W. Demmel and I. S. Duff, SIAM J. Matrix Anal. Appl. 10 (1989) 165-190.
   */
  backwardError(x: Vector, b: Vector, residual: Vector): number {
    const [terms, bSizes, rSizes] = [this.termSizes(x), signedModuli(b), signedModuli(residual)];
    const { maxima } = this.profile;
    const { largest, dimension } = this.extentOf(x);
    const tiny = 1000 * dimension * ROUNDING;
    let error = 0;
    for (let i = 0; i < terms.length; i++) {
      const size = Math.abs(rSizes[i]);
      const right = Math.abs(bSizes[i]);
      const reach = maxima[i] * largest;
      const divisor = terms[i] + (terms[i] + right > tiny * (reach + right) ? right : reach);
      if (!(size <= error * divisor)) error = Math.max(error, size === 0 ? 0 : size / divisor);
    }
    // No error exceeds 1 but by rounding or overflow.
    return Number.isNaN(error) ? 1 : Math.min(error, 1);
  }

  /** The entries of x that the columns of A refer to. */
  operandOf(x: Vector): Vector {
    return x;
  }

  protected weighEmptyRows(): void {
    const { scales, profile } = this;
    const scale = scaleFor(this.typicalRow);
    for (let i = 0; i < scales.length; i++) if (profile.maxima[i] === 0) scales[i] = scale;
  }

  /** ‖x‖∞ and the length of x. */
  protected extentOf(x: Vector): { largest: number; dimension: number } {
    return { largest: largestModulus(x), dimension: this.scales.length };
  }
}

/** The norms ‖v‖ and ‖D v‖ in a space. */
export class RowNorms<S, V> {
  readonly diagonal: V;
  private readonly euclidean: InnerProduct<S, V>;
  private readonly image: V;

  constructor(
    private readonly space: Space<S, V>,
    scales: Float64Array,
  ) {
    this.diagonal = vectorFrom(space, scales);
    this.image = space.allocate();
    this.euclidean = new InnerProduct(space, null);
  }

  plain(v: V): number {
    return this.space.arithmetic.real(this.euclidean.norm(v));
  }

  scaled(v: V): number {
    this.space.multiplyEntries(this.diagonal, v, this.image);
    return this.plain(this.image);
  }

  /** Both norms of a vector that is not in the space. */
  of(values: Vector): { plain: number; scaled: number } {
    this.space.write(values, this.image);
    return { plain: this.plain(this.image), scaled: this.scaled(this.image) };
  }
}
