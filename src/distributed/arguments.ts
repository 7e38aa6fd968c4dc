/** Checks of the arguments that are spread over the ranks, or that must be the same on all. Each is collective. */
import { invalid, KrylovError } from '../errors.js';
import { checkDefinite, MAX_PROVED_ORDER, notHermitian, notPositive } from '../orthogonal/definite.js';
import { asWeight, type CheckedWeight, checkWeight } from '../orthogonal/weight.js';
import { broadcast } from '../space/mpi/collectives.js';
import type { Layout } from '../space/mpi/layout.js';
import type { Ranks } from '../space/mpi/ranks.js';
import type { RowBlock } from '../space/mpi/row-block.js';
import type { OperatorFunction } from '../space/operator.js';
import { positionOf } from '../sparse/csr.js';
import { adoptCsr } from '../sparse/sparse-matrix.js';
import { hasParts, isArrayLike, realPart } from '../sparse/vector.js';
import { blockOf, DistributedMatrix } from './matrix/distributed-matrix.js';
import { wholeOnFirstRank } from './matrix/subdomain.js';
import { findAsymmetry } from './matrix/symmetry.js';

/** These may be given on some ranks only, or with different values. */
const OWN_OPTIONS = ['x0', 'timeLimit', 'onIteration', 'threads'];

/** Ranks with different options would take different branches, and wait for each other for ever. */
export function checkSameOptions(ranks: Ranks, options: object): void {
  const shared = Object.entries(options).filter(([name, value]) => value !== undefined && !OWN_OPTIONS.includes(name));
  const own = ranks.agreed(() => new Map(shared.map(([name, value]) => [name, outlineOf(value)])));
  const first = broadcast(ranks, () => own);
  ranks.agreed(() => {
    const name = [...own.keys(), ...first.keys()].find((key) => own.get(key) !== first.get(key));
    if (name === undefined) return;
    const [here, there] = [own, first].map((outlines) => outlines.get(name) ?? 'not given');
    throw new KrylovError(`${name} must be the same on all ranks, but is ${here} here and ${there} on rank 0.`);
  });
}

/** All of a value but the entries of its vectors, which are each rank's own. */
function outlineOf(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof DistributedMatrix) return `a matrix with ${value.nnz} entries`;
  if (Array.isArray(value) && typeof value[0] === 'object') return `${value.length} vectors`;
  if (isArrayLike(value) || hasParts(value)) return 'a vector';
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return `{ ${entries
    .map(([key, entry]) => `${key}: ${outlineOf(entry)}`)
    .sort()
    .join(', ')} }`;
}

export function checkDistributedOperator(ranks: Ranks, input: unknown): RowBlock | OperatorFunction {
  ranks.agreed(() => {
    if (input instanceof DistributedMatrix || typeof input === 'function') return;
    throw invalid('A', 'a function, or a matrix from DistributedMatrix.fromRows', input);
  });
  checkSameOptions(ranks, { A: input });
  return input instanceof DistributedMatrix ? blockOf(input) : (input as OperatorFunction);
}

/** As `checkWeight`. A matrix comes back as a `RowBlock`. */
export function checkDistributedWeight(input: unknown, layout: Layout): CheckedWeight {
  if (input instanceof DistributedMatrix) return checkWeightMatrix(blockOf(input), layout);
  return layout.ranks.agreed(() => {
    if (input !== undefined && 'rows' in asWeight(input)) {
      throw new KrylovError('A weight that is a matrix must come from DistributedMatrix.fromRows.');
    }
    return checkWeight(input, layout.length);
  });
}

export function checkSameRows(name: string, { rowLayout }: RowBlock, layout: Layout): void {
  if (rowLayout.equals(layout)) return;
  const rank = layout.lengths.findIndex((length, r) => length !== rowLayout.lengths[r]);
  throw new KrylovError(
    `${name} must have ${layout.lengths[rank]} rows on rank ${rank}, but has ${rowLayout.lengths[rank]} there.`,
  );
}

function checkWeightMatrix(M: RowBlock, layout: Layout): RowBlock {
  const { ranks, dimension, first } = layout;
  checkSameRows('weight', M, layout);
  const entry = findAsymmetry(M);
  if (entry) throw notHermitian(entry, M.isComplex);
  ranks.agreed(() => {
    for (let i = 0; i < M.rows; i++) {
      const diagonal = realPart(M.values)[positionOf(M, i, M.halo.below + i)] ?? 0;
      if (diagonal <= 0) throw notPositive(first + i, diagonal);
    }
  });
  if (dimension <= MAX_PROVED_ORDER) {
    const { matrix } = wholeOnFirstRank(M);
    ranks.agreed(() => ranks.rank === 0 && checkDefinite(adoptCsr(matrix)));
  }
  return M;
}
