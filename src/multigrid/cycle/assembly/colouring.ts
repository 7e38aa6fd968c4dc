/**
 * The order of a Gauss-Seidel sweep. Each row gets a turn, and rows with the same turn do not refer to each other.
 * Within a window, the turns are the colours of a greedy colouring.
 */
import { get, Matrix, RowJob, set } from '../../../sparse/algebra/assembly/matrix';
import { SCRATCH_BYTES, WINDOW } from '../layout';

@unmanaged
class Colouring extends RowJob {
  A: Matrix;
  turns: usize;
  /** For each chunk: the set of those that it refers to, and later its first turn. */
  chunks: usize;
  scratch: usize;
}

/** Counts the turns from the start of the chunk, whose length is a power of two. */
export function colourRows(job: Colouring, chunk: u32, thread: u32): void {
  const first = job.first(chunk);
  const end = job.end(chunk);
  let neighbours: u64 = 0;
  for (let row = first; row < end; row += WINDOW) {
    neighbours |= colourWindow(job, row, min(row + WINDOW, end), row - first, job.scratch + SCRATCH_BYTES * thread);
  }
  set<u64>(job.chunks, chunk, neighbours);
}

/** For each row, `sets` holds the colours that earlier rows forbid it, and then its own. */
function colourWindow(job: Colouring, first: u32, last: u32, turn: u32, sets: usize): u64 {
  const A = job.A;
  const indices = A.indices;
  const shift = ctz(job.rowsPerTask);
  let neighbours: u64 = 0;
  memory.fill(sets, 0, 8 * WINDOW);
  for (let i = first; i < last; i++) {
    const start = A.start(i);
    const end = A.end(i);
    const own = i - first;
    let forbidden = get<u64>(sets, own);
    for (let p = start; p < end; p++) {
      const j = get<u32>(indices, p);
      neighbours |= (1 as u64) << (j >> shift);
      forbidden |= get<u64>(sets, min(j - first, own));
    }
    if (forbidden === u64.MAX_VALUE) return neighbours | colourWindow(job, i, last, turn + 64, sets);
    const colour = ctz(~forbidden);
    const bit = (1 as u64) << colour;
    set<u64>(sets, own, bit);
    set<u32>(job.turns, i, turn + (colour as u32));
    for (let p = start; p < end; p++) {
      const later = get<u32>(indices, p) - i - 1;
      if (later < last - i - 1) set<u64>(sets, own + 1 + later, get<u64>(sets, own + 1 + later) | bit);
    }
  }
  return neighbours;
}

export function offsetTurns(job: Colouring, chunk: u32, _thread: u32): void {
  const turns = job.turns;
  const offset = get<u32>(job.chunks, chunk);
  for (let i = job.first(chunk), end = job.end(chunk); i < end; i++) set<u32>(turns, i, get<u32>(turns, i) + offset);
}
