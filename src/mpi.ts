export { fixedPoint } from './distributed/extrapolation/fixed-point.js';
export { Extrapolator, mpe, rre } from './distributed/extrapolation/sequences.js';
export { DistributedMatrix } from './distributed/matrix/distributed-matrix.js';
export { bicgstab, cg, createSolver, fom, gmres, minres, solve } from './distributed/solve/solve.js';
export type { SolveOptions, SolveResult, Solver } from './distributed/types.js';
export { type World, world } from './distributed/world.js';
