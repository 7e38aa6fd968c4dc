/** The A of a least-squares problem: a matrix, or a pair of functions. */
import { checkFunction } from '../../arguments.js';
import { KrylovError } from '../../errors.js';
import { InnerProduct } from '../../orthogonal/inner-product.js';
import { irregularFactor } from '../../orthogonal/weighted-qr.js';
import { prepareOperator } from '../../space/operator.js';
import { type LinearMap, type Space, vectorFrom } from '../../space/space.js';
import { checkDimension } from '../../sparse/checks.js';
import { type AnySparseMatrix, asMatrix } from '../../sparse/sparse-matrix.js';
import { formatScientific } from '../../text.js';
import type { RectangularSystem } from '../processes/bidiagonalization.js';
import type { RectangularOperator } from './types.js';

export type CheckedRectangular = AnySparseMatrix | RectangularOperator;

/** Functions that work in single precision stay within this. */
const ADJOINT_TOLERANCE = 2 ** -20;

export function checkRectangular(input: unknown): CheckedRectangular {
  if (typeof input === 'function') {
    throw new KrylovError('lsmr needs the adjoint of A too. Pass { rows, columns, apply, applyAdjoint }.');
  }
  // A matrix of ml-matrix has an `apply` of another meaning.
  const hasProducts =
    typeof input === 'object' && input !== null && ('applyAdjoint' in input || ('apply' in input && !('get' in input)));
  if (!hasProducts) return asMatrix('A', input);
  const { rows, columns, apply, applyAdjoint } = input as RectangularOperator;
  return {
    rows: checkDimension('A.rows', rows),
    columns: checkDimension('A.columns', columns),
    apply: checkFunction('A.apply', apply).bind(input),
    applyAdjoint: checkFunction('A.applyAdjoint', applyAdjoint).bind(input),
  };
}

/** The products with A and with A*. */
export function prepareProducts<S, V>(domain: Space<S, V>, range: Space<S, V>, A: CheckedRectangular): LinearMap<V>[] {
  if ('applyAdjoint' in A) {
    return [
      prepareOperator(range, 'A.apply', A.apply, domain),
      prepareOperator(domain, 'A.applyAdjoint', A.applyAdjoint, range),
    ];
  }
  return [
    range.prepare({ kind: 'product', matrix: A }),
    domain.prepare({ kind: 'product', matrix: A, isAdjoint: true }),
  ];
}

/** With a wrong adjoint, the test of convergence would pass at a wrong x. For u along A v, <A* u, v> must be ‖A v‖. */
export function checkAdjoint<S, V>({ domain, range, apply, applyAdjoint }: RectangularSystem<S, V>): void {
  const { real, abs, subtract } = domain.arithmetic;
  const v = vectorFrom(
    domain,
    new Float64Array(domain.dimension).map((_, j) => irregularFactor(j)),
  );
  const [u, image] = [range.allocate(), domain.allocate()];
  apply(v, u);
  const norm = new InnerProduct(range, null).norm(u);
  if (!(real(norm) > 0 && real(norm) < Infinity)) return;
  range.divide(u, norm);
  applyAdjoint(u, image);
  const difference = real(abs(subtract(domain.dots([image], v)[0], norm))) / real(norm);
  if (!(difference > ADJOINT_TOLERANCE && difference < Infinity)) return;
  throw new KrylovError(
    `A.applyAdjoint is not the ${domain.field === 'complex' ? 'conjugate ' : ''}transpose of A.apply: on a pair of test ` +
      `vectors, <u, A v> and <A* u, v> differ by ${formatScientific(difference, 2)} of their size.`,
  );
}
