import { describe, expect, test } from 'vitest';
import { SparseMatrix, verifyEquivalence, verifySequence } from '../../src/index.js';
import { ZERO } from '../../src/scalar/multiprecision/float.js';
import { bigSpace } from '../../src/space/multiprecision/big-space.js';
import { checkVector } from '../../src/sparse/vector.js';
import { Stepper } from '../../src/verify/methods/stepper.js';
import { exactCases, exactText } from '../support/exact.js';
import { abs, isAtMost, minus, ofDecimal, ofFloat, times } from '../support/rational.js';

const DIGITS = ofDecimal('1e-45');
const cases = JSON.parse(exactText).map(({ steps }, i) => ({ ...exactCases[i], digits: steps }));

const partsOfScalar = (z) => (z.re ? [z.re, z.im] : [z, ZERO]).map(ofFloat);
const partsOfText = (x) => (x.re ?? x).flatMap((re, i) => [re, x.im?.[i] ?? '0']).map(ofDecimal);
const largest = (values) => values.map(abs).reduce((a, b) => (isAtMost(a, b) ? b : a));

/** Compares to 45 digits of the largest entry, or of `zeroScale` where all are zero. */
function expectDigits(scalars, texts, zeroScale) {
  const expected = partsOfText(texts);
  const errors = scalars.flatMap(partsOfScalar).map((part, i) => minus(part, expected[i]));
  const scale = largest(expected)[0] === 0n ? zeroScale : largest(expected);
  expect(errors).toHaveLength(expected.length);
  expect(isAtMost(largest(errors), times(DIGITS, scale))).toBe(true);
}

describe.each(cases)('$name', ({ A, b, x0, weight, sequence, steps, digits }) => {
  const iterates = sequence.map((x) => checkVector('x', x));
  const field = weight.re ? 'complex' : 'real';
  const dimension = (weight.re ?? weight).length;

  test('at 256 bits every iterate and residual norm is right to 45 digits', () => {
    const inputs = A
      ? { kind: 'linear', A: SparseMatrix.from(A), b: checkVector('b', b), x0: iterates[0], stages: [] }
      : { kind: 'sequence', sequence: iterates };
    const space = bigSpace(dimension, field, 256);
    const stepper = new Stepper(
      { space, entriesOf: (x) => x },
      { ...inputs, dimension, field, weight: SparseMatrix.from(weight) },
    );
    const start = space.allocate();
    space.write(iterates[0], start);
    const [firstResidual] = partsOfScalar(stepper.state.extrapolation.firstNorm);
    for (const expected of digits) {
      stepper.advance();
      const { extrapolation, linear } = stepper.state;
      const methods = { mpe: extrapolation.galerkin, rre: extrapolation.minimal };
      if (linear) Object.assign(methods, { fom: linear.krylov.galerkin, gmres: linear.krylov.minimal });
      for (const [name, iterate] of Object.entries(methods)) {
        expect(iterate === null, `${name} at k = ${expected.k}`).toBe(expected[name] === null);
        if (!iterate) continue;
        const x = iterate.correction.map((entry, i) => space.arithmetic.add(entry, start[i]));
        expectDigits(x, expected[name].x, firstResidual);
        expectDigits([iterate.residualNorm], [expected[name].residualNorm], firstResidual);
      }
    }
  });

  test.each([
    [256, 1e-45],
    ['auto', 1e-12],
    ['double', 1e-7],
  ])('the report at precision %s has the exact residuals, missing iterates and k0', (precision, tolerance) => {
    const report = A
      ? verifyEquivalence(A, b, { x0, weight, scheme: 'richardson', precision, tolerance })
      : verifySequence(sequence, { weight, precision, tolerance });
    expect(report).toMatchObject({ verdict: 'verified', verifiedThrough: steps.length, k0: A ? steps.length : null });
    const close = (method) => method && expect.closeTo(method.residualNorm, precision === 'double' ? 7 : 12);
    expect(report.steps.map(({ residualNorms }) => residualNorms)).toEqual(
      steps.map(({ k, ...methods }) =>
        Object.fromEntries(Object.entries(methods).map(([name, m]) => [name, close(m)])),
      ),
    );
  });
});
