import { expect } from 'vitest';
import { solve } from '../../src/solve/solve.js';
import { relativeResidual, wavy } from './problems.js';

/** Solves for a wavy x, and checks the claim of convergence. */
export function solved(A, options = {}) {
  const b = A.multiply(wavy(A.rows));
  const result = solve(A, b, options);
  expect(result.status, result.reason).toBe('converged');
  expect(relativeResidual(A, result.x, b)).toBeLessThan(1e-8);
  return result;
}
