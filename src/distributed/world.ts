import { invalid } from '../errors.js';
import { sum } from '../space/mpi/collectives.js';
import { allRanks } from '../space/mpi/start.js';

/** The processes of an MPI job. */
export interface World {
  /** The number of this process, from 0. */
  readonly rank: number;
  /** The number of processes. */
  readonly size: number;
  /** The sum of the values of all ranks, each of which must call it. */
  sum(value: number): number;
  /** The largest of the values of all ranks, each of which must call it. */
  max(value: number): number;
  /** The all-reduces that this rank has joined so far, and the other messages and bytes that it has sent. */
  traffic(): { reductions: number; messages: number; bytes: number };
}

/** Starts MPI on first use. It ends when the process exits. With no `mpirun`, there is one rank. */
export function world(): World {
  const ranks = allRanks();
  const reduction = (name: string, reduce: (value: number) => number) => (value: number) =>
    ranks.collective(name, () => {
      if (typeof value !== 'number') throw invalid(`The argument of ${name}`, 'a number', value);
      return reduce(value);
    });
  return {
    rank: ranks.rank,
    size: ranks.size,
    sum: reduction('sum', (value) => sum(ranks, value)),
    max: reduction('max', (value) => (ranks.some(Number.isNaN(value)) ? NaN : ranks.vote(value))),
    traffic: () => ({ ...ranks.communicator.traffic }),
  };
}
