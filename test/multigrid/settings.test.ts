import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cg, createSolver, formatMatrixMarket, gmres, KrylovError } from '../../src/index.js';
import { krylov, refusal, useScratchFolder } from '../cli/harness.js';
import { truss } from './problems.js';

const { A, rigidMotions } = truss(12, 4);
const b = Array.from({ length: A.rows }, (_, i) => i % 2);

it.each([
  [{ blockSize: 0 }, /blockSize must be a whole number from 1 to 64, but got 0/],
  [{ blockSize: 1.5 }, /whole number/],
  [{ blockSize: 5 }, /blockSize is 5, which does not divide the order of A, 96/],
  [{ nearNullSpace: b }, /nearNullSpace must be an array of vectors, such as \[v\] for one/],
  [{ nearNullSpace: new Float64Array(96) }, /an array of vectors/],
  [{ nearNullSpace: [] }, /must hold 1 to 64 vectors.* holds 0/],
  [{ nearNullSpace: [b, [1, 2]] }, /Vector 2 .* has 2 entries, but A has 96 rows/],
  [{ nearNullSpace: [b.map(() => NaN)] }, /nearNullSpace\[0\]\[0\] must be a finite number/],
  [{ omega: 1 }, /has no option "omega"/],
])('the setting %# is refused', (settings, message) => {
  const run = () => cg(A, b, { preconditioner: { type: 'amg', ...settings } });
  expect(run).toThrow(KrylovError);
  expect(run).toThrow(message);
});

it('a zero on the diagonal is named', () => {
  const saddle = [
    [1, 1],
    [1, 0],
  ];
  expect(() => gmres(saddle, [1, 1], { preconditioner: 'amg' })).toThrow(/'amg' divides .* zero in row 2/);
});

it('a single unknown is solved, and vectors of zeros leave the smoother', () => {
  expect(cg([[4]], [2], { preconditioner: 'amg' }).x).toEqual(Float64Array.of(0.5));
  expect(cg(A, b, { preconditioner: { type: 'amg', nearNullSpace: [b.map(() => 0)] } }).converged).toBe(true);
});

it('a complex vector serves a real matrix by its two parts', () => {
  const [x, y, rotation] = rigidMotions;
  const solution = (nearNullSpace) => cg(A, b, { preconditioner: { type: 'amg', nearNullSpace } }).x;
  expect(solution([{ re: x, im: y }, rotation])).toEqual(solution(rigidMotions));
});

it("a solver keeps its own copy of the caller's vectors", () => {
  const nearNullSpace = rigidMotions.map((motion) => Float64Array.from(motion));
  const solver = createSolver(A, { method: 'cg', preconditioner: { type: 'amg', nearNullSpace } });
  const { x } = solver.solve(b);
  for (const vector of nearNullSpace) vector.fill(NaN);
  solver.update(A);
  expect(solver.solve(b).x).toEqual(x);
});

describe('on the command line', () => {
  const table = b.map((_, i) => rigidMotions.map((motion) => motion[i]).join(' ')).join('\n');
  useScratchFolder({ 'A.mtx': formatMatrixMarket(A), 'b.txt': b.join('\n'), 'modes.txt': table });
  const shown = { type: 'amg', blockSize: 2, nearNullSpace: 'modes.txt' };

  it('solve reads the vectors, and names their file', async () => {
    const line = 'solve A.mtx b.txt --method cg --preconditioner amg --near-null-space modes.txt';
    const { iterations } = cg(A, b, { preconditioner: { type: 'amg', nearNullSpace: rigidMotions } });
    expect(iterations).toBeLessThan(cg(A, b, { preconditioner: 'amg' }).iterations);
    expect(JSON.parse((await krylov(`${line} --json`)).stdout)).toMatchObject({ iterations, preconditioner: shown });
    expect((await krylov(line)).stdout).toMatch(/amg --block-size 2\s+--near-null-space\s+modes.txt/);
    expect(await refusal(`${line} -o modes.txt`)).toMatch(/modes.txt/);
  });

  it('so does verify', async () => {
    const { stdout } = await krylov('verify A.mtx --scheme amg --near-null-space modes.txt --steps 3 --json');
    expect(JSON.parse(stdout)).toMatchObject({ verdict: 'verified', scheme: shown });
  });

  it('a fault is told in terms of flags', async () => {
    writeFileSync('short.txt', '1\n2\n3\n');
    expect(await refusal('solve A.mtx --preconditioner amg --block-size 5')).toMatch(/--block-size is 5/);
    expect(await refusal('solve A.mtx --preconditioner amg --near-null-space short.txt')).toMatch(/short.txt.* 96/s);
    expect(await refusal('solve A.mtx --preconditioner ic0 --near-null-space modes.txt')).toMatch(/takes no --near/);
  });
});
