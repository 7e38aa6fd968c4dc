// Builds the system for -Δu = 1 with u = 0 on the edge, and hands it to the worker.
import { MatrixBuilder, SparseMatrix } from 'krylov-ts';

const size = 199;
const line = new MatrixBuilder(size, size);
for (let i = 0; i < size; i++) {
  line.add(i, i, 2);
  if (i > 0) line.add(i, i - 1, -1).add(i - 1, i, -1);
}
const [T, I] = [line.build().scale((size + 1) ** 2), SparseMatrix.identity(size)];
const A = T.kron(I).add(I.kron(T));
const b = new Float64Array(A.rows).fill(1);

function show(id, text) {
  document.getElementById(id).textContent = text;
}

// A solve cannot hear messages while it runs. To cancel it, call worker.terminate().
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
worker.onerror = ({ message }) => show('result', `The worker failed: ${message}`);
worker.onmessage = ({ data: { progress, result } }) => {
  if (progress) show('progress', `Step ${progress.iteration}: residual ${progress.residualNorm.toExponential(1)}`);
  else show('result', `${result.reason} u at the centre: ${result.x[(A.rows - 1) / 2].toFixed(6)}`);
};
worker.postMessage({ A, b });
