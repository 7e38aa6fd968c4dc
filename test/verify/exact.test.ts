import { describe, expect, test } from 'vitest';
import { verifyEquivalence, verifySequence } from '../../src/index.js';
import { exactCases, exactText } from '../support/exact.js';
import { expectDigits, expectNorm } from './digits.js';

const cases = JSON.parse(exactText).map(({ steps }, i) => ({ ...exactCases[i], digits: steps }));

describe.each(cases)('$name', ({ A, b, x0, weight, sequence, steps, digits }) => {
  test.each(['binary', 'decimal'])('at 256 bits every iterate and γ is right to 45 digits, for %s inputs', (inputs) => {
    const options = { weight, precision: 256, values: true, inputs };
    const report = A
      ? verifyEquivalence(A, b, { ...options, x0, scheme: 'richardson' })
      : verifySequence(sequence, options);
    expect(report.steps).toHaveLength(digits.length);
    for (const [i, { k, ...methods }] of digits.entries()) {
      const { values } = report.steps[i];
      for (const [name, expected] of Object.entries(methods)) {
        expect(values[name] === null, `${name} at k = ${k}`).toBe(expected === null);
        if (expected) expectDigits(values[name], expected.x);
      }
      for (const name of ['mpe', 'rre']) {
        if (methods[name]) expectDigits(values.gamma[name], methods[name].gamma);
        else expect(values.gamma[name]).toBeNull();
      }
    }
  });

  test('at 256 bits every residual norm is right to 45 digits', () => {
    const report = A
      ? verifyEquivalence(A, b, { x0, weight, scheme: 'richardson', precision: 256, values: true })
      : verifySequence(sequence, { weight, precision: 256, values: true });
    // ‖U_k γ‖ = ‖R_k γ‖
    for (const [i, methods] of digits.entries()) {
      for (const name of ['mpe', 'rre'].filter((method) => methods[method])) {
        expectNorm(report.r, report.steps[i].values.gamma[name], methods[name].residualNorm);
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
