// A steel frame of 20 storeys under gravity and wind. Its beams may rotate far, so equilibrium is found by Newton's
// method. Each step has a new matrix on the same pattern, which `update` takes without ordering it again.
import { applyDirichlet, createSolver, MatrixBuilder } from 'krylov-ts';

const [storeys, bays, height, width] = [20, 4, 3, 5]; // m
const [EA, EI] = [4e9, 1e8]; // N and N m²
const [wind, gravity] = [4e3, 1.5e5]; // N at each joint

// Joint k has three unknowns from 3 k on: it moves along x and y, and it turns.
const joints = [];
const beams = [];
for (let storey = 0; storey <= storeys; storey++) {
  for (let bay = 0; bay <= bays; bay++) {
    const joint = joints.push({ x: bay * width, y: storey * height }) - 1;
    if (storey > 0) beams.push([joint - bays - 1, joint]);
    if (storey > 0 && bay > 0) beams.push([joint - 1, joint]);
  }
}
const n = 3 * joints.length;
const clamped = Array.from({ length: 3 * (bays + 1) }, (_, i) => i);
const load = Float64Array.from({ length: n }, (_, i) => (i < clamped.length ? 0 : [wind, -gravity, 0][i % 3]));

/** The forces and the tangent stiffness of a corotational beam, whose ends have the six displacements d. */
function beam(from, to, d) {
  const [x0, y0] = [to.x - from.x, to.y - from.y];
  const [x, y] = [x0 + d[3] - d[0], y0 + d[4] - d[1]];
  const [restLength, length] = [Math.hypot(x0, y0), Math.hypot(x, y)];
  const turn = Math.atan2(x0 * y - y0 * x, x0 * x + y0 * y);
  // The gradients of the length, of the turn, and of the angle at which each end is bent.
  const r = [-x, -y, 0, x, y, 0].map((entry) => entry / length);
  const z = [y, -x, 0, -y, x, 0].map((entry) => entry / length ** 2);
  const [p, q] = [2, 5].map((end) => z.map((entry, i) => (i === end ? 1 : 0) - entry));

  const [axial, bending] = [EA / restLength, (2 * EI) / restLength];
  const N = axial * (length - restLength);
  const [M1, M2] = [bending * (2 * d[2] + d[5] - 3 * turn), bending * (d[2] + 2 * d[5] - 3 * turn)];
  const elastic = (i, j) => axial * r[i] * r[j] + bending * (p[i] * (2 * p[j] + q[j]) + q[i] * (p[j] + 2 * q[j]));
  const geometric = (i, j) => N * length * z[i] * z[j] + ((M1 + M2) / length) * (r[i] * z[j] + z[i] * r[j]);
  return {
    forces: r.map((_, i) => N * r[i] + M1 * p[i] + M2 * q[i]),
    stiffness: r.map((_, i) => r.map((_, j) => elastic(i, j) + geometric(i, j))),
  };
}

/** The tangent stiffness matrix at u, and the forces that are out of balance. */
function assemble(u) {
  const builder = new MatrixBuilder(n, n);
  const imbalance = load.slice();
  for (const [from, to] of beams) {
    const unknowns = [from, to].flatMap((joint) => [3 * joint, 3 * joint + 1, 3 * joint + 2]);
    const { forces, stiffness } = beam(
      joints[from],
      joints[to],
      unknowns.map((i) => u[i]),
    );
    builder.addBlock(unknowns, unknowns, stiffness);
    for (const [k, i] of unknowns.entries()) imbalance[i] -= forces[k];
  }
  return { K: builder.build(), imbalance };
}

const u = new Float64Array(n);
let solver;
for (let step = 0; step < 20; step++) {
  const { K, imbalance } = assemble(u);
  const { A, b } = applyDirichlet(K, imbalance, clamped, 0);
  const error = Math.hypot(...b) / Math.hypot(...load);
  console.log(`step ${step}: the roof sways ${u[n - 3].toFixed(6)} m, imbalance ${error.toExponential(1)}`);
  if (error < 1e-9) break;

  if (solver) solver.update(A);
  else solver = createSolver(A);
  const { x, converged, reason } = solver.solve(b);
  if (!converged) throw new Error(reason);
  for (let i = 0; i < n; i++) u[i] += x[i];
}

// A check: the supports hold the moment of the loads, which act where the joints have moved to.
const momentOf = (forces, places) =>
  places.reduce(
    (sum, { x, y }, k) =>
      sum + (x + u[3 * k]) * forces[3 * k + 1] - (y + u[3 * k + 1]) * forces[3 * k] + forces[3 * k + 2],
    0,
  );
const held = momentOf(assemble(u).imbalance, joints.slice(0, bays + 1));
console.log(
  `moment of the loads ${(momentOf(load, joints) / 1e6).toFixed(4)} MN m, on the supports ${(held / 1e6).toFixed(4)} MN m`,
);
