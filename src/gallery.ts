/** `krylov-ts/gallery`: the test matrices of `krylov generate`, at any size. */
export {
  convectionDiffusion2d,
  convectionDiffusion3d,
  helmholtz2d,
  mass2d,
  poisson2d,
  poisson3d,
} from './gallery/grid-problems.js';
export { grcar } from './gallery/model-problems.js';
