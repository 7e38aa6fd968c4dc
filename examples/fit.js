// Fits a curve to noisy samples. The curve is piecewise linear, and its values c at the knots minimize
// ‖y - B c‖² + smoothing² ‖D c‖², where B evaluates the curve at the samples and D takes second differences.
import { lsmr, MatrixBuilder, SparseMatrix } from 'krylov-ts';

const [samples, knots] = [400, 101];
const truth = (t) => Math.sin(2 * Math.PI * t) * Math.exp(-t);

let seed = 1;
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}
const times = Array.from({ length: samples }, random);
const y = times.map((t) => truth(t) + 0.4 * (random() - 0.5));

const B = new MatrixBuilder(samples, knots);
for (const [i, t] of times.entries()) {
  const knot = Math.floor(t * (knots - 1));
  const share = t * (knots - 1) - knot;
  B.addBlock([i], [knot, knot + 1], [1 - share, share]);
}
const D = new MatrixBuilder(knots - 2, knots);
for (let i = 0; i < knots - 2; i++) D.addBlock([i], [i, i + 1, i + 2], [1, -2, 1]);

// Both terms are one least-squares problem, with D stacked under B and zeros under y.
const rightSide = [...y, ...new Array(knots - 2).fill(0)];
for (const smoothing of [0, 30, 3000]) {
  const A = SparseMatrix.fromBlocks([[B.build()], [D.build().scale(smoothing)]]);
  const { x: c, status, iterations } = lsmr(A, rightSide);
  const error = Math.hypot(...c.map((value, knot) => value - truth(knot / (knots - 1)))) / Math.sqrt(knots);
  console.log(`smoothing ${smoothing}: ${status} in ${iterations} steps, RMS error ${error.toFixed(4)}`);
}
