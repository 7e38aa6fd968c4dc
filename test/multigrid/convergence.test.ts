import { describe, expect, it } from 'vitest';
import { convectionDiffusion2d, helmholtz2d, mass2d, poisson2d, poisson3d } from '../../src/gallery/grid-problems.js';
import { cg, gmres } from '../../src/index.js';
import { entriesOf, mapEntries, matrixOf } from '../preconditioners/support.js';
import { distance, norm, randomSource, relativeResidual, times } from '../support/plain.js';
import { frame, grid, hubs, laplacian, rescaled, stretchedCells, truss, wildFactors, withPhases } from './problems.js';

const N = 48;
const wild = wildFactors(N * N, 6);
const patches = (x, y) => wild(8 * (x >> 3) + (y >> 3)) ** 0.5;
const unitOfDirection = (i) => [1, 1000, 0.01, 1, 1, 1][i % 6];
const isHeld = (i) => i % N === 0 || i % N === N - 1;

/** The steps to 1e-10. The residual is recomputed by plain loops. */
function stepsOf(method, A, settings = {}) {
  const b = A.multiply(
    randomSource(1)
      .vector(A.rows)
      .map((value, i) => value / 10 + Math.sin(i / 500)),
  );
  const result = method(A, b, { preconditioner: { type: 'amg', ...settings }, rtol: 1e-10, maxIterations: 100 });
  expect(relativeResidual(A, result.x, b)).toBeLessThan(1.01e-10);
  return result.iterations;
}

describe('conjugate gradients take few steps on', () => {
  it.each([
    ['stretched bilinear cells', 24, () => stretchedCells(20, 400, 20)],
    [
      'a line',
      14,
      () =>
        laplacian(
          3000,
          Array.from({ length: 2999 }, (_, i) => [i, i + 1, 1]),
          (i) => +(i === 0),
        ),
    ],
    ['a cube', 15, () => poisson3d(16)],
    ['jumps of six decades', 16, () => grid(N, patches)],
    ['anisotropy', 15, () => grid(N, (_x, _y, isVertical) => (isVertical ? 1 : 1e-4))],
    ['a graph with hubs', 24, () => hubs(3000)],
    [
      'a star',
      4,
      () =>
        laplacian(
          2000,
          Array.from({ length: 1999 }, (_, i) => [0, i + 1, 1]),
          (i) => +(i === 5),
        ),
    ],
    ['a grid with nothing held', 16, () => grid(N, patches, 0)],
    ['many pieces with nothing held', 14, () => grid(N, (x, y, isVertical) => +((isVertical ? y : x) % 8 < 7), 0)],
    ['unknowns scaled over twelve decades', 14, () => rescaled(grid(N), wild, wild)],
    ['a mass matrix, which does not coarsen', 14, () => mass2d(N)],
  ])('%s', (_, most, make) => expect(stepsOf(cg, make())).toBeLessThanOrEqual(most));

  it('a grid of any size', () => {
    expect(stepsOf(cg, poisson2d(160))).toBeLessThanOrEqual(stepsOf(cg, poisson2d(20)) + 3);
  });

  it('a complex Hermitian matrix, given its near-null vector', () => {
    const { A, ones } = withPhases(grid(N));
    expect(stepsOf(cg, A, { nearNullSpace: [ones] })).toBeLessThanOrEqual(14);
  });
});

describe('GMRES takes few steps on', () => {
  it.each([
    ['a negative definite matrix', 14, () => rescaled(grid(N), () => -1)],
    ['convection', 18, () => convectionDiffusion2d(N, 30)],
    ['convection that outweighs diffusion', 50, () => convectionDiffusion2d(N, 200)],
    ['columns scaled over twelve decades', 15, () => rescaled(grid(N), () => 1, wild)],
    ['a complex symmetric matrix', 18, () => helmholtz2d(N, 5)],
    ['jumps, with rows scaled over twelve decades', 15, () => rescaled(grid(N, patches), wild)],
    ['convection, with rows so scaled', 18, () => rescaled(convectionDiffusion2d(N, 30), wild)],
  ])('%s', (_, most, make) => expect(stepsOf(gmres, make())).toBeLessThanOrEqual(most));
});

describe('rows of another scale do not hide the rest', () => {
  const identityRows = (k) => mapEntries(grid(N), (i, j, a) => [i, j, isHeld(i) ? +(i === j) : k * a]);
  it.each([
    ['a penalty of 1e30', () => grid(N, undefined, 1e30)],
    ['identity rows among entries of 1e-12', () => identityRows(1e-12)],
    ['identity rows among entries of 1e100', () => identityRows(1e100)],
  ])('%s', (_, make) => {
    const [A, x] = [make(), Array.from({ length: N * N }, (_, i) => 2 + Math.sin(i / 500))];
    const result = gmres(A, times(A, x).re, { preconditioner: 'amg', side: 'left', rtol: 0, maxIterations: 14 });
    expect(distance(result.x, x) / norm(x)).toBeLessThan(1e-8);
  });
});

describe('elasticity', () => {
  const { A, rigidMotions } = truss(64, 16);

  it('has its block size found, and a scalar problem has none', () => {
    const settingsOf = (M) => cg(M, new Float64Array(M.rows).fill(1), { preconditioner: 'amg' }).preconditioner;
    expect(settingsOf(A)).toEqual({ type: 'amg', blockSize: 2 });
    for (const M of [
      grid(24),
      grid(24, (_x, _y, isVertical) => (isVertical ? 1 : 1e-4)),
      poisson3d(6),
      stretchedCells(20, 20, 20),
    ]) {
      expect(settingsOf(M)).toEqual({ type: 'amg' });
    }
    expect(stepsOf(cg, A)).toBeLessThanOrEqual(40);
    const withMass = mapEntries(A, (i, j, re) => [i, j, i === j ? 1.01 * re : re]);
    expect(settingsOf(withMass)).toEqual({ type: 'amg', blockSize: 2 });
  });

  it.each([
    ['the rigid motions', A, { nearNullSpace: rigidMotions }],
    ['them, and no nodes', A, { nearNullSpace: rigidMotions, blockSize: 1 }],
    ['rotation about a far point', A, { nearNullSpace: truss(64, 16, 1e7).rigidMotions }],
    ['dependent and zero vectors', A, { nearNullSpace: [Array(A.rows).fill(0), ...rigidMotions, rigidMotions[2]] }],
    ['a body with no support', truss(64, 16, 0, 0).A, { nearNullSpace: rigidMotions }],
  ])('takes fewer steps with %s', (_, M, settings) => expect(stepsOf(cg, M, settings)).toBeLessThanOrEqual(22));
});

describe('a frame of slender beams', () => {
  it.each([
    ['in metres', () => frame(6, 12)],
    ['in millimetres', () => frame(6, 12, 40, 4000)],
    ['with each direction in units of its own', () => rescaled(frame(6, 12), unitOfDirection, unitOfDirection)],
    ['with very slender beams', () => frame(6, 12, 400)],
    ['with a complex stiffness', () => mapEntries(frame(6, 12), (i, j, re) => [i, j, re, 0], true)],
  ])('takes few steps %s, since its directions are coarsened apart', (_, make) => {
    expect(stepsOf(cg, make(), { blockSize: 6 })).toBeLessThanOrEqual(35);
  });

  it('has its block size found', () => {
    const A = frame(6, 12);
    const { preconditioner } = cg(A, new Float64Array(A.rows).fill(1), { preconditioner: 'amg' });
    expect(preconditioner).toEqual({ type: 'amg', blockSize: 6 });
  });
});

describe('two fields on one grid take few steps', () => {
  const size = 80;
  const field = (k) => entriesOf(grid(size)).map(([i, j, value]) => [2 * i + k, 2 * j + k, value]);
  const nodes = Array.from({ length: size * size }, (_, i) => 2 * i);
  const stepsFor = (entries) => stepsOf(cg, matrixOf(2 * size * size, entries), { blockSize: 2 });

  it('where the second lives on a small part of it', () => {
    const end = 2 * 8 * size;
    const inside = field(1).filter(([i, j]) => i < end && j < end);
    const outside = nodes.filter((i) => i >= end).map((i) => [i + 1, i + 1, 1]);
    expect(stepsFor([...field(0), ...inside, ...outside])).toBeLessThanOrEqual(15);
  });

  it('where each drives a weak flux of the other, in units of its own', () => {
    const crossed = [...field(0), ...field(1)].map(([i, j, value]) => [i, j ^ 1, value / 20]);
    const unit = (i) => (i % 2 ? 1e3 : 1);
    const entries = [...field(0), ...field(1), ...crossed].map(([i, j, value]) => [i, j, unit(i) * value * unit(j)]);
    expect(stepsFor(entries)).toBeLessThanOrEqual(15);
  });

  it('where a weak reaction joins them', () => {
    const reaction = nodes.flatMap((i) => [0, 1, 2, 3].map((k) => [i + (k >> 1), i + (k & 1), 0.3]));
    expect(stepsFor([...field(0), ...field(1), ...reaction])).toBeLessThanOrEqual(15);
  });
});
