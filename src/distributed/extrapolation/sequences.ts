/** MPE and RRE of vectors that are spread over the ranks. */
import { checkOptions } from '../../arguments.js';
import { KrylovError } from '../../errors.js';
import { checkSequence, tooFewIterates } from '../../extrapolation/sequence.js';
import type { Extrapolation, MissingExtrapolation } from '../../extrapolation/types.js';
import { Workspace } from '../../extrapolation/workspace.js';
import { DistributedSpace } from '../../space/mpi/distributed-space.js';
import { Layout } from '../../space/mpi/layout.js';
import type { Ranks } from '../../space/mpi/ranks.js';
import { allRanks } from '../../space/mpi/start.js';
import { commonField } from '../../space/operator.js';
import { type Double, type DoubleVector, heapRequestFor } from '../../space/simd/lifetime.js';
import { checkVector, type Field, lengthOf, type Vector, type VectorInput } from '../../sparse/vector.js';
import { Kept } from '../../wasm/heap/lifetime.js';
import { checkDistributedWeight, checkSameOptions } from '../arguments.js';
import { commonFieldOf } from '../matrix/field.js';
import type { Extrapolate, ExtrapolationOptions } from '../types.js';

type DoubleWorkspace = Workspace<Double, DoubleVector>;

interface Storage {
  readonly length: number;
  readonly field: Field;
  readonly kept: Kept<DoubleWorkspace>;
}

/** For vectors like `iterates`, of which there is at least one. */
function storageFor(ranks: Ranks, iterates: readonly Vector[], givenWeight: unknown): Storage {
  const layout = Layout.ofLength(ranks, lengthOf(iterates[0]));
  checkSameOptions(ranks, { weight: givenWeight });
  const weight = checkDistributedWeight(givenWeight, layout);
  const field = commonField(weight) === 'complex' ? 'complex' : commonFieldOf(ranks, ...iterates);
  const request = heapRequestFor({ dimension: layout.length, field });
  const kept = new Kept(request, (heap) => new Workspace(new DistributedSpace(layout, field, heap), weight));
  return { length: layout.length, field, kept };
}

/** Getting the heap back may fail on one rank, so a vote comes before the work. */
function inStorage<Result>(ranks: Ranks, { kept }: Storage, work: (workspace: DoubleWorkspace) => Result): Result {
  return kept.use((workspace) => {
    ranks.vote();
    return work(workspace);
  });
}

function extrapolate(name: 'mpe' | 'rre', input: unknown, options: { weight?: unknown } = {}) {
  const ranks = allRanks();
  return ranks.collective(name, () => {
    const sequence = ranks.agreed(() => {
      checkOptions(name, options, ['weight']);
      return checkSequence(input);
    });
    checkSameOptions(ranks, { 'The number of iterates': sequence.length });
    const storage = storageFor(ranks, sequence, options.weight);
    try {
      return inStorage(ranks, storage, (workspace) => {
        for (const x of sequence) if (!workspace.differences.isDependent) workspace.push(x);
        return workspace[name]();
      });
    } finally {
      storage.kept.discard();
    }
  });
}

/** Minimal polynomial extrapolation, from each rank's parts of the iterates. The result may not exist. */
export const mpe = ((sequence: unknown, options?: object) =>
  extrapolate('mpe', sequence, options)) as Extrapolate<MissingExtrapolation>;

/** Reduced rank extrapolation, from each rank's parts of the iterates. */
export const rre = ((sequence: unknown, options?: object) => extrapolate('rre', sequence, options)) as Extrapolate;

/** MPE and RRE for a loop that you own. Every rank must make each call, with its part of the iterate. */
export class Extrapolator<F extends Field = 'real'> {
  readonly #ranks = allRanks();
  readonly #weight: unknown;
  #storage?: Storage;
  #count = 0;

  constructor(options: ExtrapolationOptions<F> = {}) {
    this.#ranks.collective('Extrapolator', () => checkOptions('Extrapolator', options, ['weight']));
    this.#weight = options.weight;
  }

  /** Adds the next iterate. The first one fixes the lengths and, with the weight, the field. A push that throws adds nothing. */
  push(x: VectorInput<F>): void {
    const ranks = this.#ranks;
    ranks.collective('push', () => {
      const vector = ranks.agreed(() => checkVector('x', x, this.#storage?.length));
      const storage = this.#storage ?? storageFor(ranks, [vector], this.#weight);
      if (commonFieldOf(ranks, vector) === 'complex' && storage.field === 'real') {
        throw new KrylovError('x is complex, but the first iterate was real. Push the first one as { re, im } too.');
      }
      inStorage(ranks, storage, (workspace) => workspace.push(vector));
      this.#storage = storage;
      this.#count++;
    });
  }

  /** s_k by minimal polynomial extrapolation, from the k + 2 iterates so far. It may not exist. */
  mpe(): Extrapolation<F> | MissingExtrapolation {
    return this.#limit('mpe') as Extrapolation<F> | MissingExtrapolation;
  }

  /** s_k by reduced rank extrapolation, from the k + 2 iterates so far. */
  rre(): Extrapolation<F> {
    return this.#limit('rre') as Extrapolation<F>;
  }

  /** Forgets the iterates. */
  reset(): void {
    this.#ranks.collective('reset', () => {
      this.#storage?.kept.discard();
      this.#storage = undefined;
      this.#count = 0;
    });
  }

  #limit(name: 'mpe' | 'rre'): Extrapolation | MissingExtrapolation {
    return this.#ranks.collective(`Extrapolator.${name}`, () => {
      if (!this.#storage || this.#count < 2) throw tooFewIterates(this.#count);
      return inStorage(this.#ranks, this.#storage, (workspace) => workspace[name]());
    });
  }
}
