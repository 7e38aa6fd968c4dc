import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { convectionDiffusion2d, poisson2d } from '../../src/gallery/grid-problems.js';
import { bicgstab, cg, createSolver, factorize, fom, gmres, minres, SparseMatrix, solve } from '../../src/index.js';
import { mapParts } from '../../src/sparse/vector.js';
import {
  dense,
  entry,
  mapEntries,
  matrixOf,
  minus,
  modulus,
  randomMatrix,
  randomSource,
} from '../preconditioners/support.js';
import { neumann, relativeResidual, wavy } from './problems.js';

const matrix = (text) => SparseMatrix.from(text.split('; ').map((row) => row.split(' ').map(Number)));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const errorOf = (x, exact) =>
  Math.max(...Array.from(exact, (value, i) => modulus(minus(entry(x, i), entry([value], 0)))));

/** Unknown 205 of a 20 by 20 plate whose columns 0 and 19 are held at 100 and 20, for any conductivity k. */
const MIDDLE = 78.94736842;
const heldAt = (i) => ({ 0: 100, 19: 20 })[i % 20];

function penaltyPlate(p) {
  const A = mapEntries(neumann(20), (i, j, re) => [i, j, i === j && heldAt(i) ? re + p : re]);
  return [A, Array.from({ length: 400 }, (_, i) => p * (heldAt(i) ?? 0))] as const;
}

function identityPlate(k) {
  const A = mapEntries(neumann(20), (i, j, re) => [i, j, heldAt(i) ? Number(i === j) : k * re]);
  return [A, Array.from({ length: 400 }, (_, i) => heldAt(i) ?? 0)] as const;
}

/** No options, and choices that make it iterate. */
const WAYS = [
  {},
  { preconditioner: 'jacobi' },
  { preconditioner: 'ilu0' },
  { preconditioner: 'ilu0', side: 'left' },
  { preconditioner: 'ilu0', method: 'bicgstab' },
  { preconditioner: 'ilu0', method: 'rre' },
];

describe.each(WAYS)('solve with %j', (options) => {
  it('is not satisfied by one huge row', () => {
    const result = solve(matrix('1e30 -1 0 0; -1 3 -1 -1; 0 -1 1 0; 0 -1 0 1'), [1e30, 0, 0, 0], options);
    expect(result.status).toBe('converged');
    expect(errorOf(result.x, [1, 1, 1, 1])).toBeLessThan(1e-7);
  });

  it.each([
    ['a penalty of 1e8', penaltyPlate(1e8)],
    ['a penalty of 1e15', penaltyPlate(1e15)],
    ['a penalty of 1e30', penaltyPlate(1e30)],
    ['k = 1e-12', identityPlate(1e-12)],
    ['k = 2e11', identityPlate(2e11)],
    ['k = 1e30', identityPlate(1e30)],
  ])('gets the plate right with %s', (_, [A, b]) => {
    const result = solve(A, b, options);
    expect(result, result.reason).toMatchObject({ status: 'converged', warnings: [] });
    expect(result.x[205]).toBeCloseTo(MIDDLE, 3);
    expect(result.backwardError).toBeLessThan(1e-7);
  });

  it('blames rounding where it puts a given rtol out of reach', () => {
    const result = solve(...identityPlate(2e11), { ...options, rtol: 1e-8 });
    expect(result).toMatchObject({ status: 'stagnated', reason: expect.stringMatching(/[Rr]ounding/) });
    expect(result.x[205]).toBeCloseTo(MIDDLE, 3);
  });

  it('gets both of two uncoupled problems right, though one is 1e9 times the other', () => {
    const entriesOf = (M, offset, factor) =>
      dense(M).flatMap((row, i) => row.flatMap(([re], j) => (re ? [[offset + i, offset + j, factor * re]] : [])));
    const A = matrixOf(416, [...entriesOf(poisson2d(20), 0, 1), ...entriesOf(poisson2d(4), 400, 1e9)]);
    const result = solve(A, A.multiply(wavy(416)), options);
    expect(result.status).toBe('converged');
    expect(errorOf(result.x, wavy(416))).toBeLessThan(1e-5);
  });
});

it('solve gets every component right under any scaling of the rows, and penalties', () => {
  const trial = fc.record({
    seed: fc.integer({ min: 1, max: 1e6 }),
    m: fc.integer({ min: 1, max: 12 }),
    decades: fc.constantFrom(0, 15),
    kind: fc.constantFrom('definite', 'general', 'complex'),
    options: fc.constantFrom({}, {}, { preconditioner: 'ilu0' }, { preconditioner: 'jacobi' }),
  });
  const property = fc.property(trial, ({ seed, m, decades, kind, options }) => {
    const random = randomSource(seed);
    const base = kind === 'definite' ? poisson2d(m) : convectionDiffusion2d(m);
    const exact = Float64Array.from({ length: base.rows }, () => 2 * random() - 1);
    const scales = exact.map(() => 10 ** (decades * (2 * random() - 1)));
    const penalties = exact.map(() => (random() < 0.15 ? 10 ** (8 + 22 * random()) : 0));
    const A = mapEntries(base, (i, j, re) => {
      const value = scales[i] * (i === j ? re + penalties[i] : re);
      return kind === 'complex' ? [i, j, value, i === j ? value / 3 : 0] : [i, j, value];
    });
    const result = solve(A, A.multiply(exact), options);
    expect(result.status, result.reason).toBe('converged');
    expect(errorOf(result.x, exact)).toBeLessThan(1e-5 * Math.max(...exact.map(Math.abs)));
  });
  fc.assert(property, { seed: 10, numRuns: 200 });
});

it.each([3, 7])('solve gets every component right where the columns of a grid of side %d span 300 decades', (m) => {
  const unit = (j) => 10 ** (150 * Math.sin(7 * j * j + 1));
  const A = mapEntries(convectionDiffusion2d(m), (i, j, re) => [i, j, re * unit(j)]);
  const exact = wavy(A.rows).map((value, j) => (1 + value) / unit(j));
  for (const x of [solve(A, A.multiply(exact)).x, factorize(A).solve(A.multiply(exact))]) {
    expect(Math.max(...x.map((value, j) => Math.abs(value / exact[j] - 1)))).toBeLessThan(1e-12);
  }
});

describe('the test that the caller chose', () => {
  const [A, b] = penaltyPlate(1e15);

  it.each([gmres, cg, fom, minres, bicgstab])('stays that of the textbook in $name, with a warning', (method) => {
    const result = method(A, b);
    expect([result.status, codes(result)]).toEqual(['converged', ['badly-scaled']]);
    expect(result.x[205]).toBeLessThan(10);
    expect(result.backwardError).toBeGreaterThan(0.1);
    expect(method(poisson2d(20), b).warnings).toEqual([]);
  });

  it('stays in solve with an atol that is met, a weight or a function', () => {
    const options = { preconditioner: 'none' };
    const loose = solve(A, b, { ...options, atol: 1e10 });
    expect([loose.status, loose.iterations, codes(loose)]).toEqual(['converged', 1, ['badly-scaled']]);
    expect(solve(A, b, { ...options, weight: Array(400).fill(1) })).toMatchObject({ converged: true, iterations: 1 });
    expect(solve((x) => A.multiply(x), b)).toMatchObject({ converged: true, iterations: 1, backwardError: null });
  });
});

describe('a row of rounding noise', () => {
  it.each([
    ['that contradicts the others', '2 1 0; 1 2 0; 1e-17 0 0', [3, 3, 1e-16]],
    ['that is empty', '2 1 0; 1 2 0; 0 0 0', [3, 3, 1e-16]],
    ['that would make x huge', '1 -1 0; -1 2 -1; 0 0 1e-30', [1 / 3, -1 / 7, 1e-16]],
  ])('is no equation, %s', (_, text, b) => {
    const { status, x, reason } = solve(matrix(text), b);
    expect(status, reason).toBe('converged');
    expect(relativeResidual(matrix(text), x, b)).toBeLessThan(1e-8);
    expect(Math.max(...x.map(Math.abs))).toBeLessThan(2);
  });
});

describe('a singular system with no solution', () => {
  it('gets an x as modest, and a residual as small, as plain gmres gives', () => {
    const A = neumann(30);
    const b = new Float64Array(900).fill(1e-6);
    b[0] += 1;
    b[899] -= 1;
    for (const result of [solve(A, b), createSolver(A).solve(b)]) {
      expect([result.converged, codes(result)]).toEqual([false, ['singular']]);
      expect(Math.max(...result.x.map(Math.abs))).toBeLessThan(5);
      expect(result.relativeResidual).toBeLessThan(1.01 * gmres(A, b).relativeResidual);
    }
  });

  it('gets no huge x for a residual that a least-squares solution would beat', () => {
    const random = randomSource(8);
    for (let trial = 0; trial < 60; trial++) {
      const n = [5, 12, 40][trial % 3];
      const rows = Array.from({ length: n - 2 }, () => Array.from({ length: n }, () => Math.round(3 * random() ** 4)));
      rows.push(
        rows[0].map((value, j) => value + rows[1][j]),
        rows[0].map((value, j) => value - 2 * rows[2][j]),
      );
      const result = solve(
        rows,
        rows.map((_, i) => (i === n - 1 ? 7 : 0) + random()),
      );
      expect([result.converged, codes(result)], `trial ${trial}`).toEqual([false, ['singular']]);
      expect(Math.max(...result.x.map(Math.abs)), `trial ${trial}`).toBeLessThan(1e8);
    }
  });

  it.each([
    ['1 2 3; 4 5 6; 7 8 9', {}],
    ['0.1 0.2 0.3; 0.4 0.5 0.6; 0.7 0.8 0.9', {}],
    ['1 2 3; 4 5 6; 7 8 9', { method: 'gmres', preconditioner: 'none' }],
  ])('is not converged where a huge x makes the residual of %s round to zero, given %o', (rows, options) => {
    const A = matrix(rows);
    for (const b of [[1, 0, 0], { re: [0, 0, 0], im: [1, 0, 0] }]) {
      const { converged, relativeResidual } = solve(A, b, options);
      expect(converged).toBe(false);
      // The distance of b from the range of A is 1 / √6.
      expect(relativeResidual).toBeGreaterThan(0.408);
    }
  });

  it('is told from a nearly singular one whose huge solution is exact', () => {
    const { x, converged } = solve(matrix(`1 1; 1 ${1 + 2 ** -52}`), [0, 1]);
    expect([converged, ...x]).toEqual([true, -(2 ** 52), 2 ** 52]);
  });

  it('gets a modest x where one cycle of gmres would span the null space', () => {
    const { x } = solve(matrix('1 2 3; 4 5 6; 7 8 9'), [1, 0, 0]);
    expect(Math.max(...x.map(Math.abs))).toBeLessThan(100);
  });

  it('is not converged where a penalty hides that an empty row has a load', () => {
    const A = matrix('1e30 -1 0 0; -1 2 -1 0; 0 -1 2 0; 0 0 0 0');
    expect(solve(A, [1e30, 0, 1, 2]).converged).toBe(false);
    expect(solve(A, [1e30, 0, 1, 0]).converged).toBe(true);
    expect(solve(A, [1e30, 0, 1, 1e-17]).converged).toBe(true);
  });

  it('is never converged, whatever the scales of its rows', () => {
    const random = randomSource(5);
    for (let trial = 0; trial < 40; trial++) {
      const m = 2 + (trial % 5);
      const scales = wavy(m * m).map(() => 10 ** ((trial % 4) * (2 * random() - 1)));
      const A = mapEntries(neumann(m), (i, j, re) => [i, j, 0.1 * re * scales[i]]);
      const result = solve(
        A,
        scales.map((scale) => scale * (0.2 + random())),
      );
      expect([result.converged, codes(result)], `trial ${trial}`).toEqual([false, ['singular']]);
      expect(Math.max(...result.x.map(Math.abs)), `trial ${trial}`).toBeLessThan(1e8);
    }
  });
});

it.each([solve, gmres, cg])('says when b = 0 leaves x0 unused, and its advice finds a null vector (%#)', (solver) => {
  const A = matrix('1 -1; -1 1');
  const { x, warnings } = solver(A, [0, 0], { x0: [1, 1] });
  expect(x).toEqual(new Float64Array(2));
  expect(warnings).toEqual([{ code: 'x0-ignored', message: expect.stringMatching(/null vector.*atol/) }]);
  expect(solver(A, [0, 0], { x0: [0, 0] }).warnings).toEqual([]);
  const found = solver(A, [0, 0], { x0: [1, 3], atol: 1e-12 }).x;
  expect([found[0] - found[1], Math.abs(found[0]) > 0.5]).toEqual([expect.closeTo(0, 11), true]);
});

it.each([cg, minres])('$name accepts the asymmetry that assembly leaves, and no more', (method) => {
  expect(errorOf(method(matrix('2 1.0000000000001; 1 2'), [3, 3]).x, [1, 1])).toBeLessThan(1e-12);
  expect(() => method(matrix('2 1.001; 1 2'), [3, 3])).toThrow(/symmetric or Hermitian/);
  // Beside a huge row the same asymmetry is no smaller.
  expect(() => method(matrix('1e12 1.5; 1 2'), [3, 3])).toThrow(/symmetric or Hermitian/);
});

describe('backwardError', () => {
  const at = (A, b, x0) => gmres(A, b, { x0, maxIterations: 0 }).backwardError;

  it('is the largest |r_i| / (|A| |x| + |b|)_i', () => {
    expect(at(matrix('2 -1; 0 4'), [1, 5], [1, 1])).toBeCloseTo(1 / 9, 15);
    // r = 3 + 4i - 2i, over 2 + 5
    expect(at({ re: [[0]], im: [[1]] }, { re: [3], im: [4] }, [2])).toBeCloseTo(Math.sqrt(13) / 7, 15);
    expect(at(matrix('2 -1; 0 4'), [1, 4], [1, 1])).toBe(0);
  });

  it.each([poisson2d(40), convectionDiffusion2d(9), randomMatrix(300, randomSource(2), 1)])(
    'is the same from the real kernels as for a complex x (%#)',
    (A) => {
      const [b, x0] = [wavy(A.rows), wavy(A.rows).map((value) => value - 1.3)];
      expect(at(A, b, x0)).toBeCloseTo(at(A, b, { re: x0, im: new Float64Array(A.rows) }), 14);
    },
  );

  it('measures a row whose terms all but vanish against the size of x', () => {
    expect(at(matrix('1 0; 0 2'), [1, 0], [1, 1e-20]) / 1e-20).toBeCloseTo(1, 12);
  });

  it('is that of the x returned, and does not change with the scale', () => {
    const [A, b] = [neumann(6), wavy(36)];
    const { x, backwardError } = gmres(A, b);
    expect(backwardError).toBe(at(A, b, x));
    expect(
      gmres(
        A,
        mapParts(b, (part) => part.map((value) => value * 2 ** 300)),
      ).backwardError,
    ).toBe(backwardError);
  });
});
