import { expect, it } from 'vitest';
import { flagTerms, withFlagTerms } from '../../src/cli/wording.js';
import { gmres, KrylovError } from '../../src/index.js';

const A = [
  [0, 1],
  [1, 0],
];

it.each([
  [{ preconditioner: 'jacobi' }, /^--preconditioner jacobi divides .* Use --preconditioner ilut or richardson,/],
  [{ preconditioner: { type: 'sor', omega: 3 } }, /^--omega must be a finite number above 0 and below 2/],
  [{ weight: [1, -1] }, /^Entry 2 of the weight must be positive/],
])('the error for %j is worded in terms of flags', (options, expected) => {
  expect(() => withFlagTerms(() => gmres(A, [1, 1], options))).toThrow(expected);
});

it('a splitting is named by the flag of the command', () => {
  expect(flagTerms('scheme').splitting('ilut')).toBe('--scheme ilut');
});

it("text that only looks like an option, such as a file's name, stays as it is", () => {
  const fail = () => {
    throw new KrylovError("rtol 'ilut' x0.mtx");
  };
  expect(() => withFlagTerms(fail)).toThrow("rtol 'ilut' x0.mtx");
});
