/** The tentative prolongator, which represents the candidates exactly on each aggregate. */
import { allocateBlock, type Block } from '../../sparse/algebra/heap-matrix.js';
import { zeros } from '../../sparse/algebra/row-builder.js';
import { runRows, writeJob } from '../../sparse/algebra/row-tasks.js';
import { uploadIndices } from '../../sparse/transfer.js';
import { type Aggregates, inRanges } from './aggregation.js';
import { SET_UP_KERNELS } from './kernels.js';
import { type Level, workOn } from './level.js';

export interface Tentative {
  /** The address of a `Tentative` of assembly/tentative.ts. */
  readonly job: number;
  readonly columns: number;
  /** The next level, but for its matrix. */
  readonly coarse: Omit<Level, 'A'>;
}

/** The level's own candidates are overwritten. */
export function tentativeProlongator(level: Level, masked: Block, { count, aggregateOf }: Aggregates): Tentative {
  const { A, width, nodes } = level;
  const { heap, rows, scalarBytes } = A;
  const [heads, next] = [heap.allocate(4 * count), heap.allocate(4 * nodes)];
  heap.words.fill(-1, heads / 4, heads / 4 + count);
  heap.scoped(() => {
    const [address, { linkMembers }] = [uploadIndices(heap, aggregateOf), heap.kernels(SET_UP_KERNELS)];
    inRanges(heap, nodes, (first, end) => linkMembers(address, heads, next, first, end));
  });
  const Q = level.candidates;
  heap.doubles.fill(0, Q.address / 8, (Q.address + Q.bytes) / 8);
  const [R, coarseStarts] = [zeros(heap, count * width * width * scalarBytes), allocateBlock(heap, 4 * (count + 1))];
  const members = { heads, next, nodeStarts: level.nodeStarts ?? 0 };
  const fields = { ...members, width, candidates: masked, Q, R, coarseStarts, firstColumns: zeros(heap, 4 * rows) };
  const run = (name: 'factorCandidates' | 'numberCoarse', results = {}) =>
    heap.scoped(() => {
      const scratch = { lists: heap.allocate(4 * rows * heap.threads), unknowns: rows };
      const work = { ...workOn(A, name, 8 * rows * width * width), rows: count };
      runRows(heap, work, { ...fields, ...scratch, amplification: level.amplification ?? 0, ...results });
    });
  run('factorCandidates');
  const starts = heap.words.subarray(coarseStarts.address / 4, coarseStarts.address / 4 + count + 1);
  starts[0] = 0;
  for (let c = 0; c < count; c++) starts[c + 1] += starts[c];
  const columns = starts[count];
  const amplification = allocateBlock(heap, 8 * columns);
  const candidates = allocateBlock(heap, columns * width * scalarBytes);
  run('numberCoarse', { coarseAmplification: amplification, coarseCandidates: candidates });
  const coarseNodes = width === 1 ? { nodes: columns, nodeStarts: null } : { nodes: count, nodeStarts: coarseStarts };
  const job = writeJob(heap, { rows: count, rowsPerTask: count, isComplex: A.isComplex, ...fields });
  return { job, columns, coarse: { candidates, width, amplification, ...coarseNodes } };
}
