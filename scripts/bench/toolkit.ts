/**
 * Matrix algebra, assembly and LSMR at a million rows, beside SciPy, on one thread. The two take turns at each task,
 * and their results must agree. Then the steps that deflation and recycling save.
 *
 *   npm run bench:toolkit [-- TASK...]
 */
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { lsmr, MatrixBuilder, SparseMatrix } from '../../dist/index.js';
import { median, row } from './solve/contender.js';
import { compareDeflation } from './toolkit/deflation.js';

const [SIDE, ROUNDS, LSMR_STEPS] = [1000, 5, 51];
const n = SIDE * SIDE;

/** The entries of the mass matrices of two triangles in each cell of a grid, as toolkit/peer.py lists them. */
function elementEntries() {
  const count = 18 * (SIDE - 1) ** 2;
  const [rowIndices, columnIndices, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  for (let corner = 0, p = 0; p < count; corner++) {
    if (corner % SIDE === SIDE - 1) continue;
    for (const nodes of [
      [0, 1, SIDE + 1],
      [0, SIDE + 1, SIDE],
    ]) {
      for (const i of nodes) {
        for (const j of nodes) {
          rowIndices[p] = corner + i;
          columnIndices[p] = corner + j;
          values[p++] = i === j ? 2 : 1;
        }
      }
    }
  }
  return { rows: n, columns: n, rowIndices, columnIndices, values };
}

function build({ rowIndices, columnIndices, values }: ReturnType<typeof elementEntries>): SparseMatrix<'real'> {
  const builder = new MatrixBuilder(n, n);
  for (let p = 0; p < values.length; p++) builder.add(rowIndices[p], columnIndices[p], values[p]);
  return builder.build();
}

const line = new MatrixBuilder(SIDE, SIDE).add(0, 0, 2);
for (let i = 1; i < SIDE; i++)
  line
    .add(i, i, 2)
    .add(i, i - 1, -1.25)
    .add(i - 1, i, -0.75);
const [T, I] = [line.build(), SparseMatrix.identity(SIDE)];
const K = T.kron(I).add(I.kron(T));
const entries = elementEntries();
const M = build(entries);
const tall = K.submatrix(
  new Int32Array(n).map((_, i) => i),
  new Int32Array(n / 2).map((_, j) => 2 * j),
);
const b = new Float64Array(n).map((_, i) => 1 + (i % 7));

const TASKS: Record<string, () => SparseMatrix<'real'> | Float64Array> = {
  add: () => K.add(M, 0.5),
  'add, one pattern': () => M.add(M, 0.5),
  transpose: () => K.transpose(),
  matmul: () => K.matmul(M),
  MatrixBuilder: () => build(entries),
  fromTriplets: () => SparseMatrix.fromTriplets(entries),
  'lsmr, 1 step': () => lsmr(tall, b, { rtol: 0, maxIterations: 1, threads: 1 }).x,
  lsmr: () => lsmr(tall, b, { rtol: 0, maxIterations: LSMR_STEPS, threads: 1 }).x,
};

/** NumPy asks Linux for huge pages, which JavaScript cannot. A second SciPy runs without them. */
function startPeer(hugePages: '0' | '1') {
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  const script = join(import.meta.dirname, 'toolkit/peer.py');
  const { stdin, stdout } = spawn('python3', ['-B', script, String(SIDE), String(LSMR_STEPS)], {
    env: { ...env, OPENBLAS_NUM_THREADS: '1', NUMPY_MADVISE_HUGEPAGE: hugePages },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const replies = createInterface(stdout)[Symbol.asyncIterator]();
  const time = async (task: string): Promise<{ milliseconds: number; norm: number }> => {
    stdin.write(`${task}\n`);
    const { done, value } = await replies.next();
    if (done) throw new Error('The benchmark needs python3 with SciPy.');
    return JSON.parse(value);
  };
  return { time, end: () => stdin.end() };
}

function timed<Result>(run: () => Result): [Result, number] {
  const start = performance.now();
  return [run(), performance.now() - start];
}

const peers = [startPeer('1'), startPeer('0')];
const isWanted = (task: string) => process.argv.length === 2 || process.argv.includes(task);
console.log(row('', 'ours ms', 'SciPy ms', 'speed', 'no huge', 'speed', 'fill ms'));
for (const [task, run] of Object.entries(TASKS).filter(([name]) => isWanted(name))) {
  const samples: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [usual, plain] = [await peers[0].time(task), await peers[1].time(task)];
    const [result, milliseconds] = timed(run);
    const isVector = result instanceof Float64Array;
    // What it takes merely to write a new array of the result's size.
    const [, fill] = timed(() => new Uint8Array(isVector ? result.byteLength : 12 * result.nnz + 4 * n).fill(1));
    samples.push([milliseconds, usual.milliseconds, plain.milliseconds, fill]);
    if (round > 0) continue;
    const norm = Math.sqrt((isVector ? result : result.multiply(b)).reduce((sum, entry) => sum + entry * entry, 0));
    if (!(Math.abs(norm / usual.norm - 1) < 1e-8)) throw new Error(`The results of ${task} differ.`);
  }
  const [own, usual, plain, fill] = [0, 1, 2, 3].map((side) => median(samples.map((sample) => sample[side])));
  const beside = (other: number) => [other.toFixed(0), (other / own).toFixed(2)];
  console.log(row(task, own.toFixed(0), ...beside(usual), ...beside(plain), fill.toFixed(0)));
}
for (const peer of peers) peer.end();
if (isWanted('deflation')) compareDeflation();
