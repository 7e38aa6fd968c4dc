/** The choice by predicted cost, on systems just large enough for a factorization not to be the plain answer. */
import { afterEach, describe, expect, it, vi } from 'vitest';
import { analyse } from '../../src/direct/analysis.js';
import { convectionDiffusion2d, convectionDiffusion3d, mass2d, poisson3d } from '../../src/gallery/grid-problems.js';
import { createSolver, SparseMatrix, solve } from '../../src/index.js';
import { findSolution } from '../../src/solve/solve.js';
import { frame } from '../multigrid/problems.js';
import { entriesOf, mapEntries, matrixOf, randomSource } from '../preconditioners/support.js';
import { shifted, wavy } from './problems.js';
import { solved } from './solved.js';

vi.mock('../../src/direct/analysis.js', { spy: true });
afterEach(() => vi.mocked(analyse).mockReset());

/** A grounded network of resistors with hubs. */
function network(n) {
  const random = randomSource(n);
  const entries = [[0, 0, 1]];
  for (let link = 4; link < 4 * n; link++) {
    const [i, w] = [link >> 2, 10 ** (2 * random() - 1)];
    const j = Math.floor(i * random() ** 2);
    entries.push([i, i, w], [j, j, w], [i, j, -w], [j, i, -w]);
  }
  return matrixOf(n, entries);
}

const grid = poisson3d(36);
const indefinite = shifted(poisson3d(28), 1.2345);

describe('solve', () => {
  it.each([
    ['a mass matrix', () => mass2d(220), 'cg', 'jacobi', /well conditioned|dominates/],
    ['diffusion in three dimensions', () => grid, 'cg', 'amg', /multigrid is predicted to cost least/],
    ['a frame of beams', () => frame(11, 30), 'cg', 'amg', /multigrid is predicted to cost least/],
    ['a network with hubs', () => network(4e4), 'cg', 'ic0', /a few links lead everywhere/],
    [
      'convection in three dimensions',
      () => convectionDiffusion3d(26),
      'bicgstab',
      'ilu0',
      /factorization is predicted to cost more/,
    ],
  ])('iterates on %s, and orders nothing', (_, build, method, type, why) => {
    const A = build();
    const result = solved(A);
    expect(result).toMatchObject({ method, preconditioner: { type }, errorEstimate: null });
    expect(result.reason).toMatch(why);
    expect(analyse).not.toHaveBeenCalled();
    // Left to choose, it may go on past the tolerance.
    const { history } = solved(A, { method, preconditioner: result.preconditioner });
    expect(history).toEqual(result.history.slice(0, history.length));
  });

  it('is nearly as accurate as a factorization on a small network, which it does not factor', () => {
    const { x, preconditioner } = solved(network(8000));
    expect(preconditioner.type).toBe('ic0');
    expect(Math.max(...wavy(8000).map((entry, i) => Math.abs(entry - x[i])))).toBeLessThan(1e-10);
  });

  it('takes a grid with a ground for no small world', () => {
    const entries = entriesOf(grid);
    const [ground, w] = [grid.rows, 1e-9];
    for (let i = 0; i < ground; i++) entries.push([i, i, w], [ground, ground, w], [i, ground, -w], [ground, i, -w]);
    expect(solved(matrixOf(ground + 1, entries)).preconditioner.type).toBe('amg');
  });

  it('relaxes ILU(0) where that saves steps, and only under a dominant diagonal', () => {
    const A = convectionDiffusion3d(26);
    const plain = solved(A, { method: 'bicgstab', preconditioner: 'ilu0' });
    expect(solved(A).iterations).toBeLessThan(0.7 * plain.iterations);
    expect(solved(convectionDiffusion3d(32, 300)).preconditioner).toEqual({ type: 'ilu0' });
  });

  it('takes no more steps on a grid whose unknowns are shuffled', () => {
    const random = randomSource(3);
    const order = Array.from({ length: grid.rows }, (_, i) => [random(), i]).sort(([a], [b]) => a - b);
    const shuffled = mapEntries(grid, (i, j, re) => [order[i][1], order[j][1], re]);
    expect(solved(shuffled).iterations).toBeLessThan(1.5 * solved(grid).iterations);
  });

  it('leaves an iteration that cannot work within a few steps, for a factorization', () => {
    const result = solved(indefinite);
    expect(result).toMatchObject({ preconditioner: { type: 'ldlt' }, reason: expect.stringMatching(/broke down/) });
    expect(result.iterations).toBeLessThan(25);
    expect(solved(indefinite, { threads: 1 })).toEqual(result);
  });

  it('is as accurate as a factorization where a small residual leaves a large error', () => {
    // The second half of the unknowns is in units 1e7 times as small.
    const unit = (i) => (i < 8000 ? 1 : 1e-7);
    const A = mapEntries(convectionDiffusion3d(25), (i, j, re) => [i, j, re * unit(j)]);
    const { x } = solved(A);
    expect(Math.max(...wavy(A.rows).map((entry, i) => Math.abs(entry - x[i])))).toBeLessThan(1e-4);
  });

  it('does not take a dominant matrix for well conditioned when a part of it is all but floating', () => {
    const body = poisson3d(26);
    const n = body.rows;
    const entries = entriesOf(body);
    // A ring of 100 unknowns hangs on the last of the body by one weak link.
    const link = (i, j, w) => entries.push([i, i, w], [j, j, w], [i, j, -w], [j, i, -w]);
    for (let k = 0; k < 100; k++) link(n + k, n + ((k + 1) % 100), body.values[0] / 2);
    link(n - 1, n, 1e-9 * body.values[0]);
    const { x } = solved(matrixOf(n + 100, entries));
    expect(Math.max(...wavy(n + 100).map((entry, i) => Math.abs(entry - x[i])))).toBeLessThan(1e-4);
  });

  it('goes on without a factorization that will not fit, and says so', async () => {
    const actual = await vi.importActual('../../src/direct/analysis.js');
    vi.mocked(analyse).mockImplementation((...given) => {
      const analysis = actual.analyse(...given);
      return { ...analysis, prediction: { ...analysis.prediction, peakBytes: 2 ** 33 } };
    });
    const result = solved(convectionDiffusion2d(40, 1600));
    expect(result).toMatchObject({ preconditioner: { type: 'ilut' }, errorEstimate: null });
    expect(result.reason).toMatch(/LU factorization does not fit in memory; gmres with ilu0 was too slow/);
  });

  it.each(['ordering', 'factoring'])(
    'stops while %s once time has run out, and a solver then starts afresh',
    (phase) => {
      const A = convectionDiffusion2d(30);
      const now = vi.spyOn(performance, 'now');
      const { outcome, x } = findSolution(A, wavy(900), { timeLimit: 1e5 }, (current) => {
        if (current === phase) now.mockReturnValue(1e12);
      });
      now.mockRestore();
      expect([outcome.ending, x]).toEqual([{ code: 'out-of-time', phase }, new Float64Array(900)]);
      const solver = createSolver(A);
      expect(solver.solve(wavy(900), { timeLimit: 0 }).reason).toMatch(/Time ran out while/);
      expect(solver.solve(wavy(900))).toEqual(solve(A, wavy(900)));
    },
  );
});

it('createSolver factors a matrix that solve would iterate on, since its set-up is paid once', () => {
  const A = convectionDiffusion3d(22);
  const b = A.multiply(wavy(A.rows));
  expect(solve(A, b).preconditioner.type).toBe('ilu0');
  expect(createSolver(A).solve(b).preconditioner.type).toBe('lu');
});

describe('errorEstimate', () => {
  /** The Hilbert matrix times a whole number, so that b = A · ones is exact. */
  const hilbert = (n, scale = 232792560) =>
    SparseMatrix.from(Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => scale / (i + j + 1))));
  const errorOf = ({ x }) => Math.max(...x.map((entry) => Math.abs(entry - 1)));

  it.each([4, 6, 8, 10])('bounds the error on the Hilbert matrix of order %d, and warns when few digits hold', (n) => {
    const result = solve(hilbert(n), hilbert(n).multiply(Array(n).fill(1)));
    expect(result.errorEstimate).toBeGreaterThanOrEqual(errorOf(result));
    // u times the condition in the sense of Skeel, which is about 0.015 · 30^n.
    expect(Math.abs(Math.log10(result.errorEstimate / (2 ** -52 * 0.015 * 30 ** n)))).toBeLessThan(1.5);
    expect(result.warnings.map(({ code }) => code)).toEqual(n === 10 ? ['ill-conditioned'] : []);
  });

  it('follows the right-hand sides of a solver from one uncoupled block to another', () => {
    const blocks = [hilbert(2), hilbert(8)].map((block) => block.values);
    const entries = Array.from({ length: 40 }, (_, i) => [10 + i, 10 + i, 1]);
    blocks.forEach((values, k) => {
      const n = Math.sqrt(values.length);
      for (const [p, value] of values.entries()) entries.push([2 * k + Math.floor(p / n), 2 * k + (p % n), value]);
    });
    const A = matrixOf(50, entries);
    const solver = createSolver(A);
    for (const [from, to] of [
      [0, 2],
      [2, 10],
      [0, 2],
      [0, 50],
    ]) {
      const b = A.multiply(Array(50).fill(0).fill(1, from, to));
      expect(Math.abs(Math.log10(solver.solve(b).errorEstimate / solve(A, b).errorEstimate))).toBeLessThan(1);
    }
  });
});
