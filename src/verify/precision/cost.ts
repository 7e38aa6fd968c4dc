/** What a pass costs, by counting its operations. No clock is read, so a request is always accepted or always refused. */
import { KrylovError } from '../../errors.js';
import type { CheckedWeight } from '../../orthogonal/weight.js';
import { exp2, log2 } from '../../scalar/elementary.js';
import type { Terms } from '../../terms.js';
import { totalSteps, type VerificationProblem } from '../problem.js';
import { optionCosts } from './option-costs.js';
import { bitsOf, type WorkingPrecision } from './working-precision.js';

interface Cost {
  /** On one core of an ordinary machine. */
  readonly seconds: number;
  readonly bytes: number;
}

const LIMIT: Cost = { seconds: 3600, bytes: 1.5e9 };

/** What one family does in a step. */
const PER_STEP = {
  /** Passes over the k stored vectors. */
  sweeps: 7,
  /** Other operations on whole vectors, each with a rounding for every entry. */
  vectorOperations: 30,
  /** Applications of I - T, and of M. */
  products: 4,
  weighings: 18,
  /** Scalar operations, in units of k². */
  scalars: 4,
};

function estimateCost(problem: VerificationProblem, precision: WorkingPrecision, steps: number): Cost {
  const { dimension: n, field, weight } = problem;
  const families = problem.kind === 'linear' ? 2 : 1;
  const parts = field === 'complex' ? 2 : 1;
  const stored = problem.kind === 'linear' ? entriesOf(problem.A, n) + problem.scheme.cost : 0;
  const weightEntries = entriesOf(weight, n);
  const price = pricesAt(precision);
  const perStep =
    n * (((PER_STEP.sweeps * steps) / 2) * price.product + PER_STEP.vectorOperations * price.scalar) +
    (PER_STEP.products * stored + PER_STEP.weighings * weightEntries) * price.shortProduct +
    ((PER_STEP.scalars * steps * steps) / 3 + 200 * steps) * price.scalar;
  const added = optionCosts(problem, steps, bitsOf(precision));
  const vectors = added.vectorFactor * ((families + 1) * steps + 40);
  return {
    seconds: added.seconds + added.timeFactor * families * parts * parts * (steps + 1) * perStep * 1e-9,
    bytes:
      added.bytes +
      parts * ((n * vectors + steps * steps) * price.bytes + (stored + 2 * weightEntries) * price.inputBytes),
  };
}

/** Nanoseconds for a multiply-add in a kernel, for one with a double as a factor, and for a scalar operation. */
function pricesAt(precision: WorkingPrecision) {
  if (precision === 'double') return { product: 1, shortProduct: 2, scalar: 5, bytes: 8, inputBytes: 12 };
  const digits = precision / 64;
  const product = 80 + 6 * digits + 1.5 * Math.min(digits * digits, 4 * exp2(1.6 * log2(digits)));
  return { product, shortProduct: 100 + 6 * digits, scalar: 200 + product, bytes: 80 + 8 * digits, inputBytes: 80 };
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
  const cost = estimateCost(problem, precision, problem.steps);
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
  const units = [
    ['year', 31_557_600],
    ['day', 86_400],
    ['hour', 3600],
    ['minute', 60],
    ['second', 1],
  ] as const;
  const [unit, length] = units.find(([, size]) => seconds >= size) ?? units[4];
  const count = Number((seconds / length).toPrecision(2));
  return `${count} ${unit}${count === 1 ? '' : 's'} and ${Number((bytes / 1e9).toPrecision(2))} GB`;
}
