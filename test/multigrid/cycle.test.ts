import { describe, expect, it } from 'vitest';
import { NO_CHECKPOINT } from '../../src/checkpoint.js';
import { convectionDiffusion2d, helmholtz2d, mass2d, poisson2d, poisson3d } from '../../src/gallery/grid-problems.js';
import { cg, createSolver, fixedPoint, SparseMatrix, solve, stationary, verifyEquivalence } from '../../src/index.js';
import { Multigrid } from '../../src/preconditioners/multigrid.js';
import { bigSpace } from '../../src/space/multiprecision/big-space.js';
import { doubleSpaceIn } from '../../src/space/simd/lifetime.js';
import { chain, vectorFrom } from '../../src/space/space.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';
import { mapEntries, scaled } from '../preconditioners/support.js';
import { abs, addScaled, distance, dot, norm, randomSource, relativeResidual } from '../support/plain.js';
import { withWorkers } from '../support/workers.js';
import { grid, hubs, truss, withPhases } from './problems.js';

function withMultigrid(A, settings, work, checkpoint = NO_CHECKPOINT) {
  return withHeap({ isLarge: false }, (heap) => {
    const context = { dimension: A.rows, heap, checkpoint };
    return work(new Multigrid(A, { type: 'amg', ...settings }, context), context);
  });
}

function onArrays(space, map) {
  return (x) => {
    const out = space.allocate();
    map(vectorFrom(space, x), out);
    return space.read(out);
  };
}

function randomVector(n, seed, field) {
  const part = (offset) => Float64Array.from(randomSource(seed + offset).vector(n));
  return field === 'complex' ? { re: part(0), im: part(100) } : part(0);
}

const beam = truss(24, 8);
const phased = withPhases(grid(30));
/** All are well conditioned, so that rounding in the coarsest solve stays small. */
const HERMITIAN = [
  ['a grid with repeated levels', poisson2d(150), {}],
  ['a graph with hubs', hubs(8000, () => 0.1), {}],
  ['a truss', beam.A, { nearNullSpace: beam.rigidMotions.map((motion) => Float64Array.from(motion)) }],
  ['a complex matrix', phased.A, { nearNullSpace: [phased.ones] }],
  ['a matrix that does not coarsen', mass2d(12), {}],
  ['a dense matrix', SparseMatrix.from(randomSource(2).definite(150)), {}],
  ['a tiny matrix', poisson2d(3), {}],
];
/** Each row refers to one other that does not refer to it. */
const oneWay = mapEntries(grid(20), (i, j, a) => [i, j === i + 1 ? (i + 7) % 400 : j, a]);
const GENERAL = [
  ['convection', convectionDiffusion2d(30), {}],
  ['waves', helmholtz2d(40, 4), {}],
  ['an unsymmetric pattern', oneWay, {}],
];

describe.each(['real', 'complex'])('on %s vectors, the cycle', (field) => {
  const suits = ([, A]) => field === 'complex' || !A.isComplex;

  it.each([...HERMITIAN, ...GENERAL].filter(suits))('is linear, and the same unpacked, for %s', (_, A, settings) => {
    withMultigrid(A, settings, (P, { heap }) => {
      const space = doubleSpaceIn(heap, A.rows, field);
      const [u, v] = [1, 2].map((seed) => randomVector(A.rows, seed, field));
      const apply = onArrays(space, P.prepare(space));
      const c = { re: 0.3, im: field === 'complex' ? -0.7 : 0 };
      const sum = addScaled(u, c, v);
      const combined = apply(field === 'complex' ? sum : sum.re);
      expect(distance(combined, addScaled(apply(u), c, apply(v)))).toBeLessThan(1e-12 * norm(combined));
      const unpacked = onArrays(space, chain(space, P.stages[0].unpack()));
      expect(distance(unpacked(u), apply(u))).toBeLessThan(1e-12 * norm(apply(u)));
    });
  });

  it.each(HERMITIAN.filter(suits))('is Hermitian and definite for %s', (_, A, settings) => {
    withMultigrid(A, settings, (P, { heap }) => {
      const space = doubleSpaceIn(heap, A.rows, field);
      const [u, v] = [1, 2].map((seed) => randomVector(A.rows, seed, field));
      const [Mu, Mv] = [u, v].map(onArrays(space, P.prepare(space)));
      const [uMv, Muv] = [dot(u, Mv), dot(Mu, v)];
      expect(abs({ re: uMv.re - Muv.re, im: uMv.im - Muv.im })).toBeLessThan(1e-13 * norm(u) * norm(Mv));
      expect(dot(u, Mu).re).toBeGreaterThan(0);
    });
  });
});

describe('the hierarchy', () => {
  const ones = (A) => new Float64Array(A.rows).fill(1);

  it('has the kinds of level that these tests are meant to cover', () => {
    const levelsOf = (A) => withMultigrid(A, {}, (P) => P.hierarchy.levels);
    expect(levelsOf(poisson2d(150)).some(({ repeated }) => repeated)).toBe(true);
    expect(levelsOf(poisson2d(150))[0].smoother.colours.length).toBeGreaterThan(1);
    expect(levelsOf(hubs(8000))[0].transfer.isSmoothed).toBe(false);
    expect(levelsOf(mass2d(12))).toMatchObject([{ transfer: null }]);
    expect(levelsOf(poisson3d(16))[0].transfer.aggregates.count).toBeLessThan(16 ** 3 / 12);
    expect(levelsOf(poisson2d(3))).toEqual([]);
  });

  it.each([2 ** -901, 2, 2 ** 900])('rounds alike when A is multiplied by %d', (factor) => {
    for (const A of [poisson2d(20), convectionDiffusion2d(20)]) {
      const [plain, other] = [A, scaled(A, factor)].map((M) => stationary(M, ones(A), { scheme: 'amg' }));
      const zero = new Float64Array(A.rows);
      expect(other(zero).map((value) => value * factor)).toEqual(plain(zero));
    }
  });

  it('gives the same bits on two threads as on one', () => {
    const A = poisson2d(400);
    withWorkers(2);
    const [one, two] = [1, 2].map((threads) => cg(A, ones(A), { preconditioner: 'amg', threads }).x);
    expect(Buffer.from(two.buffer).equals(Buffer.from(one.buffer))).toBe(true);
  });

  it('keeps its aggregates through an update only while the same connections are strong', () => {
    const stretched = grid(30, (_x, _y, isVertical) => (isVertical ? 1 : 1e-3));
    withMultigrid(grid(30), {}, (P, context) => {
      const finest = ({ hierarchy }) => hierarchy.levels[0].transfer.aggregates;
      expect(
        finest(
          P.update(
            grid(30, (x) => 3 + x / 100),
            context,
          ),
        ),
      ).toBe(finest(P));
      expect(finest(P.update(stretched, context))).not.toEqual(finest(P));
    });
    const solver = createSolver(grid(30), { method: 'cg', preconditioner: 'amg' });
    solver.update(stretched);
    const fresh = solve(stretched, ones(stretched), { method: 'cg', preconditioner: 'amg' });
    expect(solver.solve(ones(stretched)).x).toEqual(fresh.x);
  });

  it('reports to the checkpoint, which may end the set-up', () => {
    const stop = (phase) => {
      throw new Error(phase);
    };
    expect(() => withMultigrid(poisson2d(20), {}, () => {}, stop)).toThrow('multigrid');
  });
});

describe('as a scheme', () => {
  const A = convectionDiffusion2d(14);
  const b = randomVector(A.rows, 3, 'real');

  it('is the same map at 200 bits', () => {
    withMultigrid(A, {}, (P, { heap }) => {
      const spaces = [doubleSpaceIn(heap, A.rows, 'real'), bigSpace(A.rows, 'real', 200)];
      const [double, big] = spaces.map((space) => onArrays(space, P.prepare(space))(b));
      expect(distance(double, big)).toBeLessThan(1e-14 * norm(big));
    });
  });

  it.each(['mpe', 'rre'])('is accelerated by %s', (method) => {
    const cycle = stationary(A, b, { scheme: 'amg' });
    const { x, iterations } = solve(A, b, { method, preconditioner: 'amg' });
    expect(relativeResidual(A, x, b)).toBeLessThan(1e-8);
    let plain = new Float64Array(A.rows);
    for (let k = 0; k < iterations; k++) plain = cycle(plain);
    expect(relativeResidual(A, plain, b)).toBeGreaterThan(relativeResidual(A, x, b));
    expect(fixedPoint(cycle, new Float64Array(A.rows)).converged).toBe(true);
  });

  it.each([
    ['real', A],
    ['complex', helmholtz2d(10, 4)],
  ])('passes the checks of the paper to 40 digits on a %s matrix', (_, M) => {
    const report = verifyEquivalence(M, b.slice(0, M.rows), { scheme: 'amg', steps: 8, tolerance: 1e-40 });
    expect(report).toMatchObject({ verdict: 'verified', steps: { length: 8 } });
  });
});
