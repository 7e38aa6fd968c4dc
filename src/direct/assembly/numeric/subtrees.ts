/** Whole subtrees as tasks. One that runs out of room or fails is undone, and the calling thread does it again. */
import { array, record, Slice } from '../../../ordering/assembly/memory';
import { FINISHED, NOT_DEFINITE } from '../../layout';
import { Factorization } from './factorization';
import { advance } from './multifrontal';
import { createTraversal, setRange, Traversal } from './traversal';

/** JavaScript writes the fields by their position: see subtrees.ts. */
@unmanaged
class SubtreeTask {
  first: i32;
  end: i32;
  factorStart: usize;
  factorLimit: usize;
  /** Where the contributions of its roots are left. */
  leftStart: usize;
  leftLimit: usize;
}

@unmanaged
class SubtreeJob {
  tasks: usize;
  /** For each thread. */
  traversals: Slice<usize>;
  stacks: usize;
  stackBytes: usize;
  /** Set once the matrix has proved indefinite. */
  isAbandoned: bool;
}

export function createSubtreeJob(factorization: Factorization, tasks: usize, threads: i32): SubtreeJob {
  const job = record<SubtreeJob>();
  job.tasks = tasks;
  job.isAbandoned = false;
  job.traversals = array<usize>(threads);
  for (let thread = 0; thread < threads; thread++) {
    job.traversals[thread] = changetype<usize>(createTraversal(factorization, 1));
  }
  return job;
}

export function setStacks(job: SubtreeJob, stacks: usize, stackBytes: usize): void {
  job.stacks = stacks;
  job.stackBytes = stackBytes;
}

export function runSubtrees(job: SubtreeJob, index: i32, thread: i32): void {
  if (job.isAbandoned) return;
  const task = changetype<SubtreeTask>(job.tasks + <usize>index * offsetof<SubtreeTask>());
  const traversal = changetype<Traversal>(job.traversals[thread]);
  const factorization = traversal.factorization;
  setRange(traversal, task.first, task.end);
  traversal.factorTop = task.factorStart;
  traversal.factorLimit = task.factorLimit;
  traversal.stackLimit = job.stacks + <usize>thread * job.stackBytes;
  traversal.stackTop = traversal.stackBase = traversal.stackLimit + job.stackBytes;
  let outcome = 0;
  while (outcome === 0) outcome = advance(traversal, Infinity);
  if (outcome === NOT_DEFINITE) job.isAbandoned = true;

  const leftBytes = traversal.stackBase - traversal.stackTop;
  const isDone = outcome === FINISHED && leftBytes <= task.leftLimit - task.leftStart;
  if (isDone) memory.copy(task.leftStart, traversal.stackTop, leftBytes);
  for (let front = task.first; front < task.end; front++) {
    if (!isDone) factorization.supernodes[front] = factorization.contributions[front] = 0;
    else if (factorization.contributions[front])
      factorization.contributions[front] += task.leftStart - traversal.stackTop;
  }
}
