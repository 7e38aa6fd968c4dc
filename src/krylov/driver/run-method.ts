/** Sets a checked problem up in a space of doubles, runs a method on it, and words the result. */

import { InnerProduct, innerProduct } from '../../orthogonal/inner-product.js';
import type { Preconditioner as SetUp } from '../../preconditioners/preconditioner.js';
import { type OperatorFunction, prepareOperator } from '../../space/operator.js';
import { vectorBytesOf } from '../../space/simd/blocks.js';
import { withDoubleSpace } from '../../space/simd/lifetime.js';
import type { LinearMap, Space } from '../../space/space.js';
import type { Status } from '../../space/status.js';
import { counted, formatScientific } from '../../text.js';
import { MAX_HEAP_BYTES, OutOfMemory } from '../../wasm/heap/memory.js';
import type { MethodDefinition } from '../method.js';
import type { SolveResult } from '../types.js';
import { Approximation } from './approximation.js';
import type { Problem } from './problem.js';
import { ResidualWeight } from './residual-weight.js';
import { RestartLoop } from './restart-loop.js';

export type Preconditioner = SetUp | OperatorFunction;

const OUTCOMES: Record<Status, string> = {
  converged: 'Converged',
  'max-iterations': 'Ran out of steps',
  'time-limit': 'Ran out of time',
  stagnated: 'Stagnated',
  breakdown: 'Broke down',
  diverged: 'Diverged',
  'non-finite': 'Failed',
  stopped: 'Stopped',
};

/** After these the last iterate is of no interest, and the one with the least residual is returned. */
const RETURNS_BEST: readonly Status[] = ['stagnated', 'breakdown', 'diverged'];

export function runMethod(method: MethodDefinition, problem: Problem, preconditioner: Preconditioner): SolveResult {
  try {
    return withDoubleSpace(problem, (space) => runIn(space, method, problem, preconditioner));
  } catch (error) {
    throw error instanceof OutOfMemory ? explainMemory(error, method, problem) : error;
  }
}

function runIn<S, V>(
  space: Space<S, V>,
  method: MethodDefinition,
  problem: Problem,
  preconditioner: Preconditioner,
): SolveResult {
  const { weight, side, flexible, rtol, atol } = problem;
  let operatorCalls = 0;
  const multiply = prepareOperator(space, 'A', problem.A);
  const applyA: LinearMap<V> = (x, out) => {
    operatorCalls++;
    multiply(x, out);
  };
  const judge = weight === 'residual' ? new InnerProduct(space, null) : innerProduct(space, weight);
  const residualWeight = weight === 'residual' ? new ResidualWeight(space) : null;
  const precondition = preparePreconditioner(space, preconditioner);
  const cycle = method.createCycle({
    space,
    inner: residualWeight?.inner ?? judge,
    applyA,
    precondition,
    side,
    flexible,
  });

  const approximation = new Approximation(judge, applyA, problem.b);
  // A purely relative tolerance on b = 0 could be met by x = 0 alone.
  const isTrivial = approximation.normOfB === 0 && rtol > 0 && atol === 0;
  if (problem.x0 && !isTrivial) approximation.startFrom(problem.x0);
  const loop = new RestartLoop(method, problem, cycle, approximation, (residual) => residualWeight?.renew(residual));
  const failure = loop.run();

  const { iterations, history } = loop;
  const status = failure?.status ?? 'converged';
  const { x, residualNorm } = approximation.result(RETURNS_BEST.includes(status) || loop.hasRisen ? 'best' : 'last');
  const relativeResidual = residualNorm === 0 ? 0 : residualNorm / approximation.normOfB;
  const summary = summarize({ status, iterations, residualNorm, relativeResidual });
  return {
    x,
    converged: failure === null,
    status,
    iterations,
    operatorCalls,
    residualNorm,
    relativeResidual,
    history,
    method: method.name,
    preconditioner: typeof preconditioner === 'function' ? preconditioner : { ...preconditioner.settings },
    reason: isTrivial ? 'b is zero, so x = 0 is the solution.' : failure ? `${summary} ${failure.cause}` : summary,
  };
}

/** The sentence with which a `reason` opens. */
export function summarize(
  result: Pick<SolveResult, 'status' | 'iterations' | 'residualNorm' | 'relativeResidual'>,
): string {
  const { status, iterations, residualNorm, relativeResidual } = result;
  // Nothing is relative to b = 0.
  const [name, value] =
    relativeResidual < Infinity ? ['relative residual', relativeResidual] : ['residual', residualNorm];
  const level = value < Infinity ? `, at a ${name} of ${formatScientific(value, 2)}` : '';
  return `${OUTCOMES[status]} after ${counted(iterations, 'step')}${level}.`;
}

function preparePreconditioner<S, V>(space: Space<S, V>, preconditioner: Preconditioner): LinearMap<V> | null {
  if (typeof preconditioner === 'function') return prepareOperator(space, 'preconditioner', preconditioner);
  return preconditioner.prepare(space);
}

/** Vectors beside the basis: b, x, the candidate, the residual, the probe, the last basis vector and scratch. */
const FIXED_VECTORS = 7;

function explainMemory(error: OutOfMemory, method: MethodDefinition, problem: Problem): OutOfMemory {
  const { A, dimension, field, flexible, maxIterations } = problem;
  const restart = Math.min(problem.restart ?? method.defaultRestart, maxIterations, dimension);
  const basis = method.options.includes('restart') ? restart * (flexible ? 2 : 1) : 0;
  const matrixBytes = typeof A === 'function' ? 0 : A.nnz * (field === 'complex' ? 20 : 12) + 6 * dimension;
  const vectorBytes = vectorBytesOf(dimension, field);
  const leastBytes = matrixBytes + FIXED_VECTORS * vectorBytes;
  const bytes = Math.max(error.bytes, leastBytes + basis * vectorBytes);
  if (leastBytes > MAX_HEAP_BYTES)
    return new OutOfMemory(bytes, () => 'No method or restart fits. Use a smaller system.');
  const remedy = basis > 0 ? `Lower restart from ${restart}, use bicgstab or cg, which keep no basis, or use` : 'Use';
  return new OutOfMemory(bytes, () => `${remedy} a preconditioner with less fill.`);
}
