/**
 * Keeps the ranks in step when one of them fails.
 *
 * A *vote* is an all-reduce of a fixed length, so that any vote matches any other. Every collective operation of a
 * set-up starts with one, and every stretch of local work that may fail ends with one. A rank that has failed therefore
 * need not know what the others do next: it votes, they learn of the fault in their next vote, and all throw alike.
 * Inner products and halo exchanges take no vote, so nothing that may fail comes directly before them.
 */
import { writeSync } from 'node:fs';
import { OutOfTime } from '../../checkpoint.js';
import { KrylovError } from '../../errors.js';
import type { Communicator } from './communicator.js';
import { packFault, type Thrown, unpackFault } from './fault.js';

/** The exit status for a fault of the program itself. */
const FAULT_STATUS = 3;

/** What a vote tells every rank. A rank is Infinity where there is none. */
interface Tally {
  readonly largestValue: number;
  readonly leastDepth: number;
  readonly hasOneTopic: boolean;
  readonly firstFailedRank: number;
  readonly haveAllFailed: boolean;
  readonly firstExitedRank: number;
}

export class Ranks {
  readonly rank: number;
  readonly size: number;
  /** Whether a rank has exited, so that no collective operation can succeed again. */
  hasLostRank = false;
  /** The number of guards that are open. */
  private depth = 0;
  /** The error that all ranks are throwing. To catch it before it has left the guard at `depth` does not end it. */
  private unwinding: (Thrown & { readonly depth: number }) | null = null;
  /** The last error that a vote passed on. */
  private passedOn: Thrown | null = null;
  private readonly ballot = new Float64Array(7);
  private readonly maxima = new Float64Array(7);

  constructor(readonly communicator: Communicator) {
    this.rank = communicator.rank;
    this.size = communicator.size;
  }

  /** The largest of the ranks' values, with NaN counted as Infinity. `topic` must be the same on all. */
  vote(value = 0, topic = ''): number {
    return this.cast(Number.isNaN(value) ? Infinity : value, topic, null);
  }

  some(holds: boolean): boolean {
    return this.vote(Number(holds)) > 0;
  }

  /** Runs `work`, which may call users' functions and must end with a vote. What it throws on one rank, all throw. */
  guarded<Result>(work: () => Result): Result {
    this.depth++;
    try {
      return work();
    } catch (error) {
      this.cast(0, '', { error });
      throw error;
    } finally {
      if (this.unwinding?.depth === this.depth) this.unwinding = null;
      this.depth--;
    }
  }

  /** As `guarded`, with the vote at the end supplied. */
  agreed<Result>(work: () => Result): Result {
    return this.guarded(() => {
      const result = work();
      this.vote();
      return result;
    });
  }

  /**
   * Runs the public function `name`. An error that is neither expected nor passed on by a vote may have come just before
   * an operation that takes none. The whole job is then ended, since the other ranks would wait for ever.
   */
  collective<Result>(name: string, work: () => Result): Result {
    return this.agreed(() => {
      this.vote(0, name);
      try {
        return work();
      } catch (error) {
        const isExpected = error instanceof KrylovError || error instanceof OutOfTime;
        if (this.size > 1 && !isExpected && !(this.passedOn && Object.is(error, this.passedOn.error)))
          this.abort(error);
        throw error;
      }
    });
  }

  /** The last vote of a process. Ranks that go on to another call then get an error, and do not wait. */
  announceExit(): void {
    if (!this.hasLostRank) this.count(0, '', false, true);
  }

  private cast(value: number, topic: string, own: Thrown | null): number {
    if (this.unwinding) throw this.unwinding.error;
    const tally = this.count(value, topic, own !== null, false);
    const fault = this.faultIn(tally, own);
    if (!fault) return tally.largestValue;
    this.hasLostRank = tally.firstExitedRank < Infinity;
    this.passedOn = fault;
    this.unwinding = { ...fault, depth: this.hasLostRank ? -1 : tally.leastDepth };
    throw fault.error;
  }

  private count(value: number, topic: string, hasFailed: boolean, hasExited: boolean): Tally {
    const { ballot, maxima, rank } = this;
    const hash = hashOf(topic);
    // The maximum of negated numbers gives the least.
    const [failed, exited] = [hasFailed ? -rank : -Infinity, hasExited ? -rank : -Infinity];
    ballot.set([value, -this.depth, hash, -hash, failed, Number(!hasFailed), exited]);
    this.communicator.reduce('MAX', ballot, maxima);
    return {
      largestValue: maxima[0],
      leastDepth: -maxima[1],
      hasOneTopic: maxima[2] === -maxima[3],
      firstFailedRank: Math.abs(maxima[4]),
      haveAllFailed: maxima[5] === 0,
      firstExitedRank: Math.abs(maxima[6]),
    };
  }

  private faultIn(tally: Tally, own: Thrown | null): Thrown | null {
    const { firstExitedRank, firstFailedRank: first } = tally;
    if (firstExitedRank < Infinity) {
      return { error: new KrylovError(`Rank ${firstExitedRank} has exited, but every rank must make this call.`) };
    }
    if (first < Infinity) {
      const bytes = this.communicator.broadcast(own && first === this.rank ? packFault(own.error) : null, first);
      return { error: unpackFault(bytes, tally.haveAllFailed ? '' : `On rank ${first}: `, own) };
    }
    if (tally.hasOneTopic) return null;
    const rule = 'Each must call the same functions of krylov-ts/mpi in the same order, inside callbacks too.';
    return { error: new KrylovError(`The ranks have made different calls. ${rule}`) };
  }

  private abort(error: unknown): void {
    writeSync(2, `Rank ${this.rank} cannot go on, so the job ends: ${error instanceof Error ? error.stack : error}\n`);
    const { mpi } = this.communicator;
    mpi.Abort(mpi.COMM_WORLD, FAULT_STATUS);
  }
}

function hashOf(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash, 31) + text.charCodeAt(i);
  return hash;
}
