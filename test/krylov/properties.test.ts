import fc from 'fast-check';
import { CholeskyDecomposition, Matrix, QrDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { fom, gmres, SparseMatrix } from '../../src/index.js';
import { Arnoldi } from '../../src/krylov/processes/arnoldi.js';
import { innerProduct } from '../../src/orthogonal/inner-product.js';
import { withDoubleSpace } from '../../src/space/simd/lifetime.js';
import { vectorFrom } from '../../src/space/space.js';
import { asVector } from '../../src/sparse/vector.js';
import { abs, addScaled, distance, dot, lift, norm, randomSource, residual, times } from '../support/plain.js';

const EPS = Number.EPSILON;
/** The loss of orthogonality that Arnoldi allows itself, with a factor for the probe's luck. */
const LOSS = 2 ** 20 * EPS;

const systems = fc
  .record({
    seed: fc.integer(),
    n: fc.integer({ min: 6, max: 24 }),
    k: fc.integer({ min: 1, max: 5 }),
    isComplex: fc.boolean(),
  })
  .map(({ seed, n, k, isComplex }) => {
    const random = randomSource(seed, isComplex);
    return {
      n,
      k,
      isComplex,
      A: random.matrix(n, 2),
      b: random.vector(n),
      x0: random.vector(n),
      M: random.definite(n),
    };
  });
const forAllSystems = (check) => fc.assert(fc.property(systems, check), { seed: 2017, numRuns: 60 });

function krylovVectors(A, r, k) {
  const vectors = [lift(r)];
  while (vectors.length < k) vectors.push(times(A, vectors.at(-1)));
  return vectors;
}

test('Arnoldi gives A V_k = V_{k+1} H_k with V* M V = I', () => {
  forAllSystems(({ n, isComplex, A, b, M }) =>
    withDoubleSpace({ dimension: n, field: isComplex ? 'complex' : 'real' }, (space) => {
      const apply = space.prepare({ kind: 'product', matrix: SparseMatrix.from(A) });
      const arnoldi = new Arnoldi(innerProduct(space, SparseMatrix.from(M)), apply);
      arnoldi.start(vectorFrom(space, asVector('b', b)));
      const H = Array.from({ length: n - 1 }, () => arnoldi.step().entries);
      const V = arnoldi.basis.map((v) => space.read(v));
      for (const [j, column] of H.entries()) {
        const image = times(A, V[j]);
        const minusH = column.map((h) => ({ re: -space.arithmetic.real(h), im: -space.arithmetic.imaginary(h) }));
        const defect = minusH.reduce((rest, h, i) => addScaled(rest, h, V[i]), image);
        expect(norm(defect)).toBeLessThan(2 * n * EPS * norm(image));
        for (let i = 0; i <= j; i++) expect(abs(dot(V[i], V[j + 1], M))).toBeLessThan(LOSS);
      }
      expect(arnoldi.step().isIndependent).toBe(false);
    }),
  );
});

test("FOM's residual is orthogonal to the Krylov space in the weighted inner product", () => {
  forAllSystems(({ k, A, b, x0, M }) => {
    const r = residual(A, fom(A, b, { x0, weight: M, rtol: 0, maxIterations: k }).x, b);
    for (const z of krylovVectors(A, residual(A, x0, b), k)) {
      expect(abs(dot(z, r, M))).toBeLessThan(LOSS * norm(z, M) * norm(r, M));
    }
  });
});

test("GMRES's iterate is the least-squares solution that ml-matrix finds", () => {
  forAllSystems(({ k, A, b, x0, M }) => {
    // A complex problem is a real one of twice the size, on (re, im).
    const stacked = ({ re, im }) => [...re, ...im];
    const withTimesI = (vectors) =>
      vectors.flatMap((v) => [stacked(v), stacked({ re: v.im.map((a) => -a), im: v.re })]);
    const units = M.re ?? M;
    const columnsOfM = units.map((_, j) =>
      times(
        M,
        units.map((_, i) => Number(i === j)),
      ),
    );
    const [even, odd] = [0, 1].map((parity) => withTimesI(columnsOfM).filter((_, i) => i % 2 === parity));
    const realM = new Matrix([...even, ...odd]);
    const root = new CholeskyDecomposition(realM).lowerTriangularMatrix.transpose();

    const r0 = residual(A, x0, b);
    const K = krylovVectors(A, r0, k);
    const images = root.mmul(new Matrix(withTimesI(K.map((z) => times(A, z)))).transpose());
    const y = new QrDecomposition(images).solve(root.mmul(Matrix.columnVector(stacked(r0))));
    const expected = new Matrix(withTimesI(K))
      .transpose()
      .mmul(y)
      .add(Matrix.columnVector(stacked(lift(x0))))
      .to1DArray();
    const { x } = gmres(A, b, { x0, weight: M, rtol: 0, maxIterations: k });
    expect(distance(stacked(lift(x)), expected)).toBeLessThan(LOSS * norm(expected));
  });
});

test('scaling A or b by 2^±500 changes no bit of the run', () => {
  const scale = (input, factor) =>
    typeof input === 'number'
      ? input * factor
      : input.re
        ? { re: scale(input.re, factor), im: scale(input.im, factor) }
        : input.map((entry) => scale(entry, factor));
  forAllSystems(({ k, A, b, M }) => {
    for (const options of [{}, { weight: M, side: 'left', preconditioner: 'ssor' }, { weight: 'residual' }]) {
      const solver = k % 2 ? gmres : fom;
      const settings = { ...options, restart: 2 * k, maxIterations: 30 };
      const { x, status, iterations } = solver(A, b, settings);
      for (const [p, q] of [
        [500, 0],
        [-500, 0],
        [0, 500],
        [0, -500],
        [500, 500],
      ]) {
        const result = solver(scale(A, 2 ** p), scale(b, 2 ** q), settings);
        expect({ ...result, x: scale(result.x, 2 ** (p - q)) }).toMatchObject({ x, status, iterations });
      }
    }
  });
});
