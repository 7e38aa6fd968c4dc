/** A user's program, from assembly to answer. It is compiled and run against the installed package. */
import {
  applyDirichlet,
  createSolver,
  gmres,
  type LsmrResult,
  lsmr,
  MatrixBuilder,
  type RectangularOperator,
  SparseMatrix,
  solve,
} from 'krylov-ts';

const n = 41;
const builder = new MatrixBuilder(n, n);
for (let i = 0; i + 1 < n; i++) builder.addBlock([i, i + 1], [i, i + 1], [1, -1, -1, 1]);
const K: SparseMatrix<'real'> = builder.build();
const I = SparseMatrix.identity(n);

const { A, b } = applyDirichlet(K.add(I, 0), new Float64Array(n), [0, n - 1], [0, 8]);
const solver = createSolver(A, { recycle: 4, preconditioner: 'none' });
const middle: number[] = [solve(A, b).x[20], gmres(A, b, { deflate: 4, restart: 8 }).x[20], solver.solve(b).x[20]];
solver.update(A.scale(2));
middle.push(2 * solver.solve(b).x[20]);

const tall = SparseMatrix.fromBlocks([[I], [I.matmul(I).transpose()]]);
const adjoint = tall.adjoint();
const products: RectangularOperator<'real'> = {
  rows: 2 * n,
  columns: n,
  apply: (x) => tall.multiply(x),
  applyAdjoint: (y) => adjoint.multiply(y),
};
const data = Array.from({ length: 2 * n }, (_, i) => (i < n ? 3 : 5));
const fit: LsmrResult<'real'> = lsmr(products, data);
middle.push(fit.x[20], 3 * lsmr(tall, data, { damp: 2 }).x[20]);

const Z: SparseMatrix<'complex'> = new MatrixBuilder(1, 1, 'complex').add(0, 0, { re: 0, im: 2 }).build();
const shifted: SparseMatrix<'complex'> = K.add(I.kron(Z)).add(I, { re: 0, im: 2 });
const dense: number[][] = SparseMatrix.fromTriplets(K.submatrix([1], [1]).toTriplets()).toArray();
middle.push(shifted.get(0, 0).im, shifted.diagonal().im[20], -lsmr(Z, [8]).x.im[0], dense[0][0] * K.get(1, 1));

console.log(middle.map((value) => value.toFixed(4)).join(' '));
