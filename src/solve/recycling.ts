import { checkInteger } from '../arguments.js';
import type { Problem } from '../krylov/driver/problem.js';
import type { Recycled } from '../krylov/method.js';
import type { SolveOptions } from './options.js';

/** For one solver: makes each of its problems start from the approximate eigenvectors that the last one left. */
export function recyclingFor({ recycle = 0 }: Pick<SolveOptions, 'recycle'>): (problem: Problem) => Problem {
  if (checkInteger('recycle', recycle, 0) === 0) return (problem) => problem;
  const recycled: Recycled = { vectors: {}, operatorNorm: 0 };
  return (problem) => {
    const count = Math.max(recycle, problem.settings.deflation?.count ?? 0);
    return { ...problem, settings: { ...problem.settings, deflation: { count, recycled } } };
  };
}
