/** How many bits a verification needs, told in advance from the conditioning of R_k. */

import { Arnoldi } from '../../krylov/processes/arnoldi.js';
import { Hessenberg } from '../../krylov/processes/hessenberg.js';
import { innerProduct } from '../../orthogonal/inner-product.js';
import { log2 } from '../../scalar/elementary.js';
import { bigSpace } from '../../space/multiprecision/big-space.js';
import { withDoubleSpace } from '../../space/simd/lifetime.js';
import { LEVEL_SHARE } from '../methods/extrapolation-family.js';
import { SchemeSystem } from '../methods/system.js';
import type { Pass } from '../pass.js';
import type { LinearProblem, VerificationProblem } from '../problem.js';
import { log2Norm } from './logarithms.js';

/** For what the conditioning of R_k does not tell: peaks, and the condition of I - T. */
const GUARD_BITS = 32;
/** A pass with fewer correct bits than this has none to speak of. */
const SPENT_BITS = 4;
/** The differences of iterates that were rounded to doubles are seldom worse conditioned than this. */
const SEQUENCE_LOSS = 64;

/** The forecast costs the cube of its steps, so past this many its loss is carried on at the same rate. */
const FORECAST_STEPS = 120;

/** The bits, in whole words, that meet the tolerance when `loss` of them are lost. */
export function bitsFor(loss: number, tolerance: number): number {
  const bits = Math.max(loss - log2(tolerance), loss / (1 - LEVEL_SHARE)) + GUARD_BITS;
  return 32 * Math.ceil(bits / 32);
}

export function forecastBits(problem: VerificationProblem, tolerance: number): number {
  return bitsFor(problem.kind === 'linear' ? forecastLoss(problem) : SEQUENCE_LOSS, tolerance);
}

/** The bits that would do if a pass that failed went on losing them at the same rate, through `steps`. */
export function extrapolatedBits({ bits, records }: Pass, steps: number, tolerance: number): number {
  const losses = records
    .slice(1)
    .map(
      ({ defects, hasBrokenDown }) =>
        bits + Math.max(hasBrokenDown ? 0 : -bits, ...defects.map((defect) => defect ?? -bits)),
    );
  // A defect near 1 says only that the bits are spent, and the steps after it say nothing.
  const spent = losses.findIndex((loss) => loss > bits - SPENT_BITS);
  const k = spent < 0 ? losses.length : spent + 1;
  return bitsFor(k === 0 ? bits : (losses[k - 1] * steps) / k, tolerance);
}

/** The bits to try next: enough more to be worth a pass, and not so many that one bad step sets the rate. */
export function raisedBits(pass: Pass, steps: number, tolerance: number): number {
  const factor = Math.min(Math.max(extrapolatedBits(pass, steps, tolerance) / pass.bits, 1.5), 4);
  return 32 * Math.ceil((factor * pass.bits) / 32);
}

/**
 * U_k cannot be factored in doubles, but Arnoldi's H can, and R_k follows from it: column j of R is β (I - H)^j e_1,
 * and column k of β R⁻¹ holds the coefficients of the polynomial π_k with v_k = π_k(T) v_0. An error of one rounding
 * in each x_i then moves v_k by Σ |π_ki| ‖x_{i+1}‖ / β roundings.
 */
function forecastLoss(problem: LinearProblem): number {
  const { columns, start, reduction } = hessenbergInDoubles(problem);
  const small = bigSpace(columns.length + 1, problem.field, 64);
  const { arithmetic } = small;
  const { zero, one, negate, log2Abs } = arithmetic;
  const padded = (entries: unknown[]) => Array.from({ length: small.dimension }, (_, i) => entries[i] ?? zero);
  const H = columns.map((column) => padded(column.map(([re, im]) => arithmetic.from(re, im))));
  const [u, polynomials] = [padded([one]), [padded([one])]];
  const reaches = [log2Norm([start, 0])];
  let loss = reaches[0];
  for (let k = 0; k < H.length; k++) {
    small.combine([one, ...u.slice(0, k + 1).map(negate)], [u, ...H], u);
    reaches.push(log2Norm([reaches[k], log2Norm(u.map(log2Abs))]));
    // h_{k+1,k} π_{k+1}(t) = (1 - t) π_k(t) - Σ h_ik π_i(t)
    const next = padded([zero, ...polynomials[k]]);
    small.combine(
      [negate(one), one, ...H[k].slice(0, k + 1).map(negate)],
      [next, polynomials[k], ...polynomials],
      next,
    );
    small.divide(next, H[k][k + 1]);
    polynomials.push(next);
    loss = Math.max(loss, log2Norm(reaches.map((reach, i) => reach + log2Abs(next[i]))));
  }
  const firstCycle = H.length === FORECAST_STEPS ? (loss * problem.steps) / FORECAST_STEPS : loss;
  // A later cycle has a smaller residual beside iterates of the same size. Its start has lost bits already.
  return problem.cycles > 1 && H.length === problem.steps
    ? 2 * firstCycle + (problem.cycles - 1) * reduction
    : firstCycle;
}

interface FirstCycle {
  /** The columns of H as [re, im], up to the first that doubles cannot give. */
  readonly columns: [number, number][][];
  /** log₂(‖x_0‖ / β) */
  readonly start: number;
  /** The bits by which GMRES lowers the residual. */
  readonly reduction: number;
}

function hessenbergInDoubles(problem: LinearProblem): FirstCycle {
  return withDoubleSpace(problem, (space) => {
    const { real, imaginary, log2Abs } = space.arithmetic;
    const [system, inner] = [new SchemeSystem(space, problem), innerProduct(space, problem.weight)];
    const [arnoldi, residual] = [new Arnoldi(inner, system.apply), space.allocate()];
    system.writeResidual(system.x0, residual);
    const hessenberg = new Hessenberg(space.arithmetic, arnoldi.start(residual));
    const start = log2Abs(inner.norm(system.x0)) - log2Abs(hessenberg.beta);
    const columns: [number, number][][] = [];
    while (columns.length < Math.min(problem.steps, FORECAST_STEPS) && arnoldi.basis.length > columns.length) {
      const column = arnoldi.step();
      if (!column.isIndependent) break;
      hessenberg.push(column);
      columns.push(column.entries.map((entry) => [real(entry), imaginary(entry)]));
    }
    const reduction = log2Abs(hessenberg.beta) - log2Abs(hessenberg.g[columns.length]);
    return { columns, start: start < Infinity ? start : 0, reduction: reduction < Infinity ? reduction : 0 };
  });
}
