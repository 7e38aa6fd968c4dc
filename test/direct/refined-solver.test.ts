import { expect, it } from 'vitest';
import { NO_CHECKPOINT } from '../../src/checkpoint.js';
import { analyse } from '../../src/direct/analysis.js';
import { factor } from '../../src/direct/factor.js';
import { convectionDiffusion2d } from '../../src/gallery/grid-problems.js';
import { RefinedSolver } from '../../src/solve/factorize/refined-solver.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';
import { mapEntries } from '../preconditioners/support.js';
import { relativeResidual, wavy } from '../solve/problems.js';

it('a pivot so perturbed that plain refinement diverges costs steps of GMRES, and no accuracy', () => {
  const A = convectionDiffusion2d(6);
  const perturbed = mapEntries(A, (i, j, re) => [i, j, i === 7 && j === 7 ? -re : re]);
  const x = withHeap({ isLarge: false }, (heap) => {
    const context = { heap, checkpoint: NO_CHECKPOINT };
    const factors = factor(perturbed, analyse(perturbed, 'lu', context), context);
    return new RefinedSolver(A, factors, false).solve(wavy(36));
  });
  expect(relativeResidual(A, x, wavy(36))).toBeLessThan(1e-13);
});
