/**
 * MPICH spins while it waits. With more ranks than cores, as on a laptop, every message would then take a whole time
 * slice, a thousand times too long. Open MPI notices that case and gives the core up; this does the same for MPICH.
 */
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { LibraryHandle } from 'koffi';
import type { Binding } from './binding.js';

/** Collective, since a blocking call does not match a nonblocking one. */
export function yieldingIfCrowded(mpi: Binding, library: LibraryHandle): Binding {
  const [own, any] = [Float64Array.of(Number(isCrowded())), new Float64Array(1)];
  mpi.Allreduce(own, any, 1, mpi.DOUBLE, mpi.MAX, mpi.COMM_WORLD);
  if (any[0] === 0) return mpi;
  const yieldCore = library.func('sched_yield', 'int', []);
  const [request, isDone] = [mpi.handles(1), new Int32Array(1)];
  const Waitall: Binding['Waitall'] = (count, requests, statuses) => {
    for (;;) {
      mpi.Testall(count, requests, isDone, statuses);
      if (isDone[0]) return;
      yieldCore();
    }
  };
  const waited =
    (start: Binding['Iallreduce']) =>
    (...parameters: unknown[]) => {
      start(...parameters, request);
      Waitall(1, request, mpi.STATUSES_IGNORE);
    };
  return {
    ...mpi,
    Waitall,
    Allreduce: waited(mpi.Iallreduce),
    Alltoall: waited(mpi.Ialltoall),
    Bcast: waited(mpi.Ibcast),
  };
}

/** The launcher of MPICH says how many ranks it has started on this machine. */
function isCrowded(): boolean {
  return Number(process.env.MPI_LOCALNRANKS) > coresOfLauncher();
}

/** This rank itself may be bound to one of them. */
function coresOfLauncher(): number {
  try {
    const mask = /^Cpus_allowed:\s*(.*)$/m.exec(readFileSync(`/proc/${process.ppid}/status`, 'utf8'))?.[1] ?? '';
    return BigInt(`0x${mask.replaceAll(',', '')}`)
      .toString(2)
      .replaceAll('0', '').length;
  } catch {
    return availableParallelism();
  }
}
