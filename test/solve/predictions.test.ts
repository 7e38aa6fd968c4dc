/** The facts and rules behind the choice of `solve`, each by itself. */
import { describe, expect, it, vi } from 'vitest';
import { convectionDiffusion2d, poisson2d } from '../../src/gallery/grid-problems.js';
import { ConvergenceRate } from '../../src/solve/convergence-rate.js';
import { constraintsOf } from '../../src/solve/options.js';
import { multigridCandidate } from '../../src/solve/plan/candidates.js';
import { patienceWith } from '../../src/solve/plan/patience.js';
import { Survey } from '../../src/solve/plan/survey.js';
import { reciprocityOf } from '../../src/solve/plan/typical-row.js';
import { rowProfileOf } from '../../src/space/simd/row-profile.js';
import { withHeap } from '../../src/wasm/heap/lifetime.js';
import { OutOfMemory } from '../../src/wasm/heap/memory.js';
import { mapEntries } from '../preconditioners/support.js';

const surveyOf = (A) => new Survey(A, rowProfileOf(A));

/** Upwind differences, for a wind along both axes that crosses a cell `peclet` times as fast as diffusion. */
const upwind = (peclet) =>
  mapEntries(poisson2d(30), (i, j) => [i, j, i === j ? 4 + 2 * peclet : j < i ? -1 - peclet : -1]);

describe('convection', () => {
  it('lowers the reciprocity as √(1 + Pe) / (1 + Pe / 2), whatever the units of the rows', () => {
    for (const peclet of [0, 3, 48]) {
      const A = mapEntries(upwind(peclet), (i, j, re) => [i, j, re * 10 ** (i % 7)]);
      expect(reciprocityOf(A)).toBeCloseTo(Math.sqrt(1 + peclet) / (1 + peclet / 2), 1);
    }
  });

  it('makes multigrid dearer only where it prevails', () => {
    const stepsFor = (peclet) => multigridCandidate(surveyOf(upwind(peclet)), constraintsOf({})).cost.steps;
    expect(stepsFor(2)).toBe(stepsFor(0.1));
    expect(stepsFor(48)).toBeGreaterThan(3 * stepsFor(2));
  });
});

describe('an attempt that gains nothing', () => {
  /** The step at which it is left, where 50 are predicted and the next candidate costs as much as `affordable`. */
  function lastStepOf(method, affordable) {
    const configuration = { method, preconditioner: { type: 'ic0' } };
    const candidate = { configuration, cost: { setUp: 0, step: 1, steps: 50 } };
    const rate = new ConvergenceRate(patienceWith(candidate, affordable, 1e4));
    let step = 1;
    while (!rate.isTooSlow(1, 1e-8)) step++;
    return step;
  }

  it('goes on for twice its predicted steps under CG, and for one cycle under GMRES', () => {
    expect([lastStepOf('cg', 1000), lastStepOf('gmres', 1000)]).toEqual([100, 30]);
  });

  it('is left before it has cost as much as the next candidate', () => {
    expect(lastStepOf('cg', 60)).toBeLessThan(60);
  });
});

it.each([
  ['symmetric', poisson2d(8), true],
  ['not', convectionDiffusion2d(8), false],
])('a survey finds that A is %s when the heap has no room for it', (_, A, isHermitian) => {
  const survey = surveyOf(A);
  withHeap({ isLarge: false }, (heap) => {
    vi.spyOn(heap, 'reserve').mockImplementation((bytes) => {
      throw new OutOfMemory(bytes);
    });
    survey.testSymmetry(heap);
  });
  expect([survey.symmetry, survey.isHermitian]).toEqual([undefined, isHermitian]);
});
