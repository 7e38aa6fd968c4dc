/** Runs one method on a prepared system, in any space. */
import { InnerProduct } from '../../orthogonal/inner-product.js';
import { type Ending, statusOf, type WarningFacts } from '../../outcome/outcome.js';
import { type LinearMap, vectorFrom } from '../../space/space.js';
import type { Status } from '../../space/status.js';
import type { Vector } from '../../sparse/vector.js';
import type { MethodDefinition } from '../method.js';
import { Approximation } from './approximation.js';
import type { SystemMaps } from './prepared-system.js';
import type { Problem, Tolerance } from './problem.js';
import { ResidualWeight } from './residual-weight.js';
import { RestartLoop } from './restart-loop.js';
import { RowScaledRule, type Strictness } from './row-scaled-rule.js';
import { RowNorms } from './row-scaling.js';
import type { Solution } from './solution.js';
import { type StoppingRule, TextbookRule } from './stopping-rule.js';

export interface Run extends Omit<Solution, 'preconditioner' | 'backwardError'> {
  /** The size of the residual by which runs under one rule are compared, relative to b. */
  readonly merit: number;
  /** Whether the rule was content, and whether a limit or the callback ended the run. */
  readonly isDone: boolean;
  readonly isInterrupted: boolean;
  /** b - A x, where A is a matrix. It is valid until the next run on the system. */
  readonly residual: Vector | null;
}

/** After these the last iterate is of no interest, and the one with the least residual is returned. */
const RETURNS_BEST: readonly Status[] = ['stagnated', 'breakdown', 'diverged'];
const INTERRUPTIONS: readonly Status[] = ['max-iterations', 'time-limit', 'stopped'];
/** The textbook rule has misled where the scaled residual is this many times the tolerance, or over its square root. */
const MISLEADING = 1000;

/** With a `strictness`, the row-scaled residual is judged too, unless the caller has chosen the test. */
export function runMethod<S, V>(
  method: MethodDefinition,
  maps: SystemMaps<S, V>,
  problem: Problem,
  strictness?: Strictness,
): Run {
  const { space, rows, precondition } = maps;
  const { settings, tolerance } = problem;
  let operatorCalls = 0;
  const applyA: LinearMap<V> = (x, out) => {
    operatorCalls++;
    maps.multiply(x, out);
  };
  const b = vectorFrom(space, problem.b);
  const rule = ruleFor(method, maps, problem, b, strictness);
  const residualWeight = maps.weight === 'residual' ? new ResidualWeight(space) : null;
  const inner = residualWeight?.inner ?? rule.inner;
  const cycle = method.createCycle({ space, inner, applyA, precondition, ...settings });

  // A purely relative tolerance on b = 0 could be met by x = 0 alone.
  const isTrivial = rule.normOfB === 0 && tolerance.rtol > 0 && tolerance.atol === 0;
  const approximation = new Approximation(maps, applyA, rule, b, isTrivial ? null : problem.x0);
  const loop = new RestartLoop(method, problem, cycle, approximation, (residual) => {
    rule.renew?.();
    residualWeight?.renew(residual);
  });
  const failure = loop.run(rule.normOfB);
  if (failure?.code !== 'non-finite') cycle.finish?.();
  const returnsBest = failure && (RETURNS_BEST.includes(statusOf(failure)) || approximation.hasPassed);
  const { x, assessment } = approximation.finish(returnsBest || (failure && loop.hasRisen) ? 'best' : 'last');
  const pass = Number.isFinite(rule.normOfB) ? assessment.pass : null;
  const ending: Ending = { code: isTrivial ? 'zero-right-side' : (pass ?? failure?.code ?? 'converged') };

  const warnings: WarningFacts[] = [];
  if (isTrivial && problem.x0 && space.arithmetic.real(space.largestPart(vectorFrom(space, problem.x0))) > 0) {
    warnings.push({ code: 'x0-ignored' });
  }
  const isPlainOnly = rule instanceof TextbookRule || assessment.norm <= tolerance.atol;
  if (pass && isPlainOnly) warnings.push(...scalingWarning(maps, b, approximation.residual, tolerance));
  const residual = rows && space.read(approximation.residual, rows.bufferFor(space.field));
  const relative = (norm: number) => (norm === 0 ? 0 : norm / rule.normOfB);
  return {
    x,
    iterations: loop.iterations,
    operatorCalls,
    residualNorm: assessment.norm,
    relativeResidual: relative(assessment.norm),
    history: loop.history,
    method: method.name,
    errorEstimate: null,
    outcome: { ending, warnings },
    merit: rule.normOfB > 0 ? relative(assessment.merit) : assessment.merit,
    isDone: assessment.isDone,
    isInterrupted: failure !== null && INTERRUPTIONS.includes(statusOf(failure)),
    residual,
  };
}

function ruleFor<S, V>(
  method: MethodDefinition,
  { space, rows, weight }: SystemMaps<S, V>,
  { settings, tolerance }: Problem,
  b: V,
  strictness?: Strictness,
): StoppingRule<S, V> {
  if (strictness && rows && !weight) {
    const mayWeigh = method.estimatesResidual && settings.side === 'right';
    const rule = new RowScaledRule(space, rows, b, tolerance, strictness, mayWeigh);
    if (rule.applies) return rule;
  }
  return new TextbookRule(new InnerProduct(space, weight === 'residual' ? null : weight), b, tolerance);
}

/** A fixed weight is the caller's own measure of the rows, and draws no warning. */
function scalingWarning<S, V>(maps: SystemMaps<S, V>, b: V, residual: V, { rtol, atol }: Tolerance): WarningFacts[] {
  if (!maps.rows || typeof maps.weight === 'function') return [];
  const norms = new RowNorms(maps.space, maps.rows.scales);
  const tolerance = Math.max(rtol, atol / norms.plain(b));
  const scaledResidual = norms.scaled(residual) / norms.scaled(b);
  const misleads = tolerance < 1 && scaledResidual > Math.min(MISLEADING * tolerance, Math.sqrt(tolerance));
  return misleads ? [{ code: 'badly-scaled', scaledResidual }] : [];
}
