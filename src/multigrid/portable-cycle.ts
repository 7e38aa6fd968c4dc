/**
 * The cycle of resident-cycle.ts, with the same numbers, as stages that any space can apply at its own precision.
 * The unknowns of each level are numbered in the order of its sweep.
 */
import { add, chain, type LinearMap, type Space } from '../space/space.js';
import type { CompositeStage, Stage } from '../space/stage.js';
import type { Csr } from '../sparse/csr.js';
import { invertPermutation } from '../sparse/permutation.js';
import { loadValues } from '../sparse/transfer.js';
import { mapParts, zeroVector } from '../sparse/vector.js';
import { coarsestStages } from './cycle/coarsest.js';
import { sweepOrder, unpack } from './cycle/unpack.js';
import type { Hierarchy } from './hierarchy.js';

type Stages = readonly (Stage | CompositeStage)[];

export function unpackCycle(hierarchy: Hierarchy): Stages {
  const { heap, rows, isComplex, scales, levels, coarsest } = hierarchy;
  const [left, right] = [zeroVector(rows, isComplex ? 'complex' : 'real'), new Float64Array(rows)];
  loadValues(heap, scales.left.address, 1, left);
  loadValues(heap, scales.right.address, 1, right);
  const orders = levels.map(({ smoother }) => sweepOrder(heap, smoother));
  if (coarsest) orders.push(Int32Array.from({ length: coarsest.order }, (_, i) => i));
  const places = orders.map(invertPermutation);
  return [
    { kind: 'multiply', diagonal: left },
    { kind: 'permute', source: orders[0] },
    ...levelStages(hierarchy, places, 0),
    { kind: 'permute', source: places[0] },
    { kind: 'multiply', diagonal: right },
  ];
}

function levelStages(hierarchy: Hierarchy, places: readonly Int32Array[], depth: number): Stages {
  const { heap, levels, coarsest } = hierarchy;
  if (depth === levels.length && coarsest) return coarsestStages(heap, coarsest);
  const { smoother, transfer, repeated } = levels[depth];
  const [own, next] = places.slice(depth);
  const minusL = unpack(heap, smoother.triangles, 'lower', own, own);
  const minusU = unpack(heap, smoother.triangles, 'upper', own, own);
  const cycle: (Stage | CompositeStage)[] = [
    { kind: 'lower', triangle: negated(minusL), diagonal: null },
    { kind: 'upper', triangle: negated(minusU), diagonal: null },
  ];
  if (transfer) {
    const R = unpack(heap, transfer.restriction, 'lower', next, own);
    const P = unpack(heap, transfer.prolongation, 'lower', own, next);
    const correction = onCoarseLevel(R, levelStages(hierarchy, places, depth + 1), P);
    cycle.splice(1, 0, identityPlus([product(minusU), correction, product(minusL)]));
  }
  return repeated ? [twice(cycle, unpack(heap, repeated, 'lower', own, own))] : cycle;
}

const product = (matrix: Csr): Stage => ({ kind: 'product', matrix });

function negated(A: Csr): Csr {
  return { ...A, values: mapParts(A.values, (part) => part.map((entry) => -entry)) };
}

/** I + F */
function identityPlus(F: Stages): CompositeStage {
  return {
    kind: 'composite',
    prepare(space) {
      const apply = chain(space, F);
      return (x, out) => {
        apply(x, out);
        add(space, out, x, out);
      };
    },
  };
}

/** P F R */
function onCoarseLevel(R: Csr, F: Stages, P: Csr): CompositeStage {
  return {
    kind: 'composite',
    prepare(space) {
      const coarse = space.withDimension(R.rows);
      const [restrict, apply, prolong] = [coarse.prepare(product(R)), chain(coarse, F), space.prepare(product(P))];
      const [b, e] = [coarse.allocate(), coarse.allocate()];
      return (x, out) => {
        restrict(x, b);
        apply(b, e);
        prolong(e, out);
      };
    },
  };
}

/** Two steps of the scheme with the inverse F, from zero: F + F (I - A F). */
function twice(F: Stages, minusA: Csr): CompositeStage {
  return {
    kind: 'composite',
    prepare<S, V>(space: Space<S, V>): LinearMap<V> {
      const [apply, multiply] = [chain(space, F), space.prepare(product(minusA))];
      const [first, residual] = [space.allocate(), space.allocate()];
      return (x, out) => {
        apply(x, first);
        multiply(first, residual);
        add(space, residual, x, residual);
        apply(residual, out);
        add(space, out, first, out);
      };
    },
  };
}
