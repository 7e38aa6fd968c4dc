/** The verifications that are timed: a system, and the options that differ from the defaults. */
import { convectionDiffusion2d, helmholtz2d } from '../../../src/gallery/grid-problems.js';
import { loadProblem, publicProblems } from '../../../test/verify/suite.js';

const DEEP = { steps: 100, scheme: 'jacobi', tolerance: 1e-30 };

/** The solution has no structure, so that no entry of any vector is zero and cheap. */
function generated(generate, side: number) {
  return () => {
    const A = generate(side);
    return { A, b: A.multiply(Float64Array.from({ length: A.rows }, (_, i) => Math.sin(i * i + 1))) };
  };
}

const deep = (name: string) => ({ name: `${name}-deep`, load: () => loadProblem(name), options: DEEP });

export const TIMED_CASES = [
  ...(publicProblems.length > 0 ? ['orsirr_1', 'sherman4', 'young1c'].map(deep) : []),
  { name: 'real-1e4', load: generated(convectionDiffusion2d, 100) },
  { name: 'complex-1e4', load: generated(helmholtz2d, 100) },
  { name: 'real-1e5', load: generated(convectionDiffusion2d, 316) },
];

export const PUBLIC_CASES = publicProblems;
export const CASES = [...TIMED_CASES, ...PUBLIC_CASES];
