/**
 * GMRES with deflated restarts and recycling: GCRO-DR (Parks, de Sturler, Mackey, Johnson and Maiti, SIAM J. Sci.
 * Comput. 28, 2006). B is the preconditioned operator, and U holds approximate eigenvectors for its smallest eigenvalues.
 * A cycle is the weighted QR factorization of [B U, r, B v_0, B v_1, ...], so that B [U V] = W G for the orthonormal W,
 * and its correction has the least residual in the span of U and V. As B U is factored anew in each cycle, the weight
 * may change between cycles, and r may be any vector.
 */
import { solveUpper } from '../../orthogonal/triangular.js';
import { type QrColumn, WeightedQr } from '../../orthogonal/weighted-qr.js';
import { type Arithmetic, isFiniteScalar, isNegligible } from '../../scalar/arithmetic.js';
import { vectorFrom } from '../../space/space.js';
import { type Cycle, type Deflation, NON_FINITE, type Step, type System } from '../method.js';
import { ALLOWED_LOSS } from '../processes/arnoldi.js';
import { Hessenberg, type Projection, stepOf } from '../processes/hessenberg.js';
import { PreconditionedOperator } from '../processes/preconditioned-operator.js';
import { harmonicRitzBasis } from './harmonic-ritz.js';

/** An image within this many roundings of ‖B‖ is that of a null vector, along which x must not move. */
const NULL_ROUNDINGS = 2 ** 10;
/** A true residual this many times its estimate puts the images in doubt, and they are computed again. */
const DRIFT = 2;

/** A vector u, B u, and where P varies, the P⁻¹ u from which that came. */
interface Direction<V> {
  readonly u: V;
  readonly image: V;
  readonly preconditioned?: V;
}

export class DeflatedCycle<S, V> implements Cycle<V> {
  private readonly operator: PreconditionedOperator<S, V>;
  /** Its columns are W. */
  private readonly qr: WeightedQr<S, V>;
  /** Its columns are U. */
  private readonly kept: WeightedQr<S, V>;
  private readonly images: V[] = [];
  /** Where P varies: P⁻¹ U for this cycle and for the next, and P⁻¹ V. */
  private stores: [V[], V[]] = [[], []];
  private readonly z: V[] = [];
  private directions: Direction<V>[] = [];
  /** By columns: G; W* U; and W* r, as one. */
  private G: S[][] = [];
  private overlaps: S[][] = [];
  private first?: QrColumn<S>;
  /** The rows and columns of G that belong to V. The others are triangular, and are solved exactly. */
  private hessenberg: Hessenberg<S>;
  /** The largest ‖B v‖ so far. */
  private normOfB: S;
  private estimate = Infinity;
  private areImagesCurrent = false;

  constructor(
    private readonly system: System<S, V>,
    private readonly projection: Projection,
    private readonly deflation: Deflation,
  ) {
    const { arithmetic } = system.space;
    this.operator = new PreconditionedOperator(system);
    [this.qr, this.kept] = [new WeightedQr(system.inner, ALLOWED_LOSS), new WeightedQr(system.inner, ALLOWED_LOSS)];
    this.hessenberg = new Hessenberg(arithmetic, arithmetic.zero);
    this.normOfB = arithmetic.zero;
  }

  start(residual: V): number {
    const { arithmetic } = this.system.space;
    const norm = this.operator.measure(residual);
    if (!this.first) this.recall();
    else this.renewDirections();
    if (!this.areImagesCurrent) {
      for (const { u, image, preconditioned } of this.directions) this.operator.apply(u, image, preconditioned);
    }
    this.areImagesCurrent = true;
    this.factorImages();
    this.first = this.append(this.operator.ownResidual(residual));
    this.hessenberg = new Hessenberg(arithmetic, this.first.entries[this.directions.length]);
    return norm;
  }

  step(): Step {
    const { qr, hessenberg, directions } = this;
    const { arithmetic } = this.system.space;
    if (!this.first?.isIndependent) return { estimate: arithmetic.real(hessenberg.beta), isLast: true };
    this.operator.apply(qr.q[qr.q.length - 1], qr.next, this.operator.placeIn(this.z, hessenberg.steps.length));
    const column = this.append(qr.next);
    if (!isFiniteScalar(arithmetic, column.norm)) return { estimate: NaN, failure: NON_FINITE };
    if (arithmetic.log2Abs(column.norm) > arithmetic.log2Abs(this.normOfB)) this.normOfB = column.norm;
    hessenberg.push({ ...column, entries: column.entries.slice(directions.length) });
    if (!hessenberg.isRankDeficient) this.G.push(column.entries);
    const step = stepOf(hessenberg, this.projection, column);
    this.estimate = step.estimate;
    return step;
  }

  correction(out: V, isSalvage = false): boolean {
    const { G, directions, hessenberg } = this;
    const { arithmetic } = this.system.space;
    const count = directions.length;
    const y = this.projection.coefficients(hessenberg, isSalvage && hessenberg.isRankDeficient);
    if (!this.first || count + y.length === 0) return false;
    const rest = this.first.entries
      .slice(0, count)
      .map((entry, i) =>
        y.reduce((left, factor, j) => arithmetic.subtract(left, arithmetic.multiply(G[count + j][i], factor)), entry),
      );
    this.operator.correct([...solveUpper(arithmetic, G, rest), ...y], this.searchSpace, this.preconditionedSpace, out);
    return true;
  }

  measure(residual: V): number {
    const norm = this.operator.measure(residual);
    this.areImagesCurrent &&= norm <= DRIFT * this.estimate;
    return norm;
  }

  finish(): void {
    const { space } = this.system;
    const { recycled } = this.deflation;
    if (!recycled || this.hessenberg.R.length === 0) return;
    this.renewDirections();
    recycled.vectors[space.field] = this.directions.map(({ u }) => space.read(u));
    recycled.operatorNorm = space.arithmetic.real(this.normOfB);
  }

  /** [U V] */
  private get searchSpace(): V[] {
    return [...this.directions.map(({ u }) => u), ...this.qr.q.slice(this.directions.length)];
  }

  /** P⁻¹ [U V], where P varies. */
  private get preconditionedSpace(): V[] {
    return [...this.directions.flatMap(({ preconditioned }) => (preconditioned ? [preconditioned] : [])), ...this.z];
  }

  /** Takes U from earlier solves. Real vectors serve a complex system too. */
  private recall(): void {
    const { space } = this.system;
    const { recycled } = this.deflation;
    this.directions = (recycled?.vectors[space.field] ?? recycled?.vectors.real ?? []).map((values, j) => ({
      u: vectorFrom(space, values),
      image: this.vectorIn(this.images, j),
      preconditioned: this.operator.placeIn(this.stores[0], j),
    }));
  }

  /** Begins W, and drops the directions whose images add nothing. */
  private factorImages(): void {
    const { qr } = this;
    const { space, inner } = this.system;
    const reference = this.first ? this.normOfB : space.arithmetic.from(this.deflation.recycled?.operatorNorm ?? 0);
    qr.reset();
    this.G = [];
    for (const [j, { image }] of this.directions.entries()) {
      const { entries, isIndependent } = qr.append(image);
      if (!isIndependent || isNegligible(space.arithmetic, entries[j], reference, NULL_ROUNDINGS)) {
        this.directions.splice(j, 1);
        this.factorImages();
        return;
      }
      this.G.push(entries);
    }
    this.overlaps = this.directions.map(({ u }) => inner.dots(qr.q, u));
  }

  /** W* U grows with W, since the weight may have changed by the time that it is needed. */
  private append(vector: V): QrColumn<S> {
    const { qr, directions } = this;
    const { space, inner } = this.system;
    const column = qr.append(vector);
    if (!column.isIndependent || directions.length === 0) return column;
    const products = inner.dots(
      directions.map(({ u }) => u),
      qr.q[qr.q.length - 1],
    );
    for (const [j, dot] of products.entries()) this.overlaps[j].push(space.arithmetic.conjugate(dot));
    return column;
  }

  /** Replaces U by an orthonormal basis of the harmonic Ritz vectors of the last cycle, with no product. */
  private renewDirections(): void {
    const { G, qr, kept, overlaps, searchSpace, preconditionedSpace } = this;
    const { space } = this.system;
    const { arithmetic } = space;
    if (G.length === overlaps.length) return;
    const unit = (j: number) => [...new Array<S>(j).fill(arithmetic.zero), arithmetic.one];
    const F = G.map((_, j) => overlaps[j] ?? unit(j));
    const basis = harmonicRitzBasis(arithmetic, space.field, G, F, this.deflation.count);
    if (!basis) return;
    for (const [j, z] of basis.entries()) space.combine(z, searchSpace, this.vectorIn(this.images, j));
    kept.reset();
    // The coordinates in [U V] of each new u: the same combinations as the QR factorization makes of the vectors.
    const coordinates: S[][] = [];
    for (const [j, z] of basis.entries()) {
      const { entries, isIndependent } = kept.append(this.images[j]);
      if (!isIndependent) break;
      const earlier = product(arithmetic, coordinates, entries.slice(0, j), z.length);
      coordinates.push(z.map((entry, i) => arithmetic.divide(arithmetic.subtract(entry, earlier[i]), entries[j])));
    }
    this.stores = [this.stores[1], this.stores[0]];
    this.directions = coordinates.map((z, j) => {
      const direction = {
        u: kept.q[j],
        image: this.images[j],
        preconditioned: this.operator.placeIn(this.stores[0], j),
      };
      space.combine(product(arithmetic, G, z, qr.q.length), qr.q, direction.image);
      if (direction.preconditioned) space.combine(z, preconditionedSpace, direction.preconditioned);
      return direction;
    });
  }

  private vectorIn(store: V[], index: number): V {
    store[index] ??= this.system.space.allocate();
    return store[index];
  }
}

/** The first `length` entries of Σ factors[j] · columns[j], for columns without their trailing zeros. */
function product<S>(arithmetic: Arithmetic<S>, columns: readonly S[][], factors: readonly S[], length: number): S[] {
  const sum = arithmetic.createSum();
  return Array.from({ length }, (_, i) => {
    for (const [j, factor] of factors.entries()) if (i < columns[j].length) sum.addProduct(columns[j][i], factor);
    return sum.take();
  });
}
