/** The library's other solvers, stepped one at a time on A e = r from e = 0, with the scheme's P. */
import { Differences } from '../../extrapolation/differences.js';
import { Anderson } from '../../extrapolation/fixed-point/anderson.js';
import { allocatePoint } from '../../extrapolation/fixed-point/evaluator.js';
import { type ExtrapolationMethod, writeCorrection } from '../../extrapolation/unified.js';
import type { MethodDefinition } from '../../krylov/method.js';
import { InnerProduct } from '../../orthogonal/inner-product.js';
import { clear, copy, type LinearMap, subtract } from '../../space/space.js';
import { stationaryMap } from '../../stationary/stationary-map.js';
import type { Iterate } from '../methods/family.js';
import type { SchemeSystem } from '../methods/system.js';

export interface Approximation<S, V> extends Pick<Iterate<S, V>, 'correction' | 'gamma'> {
  /** log₂ of the largest term in the sum that gave it, where that can far exceed the sum. */
  readonly log2Terms?: number;
}

export interface Solver<S, V> {
  /** Starts again, and keeps no reference to r. */
  start(residual: V): void;
  /** The next iterate, valid until the next call; null where the solver gives none. */
  advance(): Approximation<S, V> | null;
}

/** CG or MINRES, as the restart loop runs it. */
export function shortRecurrence<S, V>(system: SchemeSystem<S, V>, method: MethodDefinition): Solver<S, V> {
  const { space, applyA, precondition } = system;
  const inner = new InnerProduct(space, null);
  const cycle = method.createCycle({ space, inner, applyA, precondition, side: 'left', flexible: false });
  const correction = space.allocate();
  let hasFailed = false;
  return {
    start(residual) {
      cycle.start(residual);
      hasFailed = false;
    },
    advance() {
      hasFailed ||= cycle.step().failure !== undefined;
      if (hasFailed) return null;
      if (!cycle.correction(correction)) clear(space, correction);
      return { correction };
    },
  };
}

/** Anderson acceleration of the scheme, with room for every step. Its step k gives x_{k+1}. */
export function andersonAcceleration<S, V>(
  system: SchemeSystem<S, V>,
  inner: InnerProduct<S, V>,
  depth: number,
): Solver<S, V> {
  const { space } = system;
  const anderson = new Anderson(inner, depth);
  const [point, rightSide, correction] = [allocatePoint(space), space.allocate(), space.allocate()];
  const sweep = system.sweep(rightSide);
  let log2Terms = -Infinity;
  const advance = () => {
    copy(space, correction, point.x);
    sweep(point.x, point.image);
    subtract(space, point.image, point.x, point.residual);
    if (anderson.propose(point, correction) === 'plain') copy(space, point.image, correction);
    log2Terms = Math.max(log2Terms, space.arithmetic.log2Abs(inner.norm(point.image)));
    return { correction, log2Terms };
  };
  return {
    start(residual) {
      anderson.reset();
      log2Terms = -Infinity;
      copy(space, residual, rightSide);
      clear(space, correction);
      advance();
    },
    advance,
  };
}

/**
 * MPE or RRE in the inner product of P, which is not at hand. With y = P e the scheme reads y ← y + r - A P⁻¹ y, and
 * the inner product of P on the e is that of P⁻¹ on the y.
 */
export function extrapolationInP<S, V>(system: SchemeSystem<S, V>, method: ExtrapolationMethod): Solver<S, V> {
  const { space, applyA, precondition } = system;
  const differences = new Differences(new InnerProduct(space, precondition));
  const [y, scratch, rightSide, correction] = [space.allocate(), space.allocate(), space.allocate(), space.allocate()];
  const applyRight: LinearMap<V> = (x, out) => {
    precondition(x, correction);
    applyA(correction, out);
  };
  const sweep = stationaryMap(space, applyRight, (x, out) => copy(space, x, out), rightSide);
  const iterate = () => {
    sweep(y, scratch);
    copy(space, scratch, y);
    differences.push(y);
  };
  return {
    start(residual) {
      copy(space, residual, rightSide);
      clear(space, y);
      differences.reset();
      differences.push(y);
      iterate();
    },
    advance() {
      iterate();
      const combination = differences.order > 0 ? method(differences) : null;
      if (!combination) return null;
      writeCorrection(differences, combination.gamma, scratch);
      precondition(scratch, correction);
      return { correction, gamma: combination.gamma };
    },
  };
}
