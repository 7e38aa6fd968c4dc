/**
 * The smoothed prolongator across the ranks, from the serial kernels. No aggregate spans two ranks, but smoothing does.
 *
 * Each rank makes every ghost an aggregate of its own, which gives it a local tentative T̃ and P̃ = (I - ω F) T̃.
 * The columns of T̃ are orthonormal and span those of the true T, so the true prolongator is P̃ (T̃* T).
 */
import { type Aggregates, aggregate } from '../../multigrid/setup/aggregation.js';
import type { Level } from '../../multigrid/setup/level.js';
import { dampingOf, filterOf, prolongatorOf } from '../../multigrid/setup/prolongator.js';
import { allocateScales, scaleCoarse, scaleFinest, surveyFinest } from '../../multigrid/setup/scaling.js';
import { flagStrongEntries, isScalar, strengthOf } from '../../multigrid/setup/strength.js';
import { type Tentative, tentativeProlongator } from '../../multigrid/setup/tentative.js';
import { sums } from '../../space/mpi/collectives.js';
import { Layout } from '../../space/mpi/layout.js';
import { sliceRows } from '../../space/mpi/rows.js';
import { allocateBlock } from '../../sparse/algebra/heap-matrix.js';
import type { Csr } from '../../sparse/csr.js';
import { realPart, type Vector } from '../../sparse/vector.js';
import type { Heap } from '../../wasm/heap/heap.js';
import { sortedCsr } from './algebra.js';
import type { DistributedLevel, Unknowns } from './level.js';
import { loadSideBySide, storeSideBySide, uploadLevel } from './local-level.js';

export interface LocalProlongator {
  /** diag(left) A diag(right) has a unit diagonal. `left` is for the own rows, and `right` for the ghosts too. */
  readonly left: Vector;
  readonly right: Float64Array;
  /** T̃, and the own rows of P̃, for that scaled matrix. Their first columns are this rank's coarse unknowns. */
  readonly tentative: Csr;
  readonly smoothed: Csr;
  readonly coarseLayout: Layout;
  readonly coarse: Unknowns;
}

/** The finest level is first divided by `unit`, a power of two. It leaves nothing in the heap. Collective. */
export function localProlongator(heap: Heap, distributed: DistributedLevel, unit: number): LocalProlongator {
  const { halo, isComplex, rows } = distributed.A;
  const { ranks } = halo.layout;
  const [start, end] = [halo.below, halo.below + rows];
  return heap.scoped(() => {
    const level = uploadLevel(heap, distributed);
    const { A, width } = level;
    const scales = scale(level, unit);
    const masked = allocateBlock(heap, level.candidates.bytes);
    // A ghost row is dominated by its diagonal, so its candidates are masked, and no aggregate takes it in.
    const graph = strengthOf(level, masked);
    const own = aggregate(graph);
    const ownMasked = loadSideBySide(heap, masked, { width, isComplex }, start, end);
    storeSideBySide(
      heap,
      ownMasked.map((vector) => halo.extend(vector)),
      masked,
    );
    if (isScalar(level)) flagStrongEntries(graph);

    const { aggregates, ownCount } = withLoneNodes(own, distributed);
    const tentative = tentativeProlongator(level, masked, aggregates);
    const filter = filterOf(level, tentative, isScalar(level) ? graph.flags : null);
    const ownOmega = ownCount > 0 ? dampingOf(level, filter, ownCount) : 0;
    const [weighted, count] = sums(ranks, [ownOmega * ownCount, ownCount]);
    const download = (omega: number) =>
      heap.scoped(() => sortedCsr(prolongatorOf(level, filter, tentative.columns, omega)));
    const T = download(0);
    const columns = columnsUsedBy(sliceRows(T, start, end));
    return {
      left: loadSideBySide(heap, scales.left, { width: 1, isComplex }, start, end)[0],
      right: realPart(loadSideBySide(heap, scales.right, { width: 1, isComplex: false }, 0, A.rows)[0]),
      tentative: T,
      smoothed: sliceRows(download(weighted / count || 0), start, end),
      coarseLayout: Layout.ofLength(ranks, columns),
      coarse: coarseUnknowns(level, tentative, ownCount, columns),
    };
  });
}

function scale(level: Level, unit: number) {
  if (level.amplification) return scaleCoarse(level);
  const scales = allocateScales(level.A.heap, level.A.rows, level.A.isComplex);
  scaleFinest(level, scales, { ...surveyFinest(level.A, scales), smallest: unit, largest: unit }, null);
  return scales;
}

/**
 * Adds an aggregate for each own node that has none and borders on a ghost, since its neighbours may all be ghosts.
 * Those of the ghosts come last.
 */
function withLoneNodes(
  { count, aggregateOf, fingerprint }: Aggregates,
  { A, nodeSizes }: DistributedLevel,
): { aggregates: Aggregates; ownCount: number } {
  const { rowPointers, columnIndices, halo } = A;
  const [start, end] = [halo.below, aggregateOf.length - (halo.ghosts.length - halo.below)];
  let next = count;
  for (let node = start, row = 0; node < end; row += nodeSizes ? nodeSizes[node - start] : 1, node++) {
    if (aggregateOf[node] >= 0 || rowPointers[row] === rowPointers[row + 1]) continue;
    const [first, last] = [columnIndices[rowPointers[row]], columnIndices[rowPointers[row + 1] - 1]];
    if (first < start || last >= start + A.rows) aggregateOf[node] = next++;
  }
  const ownCount = next;
  for (let node = 0; node < start; node++) aggregateOf[node] = next++;
  for (let node = end; node < aggregateOf.length; node++) aggregateOf[node] = next++;
  return { aggregates: { count: next, aggregateOf, fingerprint }, ownCount };
}

function columnsUsedBy({ columnIndices }: Csr): number {
  return columnIndices.reduce((columns, column) => Math.max(columns, column + 1), 0);
}

function coarseUnknowns({ A, width }: Level, { coarse }: Tentative, nodes: number, columns: number): Unknowns {
  const { heap, isComplex } = A;
  const { nodeStarts, amplification } = coarse;
  const starts = nodeStarts && heap.words.subarray(nodeStarts.address / 4, nodeStarts.address / 4 + nodes + 1);
  const sizes = starts?.slice(1).map((end, node) => end - starts[node]);
  const start = (amplification?.address ?? 0) / 8;
  return {
    candidates: loadSideBySide(heap, coarse.candidates, { width, isComplex }, 0, columns),
    nodeSizes: sizes?.filter((size) => size > 0) ?? null,
    amplification: heap.doubles.slice(start, start + columns),
  };
}
