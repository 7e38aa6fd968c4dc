/** Algebraic multigrid as a splitting: P⁻¹ is one cycle. */
import { invalidOption, KrylovError } from '../errors.js';
import { FIXED_NANOSECONDS, multiplicationsOfCycle, predictMultigrid } from '../multigrid/cost.js';
import { buildHierarchy, type Hierarchy } from '../multigrid/hierarchy.js';
import { unpackCycle } from '../multigrid/portable-cycle.js';
import { prepareResidentCycle } from '../multigrid/resident-cycle.js';
import type { Aggregates } from '../multigrid/setup/aggregation.js';
import { findBlockSize } from '../multigrid/setup/block-size.js';
import type { ResidentStage } from '../space/stage.js';
import type { Csr } from '../sparse/csr.js';
import { checkVector, lengthOf, mapParts, type Vector } from '../sparse/vector.js';
import { type Setting, type SetUpContext, type SplittingDefinition, StagedPreconditioner } from './preconditioner.js';
import type { SplittingSettings } from './splitting.js';

/** The work of set-up grows with the cube of either number. */
const MAX_WIDTH = 64;

const BLOCK_SIZE: Setting = {
  key: 'blockSize',
  check(name, value) {
    if (typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= MAX_WIDTH) return value;
    throw invalidOption(name, `a whole number from 1 to ${MAX_WIDTH}`, value);
  },
};

const NEAR_NULL_SPACE: Setting = {
  key: 'nearNullSpace',
  check(name, value) {
    if (ArrayBuffer.isView(value) || (Array.isArray(value) && typeof value[0] === 'number')) {
      throw new KrylovError(
        ({ option }) => `${option(name)} must be an array of vectors, such as [v] for one, but got a single vector.`,
      );
    }
    if (!Array.isArray(value)) throw invalidOption(name, 'an array of vectors, such as [v] for one', value);
    if (value.length === 0 || value.length > MAX_WIDTH) {
      throw new KrylovError(
        ({ option }) =>
          `${option(name)} must hold 1 to ${MAX_WIDTH} vectors, each with an entry for every unknown, ` +
          `but it holds ${value.length}.`,
      );
    }
    return Array.from(value, (vector, k) => mapParts(checkVector(`${name}[${k}]`, vector), (part) => part.slice()));
  },
};

export class Multigrid extends StagedPreconditioner {
  readonly hierarchy: Hierarchy;

  constructor(A: Csr, given: SplittingSettings, context: SetUpContext, earlier?: readonly Aggregates[]) {
    const { heap, checkpoint, isKnownHermitian } = context;
    const { blockSize = findBlockSize(A) } = given;
    const nearNullSpace = given.nearNullSpace as readonly Vector[] | undefined;
    checkSizes(A.rows, blockSize, nearNullSpace);
    heap.expectWork(predictMultigrid(A).setUp - FIXED_NANOSECONDS);
    const options = { blockSize, nearNullSpace, isKnownHermitian, earlier };
    const hierarchy = heap.watched('multigrid', checkpoint, () => buildHierarchy(A, heap, options));
    const cycle: ResidentStage = {
      kind: 'resident',
      heap,
      multiplications: multiplicationsOfCycle(hierarchy),
      prepare: (field) => prepareResidentCycle(hierarchy, field),
      unpack: () => unpackCycle(hierarchy),
    };
    const aggregates = hierarchy.levels.flatMap(({ transfer }) => transfer?.aggregates ?? []);
    const settings = blockSize > 1 ? { ...given, blockSize } : given;
    super(settings, [cycle], (next, later) => new Multigrid(next, given, later, aggregates));
    this.hierarchy = hierarchy;
  }
}

export function checkSizes(order: number, blockSize: number, nearNullSpace: readonly Vector[] = []): void {
  if (order % blockSize !== 0) {
    throw new KrylovError(
      ({ option }) =>
        `${option('blockSize')} is ${blockSize}, which does not divide the order of A, ${order}. ` +
        'Every node must have all its unknowns; hold the fixed ones by their rows instead of removing them.',
    );
  }
  const wrong = nearNullSpace.findIndex((vector) => lengthOf(vector) !== order);
  if (wrong < 0) return;
  throw new KrylovError(
    ({ option }) =>
      `Vector ${wrong + 1} (counting from 1) of ${option('nearNullSpace')} has ${lengthOf(nearNullSpace[wrong])} ` +
      `entries, but A has ${order} rows.`,
  );
}

export const amg: SplittingDefinition = {
  settings: [BLOCK_SIZE, NEAR_NULL_SPACE],
  isDefinite: true,
  setUp: (A, settings, context) => new Multigrid(A, settings, context),
};
