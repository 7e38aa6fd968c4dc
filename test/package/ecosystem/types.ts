/** What people write first. It must compile, as CommonJS and as an ES module, from TypeScript 5.0 on, and run. */
import {
  type AnySparseMatrix,
  applyDirichlet,
  bicgstab,
  type ComplexVector,
  cg,
  createSolver,
  Extrapolator,
  factorize,
  fixedPoint,
  fixedPointAsync,
  fom,
  gmres,
  lsmr,
  minres,
  mpe,
  parseVector,
  rre,
  SparseMatrix,
  solve,
  stationary,
  type Vector,
  verifyEquivalence,
} from 'krylov-ts';
import { helmholtz2d, poisson2d } from 'krylov-ts/gallery';
import * as mpi from 'krylov-ts/mpi';
import { readMatrix, readVector } from 'krylov-ts/node';
import { convergenceSvg, sparsitySvg, verificationCsv, verificationHtml, verificationSvg } from 'krylov-ts/report';

const A = poisson2d(2);
const C = helmholtz2d(2);
const b = [1, 2, 3, 4];

export async function everyResultFitsANewArray() {
  let u = new Float64Array(4);
  for (const method of [solve, gmres, fom, cg, minres, bicgstab]) u = method(A, u).x;
  u = createSolver(A).solve(u).x;
  u = factorize(A).solve(u);
  u = A.multiply(u);
  u = A.multiply(b, u);
  u = A.values;
  u = A.diagonal();
  u = applyDirichlet(A, u, [0], 1).b;
  u = lsmr(A, u).x;
  u = solve(C, u).x.re;
  u = C.multiply(u).im;
  u = stationary(A, b)(u);
  u = fixedPoint((x) => (u = x), u).x;
  u = (await fixedPointAsync(async (x) => x, u)).x;
  u = parseVector('1\n2\n', { field: 'real' });
  u = await readVector('b.mtx', { field: 'real' });
  for (const limit of [mpe([u, u]), rre([u, u]), new Extrapolator().rre()]) if (limit.exists) u = limit.x;
  gmres((x, out) => A.multiply(x, out), u, {
    onIteration({ iterate }) {
      u = iterate() ?? u;
    },
  });
  const D = mpi.DistributedMatrix.fromRows(A);
  u = D.multiply(mpi.solve(D, u).x);
  let z = { re: u, im: new Float64Array(4) };
  z = C.multiply(solve(C, z).x, z);
  return structuredClone(z, { transfer: [solve(A, b).x.buffer] });
}

export function anyArrayFitsAResult(annotated: Float64Array) {
  const shared = new Float64Array(new SharedArrayBuffer(32));
  let { x } = solve(A, b);
  x = annotated;
  x = shared;
  const real: Vector<'real'>[] = [x, annotated, shared];
  const complex: ComplexVector = { re: annotated, im: shared };
  // @ts-expect-error A vector is not `any`.
  const text: string = x[0];
  // @ts-expect-error Nor is it of another precision.
  x = new Float32Array(4);
  // @ts-expect-error A complex product does not fit a real vector.
  x = C.multiply(b, x);
  return [real, complex, text, [b, b].map(A.multiply, A)];
}

export function aBareAnnotationServesRealWork(M: SparseMatrix, v: Float64Array): Float64Array {
  let u = new Float64Array(4);
  u = solve(M, v).x;
  u = createSolver(M).solve(u).x;
  u = factorize(M).solve(u);
  u = M.multiply(u);
  u[0] = M.multiply(v, u)[1];
  u = gmres((x, out) => M.multiply(x, out), u).x;
  return M.multiply(u);
}

export async function aBareAnnotationStillHoldsEitherField() {
  const matrices: SparseMatrix[] = [A, C, await readMatrix('A.mtx')];
  const [M] = matrices;
  let y = M.multiply(b);
  const { x } = solve(M, M.multiply(b));
  if (!('re' in y)) y = C.multiply(y);
  const [first] = A.multiply(b);
  const { re } = C.multiply(b);
  // @ts-expect-error A real product is not complex.
  const mistaken: ComplexVector = A.multiply(b);
  return [mistaken, first + re[0] + y.re[0], x instanceof Float64Array ? x[0] : x.re[0]];
}

/** A library that emits declarations must be able to name these. */
export const inferred = () => ({ x: solve(A, b).x, A, solver: createSolver(A), factors: factorize(C), sum: A.add(C) });

export const ofReal = (M: SparseMatrix<'real'>): Float64Array => solve(M, b).x;
export const ofEither = (M: AnySparseMatrix): Float64Array => (M.isComplex ? solve(M, b).x.re : solve(M, b).x);

const { rows, columns, rowPointers, columnIndices, values } = A;
const result = solve({ rows, columns, rowPointers, columnIndices, values }, b);
const report = verifyEquivalence(A, b);
const documents: string[] = [
  verificationHtml(report, { name: 'A' }),
  verificationSvg(report, { panel: 'gaps' }),
  verificationCsv(report),
  convergenceSvg([result, fixedPoint(stationary(A, b), b)]),
  sparsitySvg(C),
];
console.log(result.status, documents.filter((text) => text.includes('<svg')).length, A instanceof SparseMatrix);
