/** A user's program. It must compile under strict settings with no cast, and run. */
import {
  createSolver,
  Extrapolator,
  fixedPoint,
  gmres,
  mpe,
  parseMatrixMarket,
  rre,
  type SolveResult,
  SparseMatrix,
  solve,
  stationary,
  verifyEquivalence,
} from 'krylov-ts';
import { readMatrix } from 'krylov-ts/node';

const T = SparseMatrix.from([
  [2, 1],
  [0, 3],
]);
const C = SparseMatrix.from({ re: [[1]], im: [[1]] });

export const real: Float64Array[] = [
  gmres(T, [4, 6], { weight: [1, 2], onIteration: ({ iterate }) => iterate()?.length === 2 }).x,
  gmres((x, out) => out.set(T.multiply(x)), [4, 6], { preconditioner: (r) => r.map((entry) => entry / 2) }).x,
  solve([[2]], [4], { method: 'rre' }).x,
  createSolver(T).solve([4, 6]).x,
  fixedPoint(stationary(T, [4, 6]), [0, 0]).x,
  rre([[0], [1], [1.5]]).x,
];

export const complex: { re: Float64Array; im: Float64Array }[] = [
  gmres(C, [1]).x,
  gmres(T, { re: [4, 6], im: [0, 1] }).x,
  gmres(T, [4, 6], { x0: { re: [0, 0], im: [0, 1] } }).x,
  gmres([[2]], [4], { weight: { re: [[1]], im: [[0]] } }).x,
  gmres((x, out) => out.im.set(x.re), { re: [1], im: [1] }).x,
  solve(C, [1]).x,
  createSolver(T).solve({ re: [4, 6], im: [0, 1] }).x,
  C.multiply([1]),
];

// @ts-expect-error A complex result is not a Float64Array.
export const mistaken: Float64Array = gmres(C, [1]).x;

const matrixFree = createSolver((x, out) => out.set(T.multiply(x)));
const halving = createSolver(T, { preconditioner: (r) => r.map((entry) => entry / 2) });
const weighted = createSolver(T, { weight: (z) => z.map((entry) => 2 * entry) });
real.push(matrixFree.solve([4, 6]).x, halving.solve([4, 6]).x, weighted.solve([4, 6]).x);
complex.push(createSolver(T, { preconditioner: 'ilu0', weight: [1, 2] }).solve(complex[1]).x);
export function mixedFields() {
  // @ts-expect-error The operator takes real vectors.
  matrixFree.solve(complex[1]);
  // @ts-expect-error So does the preconditioner.
  halving.solve([4, 6], { x0: complex[1] });
  // @ts-expect-error Real iterates would give a real result.
  new Extrapolator<'complex'>().push([0]);
}

const limit = mpe([[0], [1], [1.5]]);
if (limit.exists) real.push(limit.x);
new Extrapolator().push(new Float32Array(2));

const text = '%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 2\n';
const either = parseMatrixMarket(text);
if (!either.isComplex) real.push(gmres(either, [1]).x, either.values);
real.push(parseMatrixMarket(text, { field: 'real' }).values);

const A = await readMatrix(import.meta.resolve('krylov-ts/matrices/helmholtz-2d.mtx'));
const b = A.multiply(new Float64Array(A.rows).fill(1));
const result: SolveResult = solve(A, b);
console.log(result.status, verifyEquivalence(A, b, { steps: 5 }).verdict, A instanceof SparseMatrix);
