import { runInNewContext } from 'node:vm';
import {
  createSolver,
  factorize,
  formatMatrixMarket,
  gmres,
  KrylovError,
  SparseMatrix,
  solve,
  stationary,
  verifyEquivalence,
} from 'krylov-ts';
import { helmholtz2d, poisson2d } from 'krylov-ts/gallery';
import { sparsitySvg } from 'krylov-ts/report';
import { describe, expect, test } from 'vitest';
import { SingularMatrix } from '../../src/direct/errors.js';

const b = [1, 2, 3, 4];
const [real, complex] = [poisson2d(2), helmholtz2d(2)];
const zeros = (n = 4) => new Float64Array(n);

describe('a matrix that went through structuredClone', () => {
  const USES = {
    from: (A) => SparseMatrix.from(A),
    solve: (A) => solve(A, b).x,
    factorize: (A) => factorize(A).solve(b),
    stationary: (A) => stationary(A, b)(b),
    verifyEquivalence: (A) => verifyEquivalence(A, b).verdict,
    formatMatrixMarket,
    sparsitySvg,
    update(A) {
      const solver = createSolver(A);
      solver.update(A);
      return solver.solve(b).x;
    },
  };

  test.each(Object.entries(USES))('gives %s the same as the matrix itself', (_, use) => {
    for (const A of [real, complex]) expect(use(structuredClone(A))).toStrictEqual(use(A));
  });

  test('serves as a weight', () => {
    expect(gmres(real, b, { weight: structuredClone(real) })).toEqual(gmres(real, b, { weight: real }));
  });

  test('is read by its entries, and keeps its stored zeros', () => {
    const n = 1e6;
    const A = SparseMatrix.fromTriplets({ rows: n, columns: n, rowIndices: [5], columnIndices: [7], values: [0] });
    expect(SparseMatrix.from(structuredClone(A))).toMatchObject({ rows: n, nnz: 1 });
  });

  test('is checked', () => {
    const [outside, infinite, moved] = [real, real, real].map((A) => structuredClone(A));
    outside.columnIndices[1] = 4;
    infinite.values[2] = Infinity;
    structuredClone(moved, { transfer: [moved.rowPointers.buffer] });
    expect(() => solve(outside, b)).toThrow(/^A is not a valid matrix .*columnIndices\[1\] must be .* 0 to 3/);
    expect(() => solve(infinite, b)).toThrow(/values\[2\] must be a finite number/);
    expect(() => solve(moved, b)).toThrow(/transfer to another thread/);
    expect(() => solve(JSON.parse(JSON.stringify(real)), b)).toThrow(/columnIndices must be an array/);
  });
});

test('instanceof is false for a clone, and tells the kinds of KrylovError apart', () => {
  const error = new KrylovError('plain');
  expect([structuredClone(real), error, null, 1].some((value) => value instanceof SparseMatrix)).toBe(false);
  expect([new Error('plain'), real, undefined].some((value) => value instanceof KrylovError)).toBe(false);
  expect(error).not.toBeInstanceOf(SingularMatrix);
  expect(() => factorize([[0]])).toThrow(SingularMatrix);
  expect(() => factorize([[0]])).toThrow(KrylovError);
});

describe('multiply(x, out)', () => {
  const z = { re: b, im: [0, 1, 0, -1] };

  test('overwrites out and returns it, for each pair of fields', () => {
    const stale = () => zeros().fill(NaN);
    for (const [A, x] of [
      [real, b],
      [real, z],
      [complex, b],
      [complex, z],
    ]) {
      const out = A === real && x === b ? stale() : { re: stale(), im: stale() };
      expect(A.multiply(x, out)).toBe(out);
      expect(out).toEqual(A.multiply(x));
    }
  });

  test('takes an array of another realm, or the other half of the buffer of x', () => {
    const both = Float64Array.of(...b, ...b);
    for (const out of [runInNewContext('new Float64Array(4)'), both.subarray(4)]) {
      expect([...real.multiply(both.subarray(0, 4), out)]).toEqual([...real.multiply(b)]);
    }
  });

  test('can still be handed to map, and to a solver', () => {
    expect([b, b].map(real.multiply, real)).toEqual([real.multiply(b), real.multiply(b)]);
    expect(gmres(real.multiply.bind(real), z).converged).toBe(true);
  });

  test('names a wrong length, field or type, and shared memory, before it writes', () => {
    const x = Float64Array.of(...b, 5);
    const part = zeros();
    const foreign = runInNewContext('Float64Array.of(1, 2, 3, 4)');
    expect(() => real.multiply(b, zeros(3))).toThrow('out has 3 entries, but the product has 4.');
    expect(() => real.multiply(z, { re: part, im: zeros(5) })).toThrow('out.im has 5 entries');
    expect(() => complex.multiply(b, part)).toThrow('The product is complex');
    expect(() => real.multiply(b, { re: part, im: zeros() })).toThrow('The product is real');
    expect(() => real.multiply(b, new Float32Array(4))).toThrow('out must be a Float64Array');
    expect(() => real.multiply(x.subarray(0, 4), x.subarray(1))).toThrow('out shares memory with x');
    expect(() => real.multiply(z, { re: part, im: part })).toThrow('out.im shares memory with out.re');
    expect(() => real.multiply(b, real.values.subarray(1, 5))).toThrow("shares memory with the matrix's values");
    expect([...x, ...part]).toEqual([...b, 5, 0, 0, 0, 0]);
    expect([...real.multiply(foreign, foreign)]).toEqual([...real.multiply(b)]);
  });
});
