/** What a pass costs, by counting its operations. No clock is read, so a request is always accepted or always refused. */
import { KrylovError } from '../../errors.js';
import type { CheckedWeight } from '../../orthogonal/weight.js';
import type { Terms } from '../../terms.js';
import { totalSteps, type VerificationProblem } from '../problem.js';
import { optionCosts } from './option-costs.js';
import { pricesAt } from './prices.js';
import { bitsOf, type WorkingPrecision } from './working-precision.js';

interface Cost {
  /** On one core of an ordinary machine. */
  readonly seconds: number;
  readonly bytes: number;
}

const LIMIT: Cost = { seconds: 3600, bytes: 1.5e9 };

/** The engine itself, and the room that its garbage collector takes. */
const ENGINE_BYTES = 1.2e8;
/** The vectors of a pass besides those that each step adds, and the bytes of an unknown outside its space. */
const FIXED_VECTORS = 44;
const UNKNOWN_BYTES = 100;

/** What one family does in a step. */
const PER_STEP = {
  /** Passes over the k stored vectors. */
  sweeps: 6.5,
  /** Other multiply-adds, and roundings, for each entry of a vector. */
  products: 36,
  roundings: 32,
  plainProducts: 2,
  /** Applications of I - T, and of M. */
  applications: 4.25,
  weighings: 22,
  /** Multiply-adds on scalars, in units of k² and of k. */
  triangular: 2.4,
  linear: 300,
};

/** Of one pass that takes all its steps. */
export function estimateCost(problem: VerificationProblem, precision: WorkingPrecision, steps = problem.steps): Cost {
  const { dimension: n, field, weight } = problem;
  const families = problem.kind === 'linear' ? 2 : 1;
  const parts = field === 'complex' ? 2 : 1;
  const stored = problem.kind === 'linear' ? entriesOf(problem.A, n) + problem.scheme.cost : 0;
  const weightEntries = entriesOf(weight, n);
  const price = pricesAt(precision, problem.inputs);
  const products =
    n * ((PER_STEP.sweeps * steps) / 2 + PER_STEP.products) * price.product +
    (PER_STEP.applications * stored + PER_STEP.weighings * weightEntries) * price.matrixProduct +
    PER_STEP.plainProducts * (n + weightEntries) * price.plainProduct +
    ((PER_STEP.triangular * steps * steps) / 3 + (PER_STEP.linear * steps) / 2) * price.scalarProduct;
  const roundings = n * (PER_STEP.roundings + (weight ? PER_STEP.weighings : 0)) * price.rounding;
  const perStep = parts * (parts * products + roundings);

  const added = optionCosts(problem, steps, bitsOf(precision));
  const vectors = added.vectorFactor * ((families + 1) * steps + FIXED_VECTORS);
  const inputBytes = problem.kind === 'sequence' ? 8 * n * problem.sequence.length : 0;
  const bytes =
    n * (vectors * price.entryBytes + UNKNOWN_BYTES) +
    added.vectorFactor * steps * steps * price.scalarBytes +
    (stored + 2 * weightEntries) * price.matrixBytes +
    inputBytes;
  return {
    seconds: added.seconds + added.timeFactor * families * (steps + 1) * perStep * 1e-9,
    bytes: ENGINE_BYTES + added.bytes + parts * bytes,
  };
}

function entriesOf(operator: CheckedWeight, n: number): number {
  if (operator === null) return 0;
  return 'nnz' in operator ? operator.nnz : n;
}

export function isAffordable(
  problem: VerificationProblem,
  precision: WorkingPrecision,
  steps = problem.steps,
): boolean {
  const { seconds, bytes } = estimateCost(problem, precision, steps);
  return seconds <= LIMIT.seconds && bytes <= LIMIT.bytes;
}

/** Refuses a pass that is too large to finish, and says how many steps would fit. */
export function checkCost(problem: VerificationProblem, precision: WorkingPrecision, isLowerBound = false): void {
  if (isAffordable(problem, precision)) return;
  const cost = estimateCost(problem, precision);
  let fitting = 0;
  while (isAffordable(problem, precision, fitting + 1)) fitting++;
  const fewer = problem.kind === 'linear' ? `at most ${fitting} steps` : `at most ${fitting + 2} iterates`;
  const remedies = (terms: Terms) => [
    ...(fitting > 0 ? [fewer] : ['a smaller problem']),
    ...(problem.cycles > 1 ? ['fewer cycles'] : []),
    ...(problem.keepsValues ? [`leave out ${terms.option('values')}`] : []),
    ...(precision === 'double' ? [] : [`fewer bits (a larger tolerance, or ${terms.choice('precision', 'double')})`]),
  ];
  throw new KrylovError(
    (terms) =>
      `This verification is too large: ${totalSteps(problem)} steps on ${problem.dimension} unknowns at ${bitsOf(precision)} bits` +
      `${isLowerBound ? ' or more' : ''} would take an estimated ${describeCost(cost)}. ` +
      `The limit is ${describeCost(LIMIT)}. Use ${remedies(terms).join(', or ')}.`,
  );
}

function describeCost({ seconds, bytes }: Cost): string {
  return `${describeDuration(seconds)} and ${Number((bytes / 1e9).toPrecision(2))} GB`;
}

export function describeDuration(seconds: number): string {
  const units = [
    ['year', 31_557_600],
    ['day', 86_400],
    ['hour', 3600],
    ['minute', 60],
    ['second', 1],
  ] as const;
  const [unit, length] = units.find(([, size]) => seconds >= size) ?? units[4];
  const count = Number((seconds / length).toPrecision(2));
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}
