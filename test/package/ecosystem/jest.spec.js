/** Jest runs this in a realm of its own, where Node's typed arrays and errors fail `instanceof`. */
const { writeFileSync } = require('node:fs');
const { gzipSync } = require('node:zlib');
const {
  cg,
  formatMatrixMarket,
  KrylovError,
  parseMatrix,
  SparseMatrix,
  solve,
  verifyEquivalence,
} = require('krylov-ts');
const { poisson2d } = require('krylov-ts/gallery');
const { readMatrix, writeMatrixMarket } = require('krylov-ts/node');
const { verificationHtml } = require('krylov-ts/report');

const A = poisson2d(4);
const b = new Float64Array(16).fill(1);

test('a solve gives arrays of this realm, and takes those of another', () => {
  const { x } = solve(A, b);
  expect(x).toBeInstanceOf(Float64Array);
  expect(solve(structuredClone(A), structuredClone(b)).x).toStrictEqual(x);
  expect(solve(A, b, { weight: structuredClone(b) }).converged).toBe(true);
  expect([...A.multiply(x, structuredClone(x))]).toEqual(Array(16).fill(expect.closeTo(1, 6)));
});

test('files are written and read, also packed', async () => {
  await writeMatrixMarket('A.mtx', A);
  expect(await readMatrix('A.mtx')).toBeInstanceOf(SparseMatrix);
  const packed = gzipSync(formatMatrixMarket(A));
  writeFileSync('A.mtx.gz', packed);
  expect([parseMatrix(packed), await readMatrix('A.mtx.gz')]).toStrictEqual([A, A]);
  expect(parseMatrix(structuredClone(new Uint8Array(packed).buffer))).toStrictEqual(A);
});

test('faults are KrylovErrors, also those of the file system', async () => {
  expect(() => solve(A, [1])).toThrow(KrylovError);
  await expect(readMatrix('missing.mtx')).rejects.toThrow(KrylovError);
  await expect(writeMatrixMarket('missing/A.mtx', A)).rejects.toThrow(/its folder does not exist/);
});

test('threads change no bit', () => {
  const large = poisson2d(400);
  const [one, two] = [1, 2].map(
    (threads) => cg(large, new Float64Array(large.rows).fill(1), { threads, maxIterations: 200 }).history,
  );
  expect(two).toEqual(one);
});

test('a report is drawn', () => {
  expect(verificationHtml(verifyEquivalence(A, b))).toMatch(/<svg/);
});

test('the MPI entry loads without starting MPI', () => {
  expect(require('krylov-ts/mpi').world).toBeInstanceOf(Function);
});
