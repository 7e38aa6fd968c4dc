/** What CG and MINRES need of A and P, and how they learn that they do not have it. */
import { KrylovError } from '../../errors.js';
import { copy, type LinearMap, type Space } from '../../space/space.js';
import { findNonHermitianEntry } from '../../sparse/symmetry.js';
import type { Operators } from '../driver/problem.js';
import type { Failure } from '../method.js';
import type { ScaledSystem } from './scaled-system.js';

/** A relative asymmetry below this is not worth a closer look. */
const SUSPICIOUS = 2 ** -20;
/** An asymmetry is real if it is this many times the error with which the map is computed. */
const NOISE_MARGIN = 64;
/** Any factor whose products round. */
const INEXACT = 0.7;

export const P_NOT_DEFINITE: Failure = { code: 'indefinite-preconditioner' };

/** Throws if A is a matrix that is not Hermitian. */
export function requireHermitian(method: string, { A, findAsymmetry }: Operators): void {
  const entry = typeof A === 'function' ? null : (findAsymmetry ?? findNonHermitianEntry)(A);
  if (!entry) return;
  const [i, j] = [entry.row + 1, entry.column + 1];
  throw new KrylovError(
    (terms) =>
      `${method} needs a symmetric or Hermitian A, but entry (${i}, ${j}) is not the conjugate of entry (${j}, ${i}), ` +
      `counting from 1. Use ${terms.method('gmres', 'bicgstab')}.`,
  );
}

/**
 * Applies F, and at calls 1, 2, 4, 8, ... tests <u, F v> = <F u, v> for its argument v and the one before, u.
 * These are the vectors that the method relies on, and their images cost nothing.
 */
class WatchedMap<S, V> {
  isHermitian = true;
  private calls = 0;
  private readonly u: V;
  private readonly Fu: V;
  private spare?: V;

  constructor(
    private readonly space: Space<S, V>,
    private readonly map: LinearMap<V>,
  ) {
    this.u = space.allocate();
    this.Fu = space.allocate();
  }

  readonly apply: LinearMap<V> = (v, Fv) => {
    this.map(v, Fv);
    const call = ++this.calls;
    // A first vector can be tested against itself only, which shows a complex <v, F v>.
    if (call === 1 && this.space.field === 'complex') {
      this.keep(v, Fv);
      this.test(v, Fv);
    }
    if (call > 1 && isPowerOfTwo(call)) this.test(v, Fv);
    if (isPowerOfTwo(call + 1)) this.keep(v, Fv);
  };

  private keep(v: V, Fv: V): void {
    copy(this.space, v, this.u);
    copy(this.space, Fv, this.Fu);
  }

  private test(v: V, Fv: V): void {
    const { space, u, Fu } = this;
    const { arithmetic } = space;
    const gap = arithmetic.real(arithmetic.abs(arithmetic.subtract(space.dots([u], Fv)[0], space.dots([Fu], v)[0])));
    const [normU, normV] = [this.norm(u), this.norm(v)];
    if (!(gap > SUSPICIOUS * (normU * this.norm(Fv) + this.norm(Fu) * normV))) return;

    // An ill-conditioned or inexact F looks asymmetric too. Its error shows as F (u + c v) - F u - c F v.
    const c = (INEXACT * normU) / normV;
    this.spare ??= space.allocate();
    space.combine([arithmetic.one, arithmetic.from(c)], [u, v], u);
    this.map(u, this.spare);
    space.combine([arithmetic.one, arithmetic.from(-1), arithmetic.from(-c)], [this.spare, Fu, Fv], this.spare);
    if (gap > NOISE_MARGIN * this.norm(this.spare) * normV) this.isHermitian = false;
  }

  private norm(x: V): number {
    return Math.sqrt(this.space.arithmetic.real(this.space.dots([x], x)[0]));
  }
}

function isPowerOfTwo(count: number): boolean {
  return (count & (count - 1)) === 0;
}

/** The A and P⁻¹ of a scaled system, watched for asymmetry as they are applied. */
export class HermitianMaps<S, V> {
  readonly applyA: LinearMap<V>;
  readonly precondition: LinearMap<V> | null;
  private readonly A: WatchedMap<S, V>;
  private readonly P: WatchedMap<S, V> | null;

  constructor(space: Space<S, V>, { applyA, precondition }: ScaledSystem<S, V>) {
    this.A = new WatchedMap(space, applyA);
    this.P = precondition && new WatchedMap(space, precondition);
    this.applyA = this.A.apply;
    this.precondition = this.P?.apply ?? null;
  }

  /** Set once either has proved not to be Hermitian. */
  get failure(): Failure | undefined {
    if (!this.A.isHermitian) return { code: 'asymmetric-matrix' };
    return this.P?.isHermitian === false ? { code: 'asymmetric-preconditioner' } : undefined;
  }
}
