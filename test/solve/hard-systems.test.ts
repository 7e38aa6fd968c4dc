import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { poisson2d } from '../../src/gallery/grid-problems.js';
import { parseMatrixMarket, parseVector } from '../../src/io/parse.js';
import { fillBudget } from '../../src/solve/plan/budget.js';
import { solve } from '../../src/solve/solve.js';
import { randomSource, scrambled } from '../preconditioners/support.js';
import { hasPublicData, publicFile } from '../support/data.js';
import { HARD_SYSTEMS, relativeResidual, wavy } from './problems.js';

function expectSolved(A, b, options = {}) {
  const { x, status, reason } = solve(A, b, options);
  expect(status, reason).toBe('converged');
  expect(relativeResidual(A, x, b)).toBeLessThan(1e-8);
}

function expectSolvedInAnyOrder(A) {
  for (const M of [A, scrambled(A, randomSource(A.nnz), 3)]) expectSolved(M, M.multiply(wavy(M.rows)));
}

describe('solve with no options', () => {
  it.each(Object.keys(HARD_SYSTEMS))('solves the %s problem, also shuffled and badly scaled', (name) => {
    const A = HARD_SYSTEMS[name](24);
    expectSolvedInAnyOrder(A);
    expectSolved(A, wavy(A.rows).map(randomSource(1)));
  });

  it('budgets 30 times the entries of A, more for a small matrix, and less near the 4 GiB limit', () => {
    expect(fillBudget({ rows: 1e5, nnz: 1e6 })).toBe(30);
    expect(fillBudget({ rows: 1e4, nnz: 5e4 })).toBe(Math.floor(2 ** 23 / 5e4));
    expect(fillBudget(poisson2d(10))).toBe(100);
    expect(fillBudget({ rows: 2, nnz: 2 })).toBe(30);
    expect(fillBudget({ rows: 1e6, nnz: 2.7e7 })).toBe(5);
  });
});

describe.skipIf(!hasPublicData)('solve on the public matrices', () => {
  const path = (name) => publicFile('matrices', name);
  const files = hasPublicData ? readdirSync(publicFile('matrices')) : [];
  const singular = ['Harvard500.mtx', 'Ragusa16.mtx'];

  it.each(files.filter((name) => !/_b\.|_rhs/.test(name) && !singular.includes(name)))('solves %s', (name) => {
    const A = parseMatrixMarket(readFileSync(path(name)));
    expectSolvedInAnyOrder(A);
    const own = ['_b', '_rhs1'].map((suffix) => path(name.replace(/\.\w+$/, `${suffix}.mtx`))).find(existsSync);
    if (!own) return;
    for (const options of [{}, { method: 'gmres' }]) expectSolved(A, parseVector(readFileSync(own)), options);
  });

  it.each(singular)('solves %s where it can, and otherwise says that it is singular', (name) => {
    const A = parseMatrixMarket(readFileSync(path(name)));
    expectSolved(A, A.multiply(wavy(A.rows)));
    expect(solve(A, wavy(A.rows))).toMatchObject({ converged: false, reason: expect.stringMatching(/A is singular/) });
  });
});
