/** The verifier can fail: each fault is put into the code that it checks, from here. */
import { afterEach, describe, expect, test, vi } from 'vitest';
import { mpeCombination } from '../../src/extrapolation/mpe.js';
import { rreCombination } from '../../src/extrapolation/rre.js';
import { writeCorrection } from '../../src/extrapolation/unified.js';
import { SparseMatrix, verifyEquivalence, verifySequence } from '../../src/index.js';
import { galerkin } from '../../src/krylov/methods/fom.js';
import { minimalResidual } from '../../src/krylov/methods/gmres.js';
import { InnerProduct } from '../../src/orthogonal/inner-product.js';
import { solveUpperAdjoint } from '../../src/orthogonal/triangular.js';
import { LimbSpace } from '../../src/space/limbs/limb-space.js';
import { SimdSpace } from '../../src/space/simd/simd-space.js';
import { vectorFrom } from '../../src/space/space.js';
import { stationaryMap } from '../../src/stationary/stationary-map.js';
import { randomSource } from '../support/plain.js';
import { identityOf, loadProblem, violatedIn, WEIGHTS } from './suite.js';

vi.mock('../../src/extrapolation/mpe.js', { spy: true });
vi.mock('../../src/extrapolation/rre.js', { spy: true });
vi.mock('../../src/extrapolation/unified.js', { spy: true });
vi.mock('../../src/stationary/stationary-map.js', { spy: true });
vi.mock('../../src/orthogonal/triangular.js', { spy: true });
const original = {
  ...(await vi.importActual('../../src/extrapolation/mpe.js')),
  ...(await vi.importActual('../../src/extrapolation/rre.js')),
  ...(await vi.importActual('../../src/extrapolation/unified.js')),
  ...(await vi.importActual('../../src/stationary/stationary-map.js')),
  ...(await vi.importActual('../../src/orthogonal/triangular.js')),
};

afterEach(() => {
  vi.restoreAllMocks();
  vi.resetAllMocks();
});

/** Replaces a method by `faulty`, which gets the sound one first. */
function inject(owner, name, faulty) {
  const sound = owner[name];
  vi.spyOn(owner, name).mockImplementation(function (...rest) {
    return faulty.call(this, sound.bind(this), ...rest);
  });
}

const conjugateIn = (space, y) => {
  if (space instanceof LimbSpace) {
    const entries = space.entriesOf(y).map(space.arithmetic.conjugate);
    return space.numbers.uploadScalars(entries.length, (i) => entries[i]);
  }
  const { re, im } = space.read(y);
  return vectorFrom(space, { re, im: im.map((part) => -part) });
};

const FAULTS = {
  'a conjugate dropped from the kernels': () => {
    for (const { prototype } of [LimbSpace, SimdSpace]) {
      inject(prototype, 'dots', function (dots, vectors, z) {
        // Norms are spared, since a negative one is an error and not a verdict.
        return dots(
          vectors.map((y) => (y === z ? y : conjugateIn(this, y))),
          z,
        );
      });
    }
  },
  "a conjugate dropped from RRE's R*": () =>
    solveUpperAdjoint.mockImplementation((arithmetic, R, b) => {
      const conjugated = R.map((column) => column.map(arithmetic.conjugate));
      return original.solveUpperAdjoint(arithmetic, conjugated, b);
    }),
  'the weight dropped from both families': () => inject(InnerProduct.prototype, 'weigh', (_, z) => z),
  'a shifted index in ξ': () =>
    writeCorrection.mockImplementation((differences, gamma, out) =>
      original.writeCorrection(differences, [gamma[0], ...gamma.slice(0, -1)], out),
    ),
  "a shifted index in MPE's residual formula": () =>
    mpeCombination.mockImplementation((differences) => {
      const { gamma } = original.mpeCombination(differences);
      const { R, order: k, space } = differences;
      return { gamma, residualNorm: space.arithmetic.multiply(R[k][k], space.arithmetic.abs(gamma[k - 1])) };
    }),
  'a shifted index in the sequence': () =>
    stationaryMap.mockImplementation((space, ...rest) => {
      const [sweep, middle] = [original.stationaryMap(space, ...rest), space.allocate()];
      return (x, out) => {
        sweep(x, middle);
        sweep(middle, out);
      };
    }),
  'a shifted index in GMRES': () =>
    inject(minimalResidual, 'coefficients', (coefficients, H) => {
      const y = coefficients(H);
      return [...y.slice(1), y[0]];
    }),
  'an iterate that stands still': () =>
    inject(minimalResidual, 'coefficients', (coefficients, H) => (H.steps.length === 1 ? [] : coefficients(H))),
  'a wrong γ at k0': () =>
    mpeCombination.mockImplementation((differences) => {
      const { gamma, residualNorm } = original.mpeCombination(differences);
      return { gamma: differences.isDependent ? gamma.toReversed() : gamma, residualNorm };
    }),
  'GMRES in place of FOM': () => inject(galerkin, 'coefficients', (_, H) => minimalResidual.coefficients(H)),
};

const random = randomSource(3, true);
const [A, b] = [SparseMatrix.from(random.matrix(12, 6)), random.vector(12)];
const weight = SparseMatrix.from(random.definite(12));

describe.each(['auto', 'double', 128])('at precision %s', (precision) => {
  const options = { steps: 4, scheme: 'jacobi', tolerance: 1e-9, precision };

  test('the sound code is verified', () => {
    expect(verifyEquivalence(A, b, options).verdict).toBe('verified');
    expect(verifyEquivalence(A, b, { ...options, weight }).verdict).toBe('verified');
  });

  test.each([
    ['a conjugate dropped from the kernels', ['fom-galerkin', 'mpe-galerkin'], undefined],
    ["a conjugate dropped from RRE's R*", ['gmres-rre', 'rre-minimality'], weight],
    ['a shifted index in ξ', ['fom-mpe', 'gmres-rre', 'rre-iterate-recurrence'], weight],
    ["a shifted index in MPE's residual formula", ['mpe-residual-norm'], weight],
    ['a shifted index in the sequence', ['mpe-residual-vector', 'rre-residual-vector'], weight],
    ['a shifted index in GMRES', ['gmres-rre', 'gmres-minimality'], weight],
    ['an iterate that stands still', ['gmres-stagnation', 'gmres-decrease'], weight],
    [
      'GMRES in place of FOM',
      ['norm-recurrence', 'residual-recurrence', 'iterate-recurrence', 'peak-plateau', 'sum'].map(
        (name) => `gmres-${name}`,
      ),
      weight,
    ],
  ])('%s violates %j', (fault, identities, weight) => {
    FAULTS[fault]();
    const report = verifyEquivalence(A, b, { ...options, weight });
    expect(report.verdict, report.reason).toBe('violated');
    expect(violatedIn(report)).toEqual(expect.arrayContaining(identities));
  });

  test.each([
    ['a wrong γ at k0', 'termination'],
    ['a shifted index in ξ', 'solution'],
  ])('%s violates %s', (fault, identity) => {
    FAULTS[fault]();
    const report = verifyEquivalence(
      [
        [2, 1, 0],
        [1, 3, 0],
        [0, 0, 1],
      ],
      [1, 5, 0],
      options,
    );
    expect(report).toMatchObject({ verdict: 'violated', k0: 2 });
    expect(violatedIn(report)).toContain(identity);
  });

  test('a weight dropped from both families cancels in the equivalence, and only the plain product sees it', () => {
    FAULTS['the weight dropped from both families']();
    const report = verifyEquivalence(A, b, { ...options, weight });
    expect(violatedIn(report)).toEqual(['mpe-galerkin', 'rre-minimality', 'fom-galerkin', 'gmres-minimality']);
  });

  test.each(['the weight dropped from both families', 'a shifted index in ξ'])('a sequence shows %s', (fault) => {
    FAULTS[fault]();
    const sequence = Array.from({ length: 6 }, () => random.vector(12));
    expect(verifySequence(sequence, { weight, precision }).verdict).toBe('violated');
  });

  test.each(Object.keys(WEIGHTS))('the control is violated in the equivalence alone, with the %s weight', (name) => {
    const problem = loadProblem('grcar');
    const report = verifyEquivalence(problem.A, problem.b, {
      ...options,
      control: true,
      weight: WEIGHTS[name](problem.A),
    });
    expect(report).toMatchObject({ verdict: 'violated', verifiedThrough: 0, requiredBits: null });
    expect(violatedIn(report)).toEqual(['fom-mpe', 'gmres-rre']);
    expect(identityOf(report, 'gmres-rre').defects).toHaveLength(4);
  });

  test('the control violates no other identity when only FOM lacks an iterate', () => {
    const report = verifyEquivalence(
      [
        [0, 1, 2],
        [-1, 0, 3],
        [-2, -3, 0],
      ],
      [1, 1, 1],
      { precision, control: true },
    );
    expect(violatedIn(report)).toEqual(['fom-mpe', 'gmres-rre']);
  });

  test('the control is violated when only MPE lacks an iterate', () => {
    const hollow = [
      [0, 1],
      [1, 3],
    ];
    const full = [
      [2, 1],
      [1, 2],
    ];
    const report = verifyEquivalence(hollow, [1, 0], { weight: full, precision, control: true });
    expect(violatedIn(report)).toEqual(['fom-mpe', 'gmres-rre']);
  });

  test('the control is violated when one entry dominates the weight', () => {
    const dominated = Array.from({ length: 12 }, (_, i) => (i === 0 ? 1 : 1e-30));
    expect(verifyEquivalence(A, b, { ...options, steps: 1, weight: dominated, control: true }).verdict).toBe(
      'violated',
    );
  });

  test('the control says so where the iterates do not depend on the weight', () => {
    const report = verifyEquivalence(
      [
        [3, 0],
        [0, 3],
      ],
      [6, 1],
      { precision, control: true },
    );
    expect(report).toMatchObject({
      verdict: 'verified',
      reason: expect.stringContaining('do not depend on the weight'),
    });
  });
});

test('with a function for A, the rounding bound alone detects the control and a fault', () => {
  const verify = (control) =>
    verifyEquivalence((x) => A.multiply(x), b, { steps: 4, tolerance: 1e-6, control }).verdict;
  expect([verify(false), verify(true)]).toEqual(['verified', 'violated']);
  FAULTS['a shifted index in ξ']();
  expect(verify(false)).toBe('violated');
});

test('an RRE that keeps its last γ, and so moves by rounding alone, is violated', () => {
  let last = null;
  rreCombination.mockImplementation((differences) => {
    const { order, space } = differences;
    if (order === 3) return { ...last, gamma: [...last.gamma, space.arithmetic.zero] };
    last = original.rreCombination(differences);
    return last;
  });
  const report = verifyEquivalence(A, b, { steps: 3 });
  expect(report.verifiedThrough).toBe(2);
  expect(violatedIn(report)).toEqual(expect.arrayContaining(['rre-iterate-recurrence', 'rre-minimality']));
});

test('an error of 1e-25 in GMRES, far below doubles, is violated at a tolerance of 1e-30', () => {
  inject(minimalResidual, 'coefficients', (coefficients, H) => {
    const { add, multiply, from } = H.arithmetic;
    return coefficients(H).map((y) => add(y, multiply(y, from(1e-25))));
  });
  const verdictAt = (tolerance) => verifyEquivalence(A, b, { steps: 3, tolerance }).verdict;
  expect([verdictAt(1e-12), verdictAt(1e-30)]).toEqual(['verified', 'violated']);
});
