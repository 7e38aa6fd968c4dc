/** MPI lasts from its first use to the end of the process. */
import { isMainThread } from 'node:worker_threads';
import { KrylovError } from '../../errors.js';
import { bind } from './binding.js';
import { Communicator } from './communicator.js';
import { launchedRanks, loadLibrary } from './library.js';
import { Ranks } from './ranks.js';
import { yieldingIfCrowded } from './yielding.js';

/** The process has other threads, but only the main one calls MPI. */
const THREAD_FUNNELED = 1;

let started: Ranks | undefined;

export function allRanks(): Ranks {
  started ??= start();
  if (started.size === 1 && launchedRanks() > 1) {
    throw new KrylovError(
      `The launcher started ${launchedRanks()} ranks, but the MPI library sees only one, so the two do not belong ` +
        'together. Set KRYLOV_MPI_LIBRARY to the library of this mpirun; under Slurm, give srun --mpi=pmix or --mpi=pmi2.',
    );
  }
  return started;
}

function start(): Ranks {
  if (!isMainThread) throw new KrylovError('MPI can be used only on the main thread, not in a worker.');
  // UCX, the transport of many MPI libraries, patches and tries out brk and mmap, which can take memory from under the
  // engine's other threads. It also claims SIGSEGV, which the engine needs. The job's own settings still win.
  process.env.UCX_MEM_EVENTS ??= 'no';
  process.env.UCX_ERROR_SIGNALS ??= '';
  const library = loadLibrary();
  const mpi = bind(library);
  const flag = new Int32Array(1);
  mpi.Initialized(flag);
  const wasRunning = flag[0] !== 0;
  if (!wasRunning) mpi.Init_thread(null, null, THREAD_FUNNELED, flag);
  const ranks = new Ranks(new Communicator(yieldingIfCrowded(mpi, library)));
  // A program that has started MPI by other means also ends it.
  if (wasRunning) return ranks;

  // After a crash the process leaves at once, and the launcher ends the others.
  let hasCrashed = false;
  process.on('uncaughtExceptionMonitor', () => {
    hasCrashed = process.listenerCount('uncaughtException') === 0;
  });
  process.on('exit', () => {
    if (hasCrashed && ranks.size > 1) return;
    ranks.announceExit();
    mpi.Finalize();
  });
  return ranks;
}
