import { describe, expect, it } from 'vitest';
import { KrylovError } from '../../src/errors.js';
import { convectionDiffusion2d, helmholtz2d, mass2d, poisson2d } from '../../src/gallery/grid-problems.js';
import { gmres } from '../../src/krylov/methods/gmres.js';
import { METHOD_NAMES } from '../../src/solve/methods.js';
import { solve } from '../../src/solve/solve.js';
import { SparseMatrix } from '../../src/sparse/sparse-matrix.js';
import { mapParts } from '../../src/sparse/vector.js';
import { mapEntries, randomMatrix, randomSource, scaled } from '../preconditioners/support.js';
import { HARD_SYSTEMS, neumann, relativeResidual, shifted, wavy } from './problems.js';
import { solved } from './solved.js';

const matrix = (text) => SparseMatrix.from(text.split('; ').map((row) => row.split(' ').map(Number)));

const windy = convectionDiffusion2d(40, 1600);
const windyB = windy.multiply(wavy(windy.rows));

describe('the choice of solve', () => {
  it.each([
    ['a definite matrix', poisson2d(12), 'gmres', 'cholesky', /a Cholesky factorization.*A is cheap to factor/],
    ['an indefinite matrix', shifted(poisson2d(12), 1.5), 'gmres', 'ldlt', /an LDLᵀ factorization/],
    ['a complex symmetric matrix', helmholtz2d(10), 'gmres', 'ldlt', /cheap to factor/],
    ['a general matrix', windy, 'gmres', 'lu', /an LU factorization/],
    ['a strong diagonal', shifted(convectionDiffusion2d(12), -6), 'gmres', 'jacobi', /diagonal of A dominates/],
  ])('for %s is told, and is fit to pass back in', (_, A, method, type, why) => {
    const result = solved(A);
    expect(result).toMatchObject({ method, preconditioner: { type }, reason: expect.stringMatching(why) });
    const again = solved(A, JSON.parse(JSON.stringify({ method, preconditioner: result.preconditioner })));
    expect(again.x).toEqual(result.x);
  });

  it('gets past a pivot that ILU(0) cancels', () => solved(matrix('1 1 0; 1 1 1; 0 1 1')));

  it('lengthens the restart for a function, where nothing else can be done', () => {
    const A = shifted(poisson2d(15), 2.1);
    const b = wavy(A.rows);
    const result = solve((x) => A.multiply(x), b);
    expect(result.reason).toMatch(/^Converged.*restart 300.*too slow/);
    expect(relativeResidual(A, result.x, b)).toBeLessThan(1e-8);
  });

  it.each([2 ** 500, 2 ** -500])('is the same, step for step, for A or b times %d', (factor) => {
    const course = ({ iterations, reason }) => ({ iterations, reason });
    for (const A of [windy, HARD_SYSTEMS.Oseen(16), HARD_SYSTEMS.Helmholtz(30), poisson2d(10)]) {
      const b = A.multiply(wavy(A.rows));
      const scaledB = mapParts(b, (part) => part.map((value) => value * factor));
      const plain = course(solve(A, b));
      expect(course(solve(scaled(A, factor), b))).toEqual(plain);
      expect(course(solve(A, scaledB))).toEqual(plain);
    }
  });
});

describe('the options of solve', () => {
  it.each(METHOD_NAMES)('fix the method %s, and leave the preconditioner to be chosen', (method) => {
    const isHermitian = method === 'cg' || method === 'minres';
    const result = solved(isHermitian ? poisson2d(10) : windy, { method });
    expect(result).toMatchObject({ method, preconditioner: { type: isHermitian ? 'cholesky' : 'lu' } });
  });

  it('fix the preconditioner, and leave the method to be chosen', () => {
    expect(solved(poisson2d(10), { preconditioner: 'jacobi' }).method).toBe('cg');
    expect(solved(poisson2d(10), { preconditioner: 'sor' }).method).toBe('gmres');
    expect(solved(shifted(poisson2d(6), 4.1), { preconditioner: 'none' }).method).toBe('minres');
    const halve = (x) => x.map((value) => value / 2);
    expect(solved(poisson2d(10), { preconditioner: halve }).preconditioner).toBe(halve);
  });

  it('give the named solver when both are fixed', () => {
    const options = { preconditioner: 'ilu0', maxIterations: 70 };
    expect(solve(windy, windyB, { ...options, method: 'gmres' })).toEqual(gmres(windy, windyB, options));
  });

  it.each([{ restart: 7 }, { side: 'left' }, { flexible: true }, { weight: 'residual' }, { weight: mass2d(10) }])(
    'rule out the methods that cannot honour them (%#)',
    (options) => {
      const [A, b] = [poisson2d(10), wavy(100)];
      const given = { ...options, preconditioner: 'ic0', maxIterations: 5 };
      expect(solve(A, b, given).x).toEqual(gmres(A, b, given).x);
      expect(solve(A, b, options).converged).toBe(true);
    },
  );

  it.each([
    [{ method: 'lu' }, /method must be one of 'gmres'/],
    [{ method: 'cg', restart: 5 }, /'cg' has no option "restart"/],
    [{ method: 'cg' }, /symmetric or Hermitian/],
    [{ tolerance: 1e-3 }, /solve has no option "tolerance"/],
    [{ preconditioner: 'ilu0' }, /zero pivot in row 1/],
  ])('refuse %j', (options, message) => {
    const attempt = () => solve(matrix('0 1; 2 0'), [1, 1], options);
    expect(attempt).toThrow(KrylovError);
    expect(attempt).toThrow(message);
  });
});

describe('the attempts of solve', () => {
  // GMRES(30) is too slow here, and a longer restart follows.
  const A = shifted(poisson2d(15), 2.1);
  const b = wavy(A.rows);
  const attempts = (options = {}) => solve((x) => A.multiply(x), b, options);
  const whole = attempts();

  it('share one count, one history and one callback, which changes nothing', () => {
    const calls = [];
    const onIteration = ({ iteration, residualNorm, iterate }) => {
      calls.push([iteration, residualNorm, iterate()]);
    };
    expect(attempts({ onIteration })).toEqual(whole);
    expect(calls.map(([k, norm]) => [k, norm])).toEqual([...whole.history.entries()].slice(1));
    expect(calls.at(-1)[2]).toEqual(whole.x);
    expect(whole.reason).toMatch(/too slow after 30 steps/);
    expect(whole.operatorCalls).toBeGreaterThan(whole.iterations);
  });

  it.each([0, 5, 30, 31])('end together after %d steps', (maxIterations) => {
    const result = attempts({ maxIterations });
    expect(result).toMatchObject({ status: 'max-iterations', iterations: maxIterations });
    expect(result.history).toEqual(whole.history.slice(0, maxIterations + 1));
    expect(result.relativeResidual / relativeResidual(A, result.x, b)).toBeCloseTo(1, 6);
  });

  it.each([30, 31])('end together when the callback returns false at step %d', (last) => {
    expect(attempts({ onIteration: ({ iteration }) => iteration < last })).toMatchObject({
      status: 'stopped',
      iterations: last,
    });
  });

  it('end when time runs out in a factorization', () => {
    const result = solve(matrix('0 1; 1 0'), [1, 2], { timeLimit: 0, x0: [5, 6] });
    expect(result).toMatchObject({ status: 'time-limit', iterations: 0, x: new Float64Array([5, 6]) });
  });

  it('are not repeated after a NaN from a function', () => {
    expect(solve((x) => x.map(() => NaN), [1, 2])).toMatchObject({ status: 'non-finite', operatorCalls: 1 });
  });

  it('build nothing stronger for a tolerance below rounding', () => {
    const result = solve(shifted(convectionDiffusion2d(8), -6), wavy(64), { rtol: 1e-25 });
    expect(result).toMatchObject({ status: 'stagnated', preconditioner: { type: 'jacobi' } });
    expect(result.reason).toMatch(/rounding.*Raise rtol/);
  });

  it('give up on a function that makes no progress, and suggest no factorization for it', () => {
    const A = HARD_SYSTEMS['cyclic shift'](20);
    const { status, reason } = solve((x) => A.multiply(x), Array(400).fill(0).with(0, 1));
    expect(status).toBe('stagnated');
    expect(reason).toMatch(/stronger preconditioner/);
    expect(reason).not.toMatch(/ilut/);
  });

  it('take no step for b = 0, an exact x0 or an empty system', () => {
    const T = matrix('2 1; 0 3');
    expect(solve(T, [0, 0], { x0: [1, 1] })).toMatchObject({
      x: new Float64Array(2),
      reason: expect.stringMatching(/b is zero/),
    });
    expect(solve(T, [4, 6], { x0: [1, 2] })).toMatchObject({ converged: true, iterations: 0 });
    expect(solve([], [])).toMatchObject({ converged: true, iterations: 0 });
  });
});

describe('solve on a singular matrix', () => {
  it.each([
    ['a missing equation', matrix('1 0; 0 0')],
    ['dependent rows early on', matrix('1 1 0 0; 1 1 0 0; 0 1 0 1; 0 2 0 2')],
    ['no boundary condition', neumann(20)],
  ])('with %s converges where there is a solution, and warns', (_, A) => {
    expect(solved(A).warnings[0]).toEqual({ code: 'singular', message: expect.stringMatching(/one of many/) });
  });

  it('retreats to no preconditioner where an exact one makes x too large for its residual to be small', () => {
    const random = randomSource(1037);
    const A = mapEntries(randomMatrix(12, random, 1e-12), (i, j, re) => [i, j, re * 10 ** (20 * random())]);
    expect(solved(A).preconditioner).toEqual({ type: 'none' });
  });

  it.each([
    [matrix('1 0; 0 0'), [1, 1], Math.SQRT1_2, /singular by its pattern/],
    [matrix('0 0; 0 0'), [1, 1], 1, /singular by its pattern/],
    [matrix('1 2; 2 4'), [1, 0], 2 / Math.sqrt(5), /singular to working precision/],
    // The least residual is the mean of b, 0.1, in each of the 100 rows.
    [neumann(10), Array(100).fill(0).with(0, 10), 0.101, /singular.*boundary condition/],
  ])('says so where there is none, with an x of modest size (%#)', (A, b, atMost, message) => {
    const { x, status, reason, ...result } = solve(A, b);
    expect(['stagnated', 'breakdown']).toContain(status);
    expect(reason).toMatch(message);
    expect(result.relativeResidual).toBeCloseTo(relativeResidual(A, x, Float64Array.from(b)), 10);
    expect(result.relativeResidual).toBeLessThanOrEqual(atMost * (1 + 1e-12));
    expect(Math.max(...x.map(Math.abs))).toBeLessThan(1e3);
  });
});

describe('an inconsistent singular system', () => {
  const waves = (n) => Float64Array.from({ length: n }, (_, i) => Math.sin(i * i) + 0.1);
  /** The part of b along the constants. */
  const leastResidual = (b) => Math.abs(b.reduce((sum, entry) => sum + entry)) / Math.sqrt(b.length);

  it('gets from gmres the first x with the least residual, before later cycles swell it', () => {
    const { x, status, residualNorm } = gmres(neumann(10), waves(100));
    expect(status).toBe('stagnated');
    expect(residualNorm / leastResidual(waves(100))).toBeCloseTo(1, 6);
    expect(Math.max(...x.map(Math.abs))).toBeLessThan(100);
  });

  it('does not run out of steps on a cycle that rounding has ruined', () => {
    const { status, residualNorm } = gmres(neumann(20), waves(400), { restart: 300, maxIterations: 300 });
    expect(status).toBe('max-iterations');
    expect(residualNorm / leastResidual(waves(400))).toBeCloseTo(1, 4);
  });
});

it('solves for the b that it was given, though a callback reuses the storage', () => {
  const A = poisson2d(40);
  const operator = (x) => A.multiply(x);
  const b = wavy(A.rows);
  const { x, reason } = solve(operator, b, { rtol: 1e-12, onIteration: () => b.fill(7) });
  expect(reason).toMatch(/too slow/);
  expect(relativeResidual(A, x, wavy(A.rows))).toBeLessThan(1e-11);
});
