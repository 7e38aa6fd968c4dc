/** The kernels' side of `buildRows`: each task appends its rows to the buffer of the thread that runs it. */
import { PIECE_BYTES, WRITER_BYTES } from '../layout';
import { Accumulator } from './accumulator';
import { get, Matrix, RowJob, set } from './matrix';

/** What one thread writes with. */
@unmanaged
export class RowWriter extends Accumulator {
  indices: usize;
  values: usize;
  capacity: u32;
  used: u32;
  /** Set once a row did not fit. The thread then leaves its tasks to the next round. */
  isFull: u32;

  hasRoom(count: u32): bool {
    if (count > this.capacity - this.used) this.isFull = 1;
    return !this.isFull;
  }

  /** Appends the sums of the columns listed at `order`, if they fit. */
  append<T>(order: usize, count: u32): void {
    if (this.hasRoom(count)) {
      this.drain<T>(order, count, this.indices + 4 * this.used, this.values + sizeof<T>() * this.used);
      this.used += count;
    } else {
      this.drain<T>(order, count, order, this.spareValues);
    }
  }
}

/** The rows of one task. `indices` is 0 until they are complete. */
@unmanaged
class Piece {
  indices: usize;
  values: usize;
  entries: u32;
  /** The place of the first entry in the whole matrix. */
  start: u32;
}

@unmanaged
export class BuildJob extends RowJob {
  writers: usize;
  pieces: usize;
  /** For each row, where it ends within its piece. */
  ends: usize;

  writer(thread: u32): RowWriter {
    return changetype<RowWriter>(this.writers + thread * WRITER_BYTES);
  }

  piece(task: u32): Piece {
    return changetype<Piece>(this.pieces + task * PIECE_BYTES);
  }
}

/** Runs a task of a job that has the method `writeRow<T>(row, writer)`. */
export function buildTask<Job extends BuildJob>(job: Job, task: u32, thread: u32): void {
  if (job.isComplex) buildPiece<Job, v128>(job, task, job.writer(thread));
  else buildPiece<Job, f64>(job, task, job.writer(thread));
}

function buildPiece<Job extends BuildJob, T>(job: Job, task: u32, writer: RowWriter): void {
  const piece = job.piece(task);
  if (piece.indices) return;
  const start = writer.used;
  const end = job.end(task);
  for (let row = job.first(task); row < end && !writer.isFull; row++) {
    job.writeRow<T>(row, writer);
    set<u32>(job.ends, row, writer.used - start);
  }
  if (writer.isFull) return;
  piece.indices = writer.indices + 4 * start;
  piece.values = writer.values + sizeof<T>() * start;
  piece.entries = writer.used - start;
}

@unmanaged
class JoinJob extends BuildJob {
  C: Matrix;
}

/** Copies a piece to its place in C. */
export function joinPieces(job: JoinJob, task: u32, _thread: u32): void {
  const piece = job.piece(task);
  const size: u32 = job.isComplex ? 16 : 8;
  memory.copy(job.C.indices + 4 * piece.start, piece.indices, 4 * piece.entries);
  memory.copy(job.C.values + size * piece.start, piece.values, size * piece.entries);
  const pointers = job.C.pointers;
  const end = job.end(task);
  for (let row = job.first(task); row < end; row++) set<u32>(pointers, row + 1, piece.start + get<u32>(job.ends, row));
}
