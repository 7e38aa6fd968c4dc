/**
 * Level scheduling within a block of rows. A row's level is one above the highest of the rows that it needs, so the
 * rows of a level are independent. Sorted by level and then by length, neighbours can share a slice.
 */

import { get, set, sortByKey } from '../../../space/simd/assembly/arrays';
import { allocate } from '../../../wasm/kernels/assembly/env';
import { LANES } from '../layout';
import { Rows } from './factors';

@unmanaged
export class Schedule {
  /** Indexed by the row's place in its block. */
  levels: usize;
  lengths: usize;
  /** The places of the rows, in the order of solving. */
  order: usize;
  byLength: usize;
  counts: usize;
  /** The range of the block's rows and columns. */
  least: usize;
  greatest: usize;
}

export function createSchedule(rows: usize): Schedule {
  const schedule = changetype<Schedule>(allocate(offsetof<Schedule>()));
  const bytes: f64 = 4 * (rows + 2);
  schedule.levels = allocate(bytes);
  schedule.lengths = allocate(bytes);
  schedule.order = allocate(bytes);
  schedule.byLength = allocate(bytes);
  schedule.counts = allocate(bytes);
  return schedule;
}

export function scheduleBlock(schedule: Schedule, triangle: Rows, isUpper: bool, from: usize, to: usize): void {
  const count = to - from;
  const levels = schedule.levels;
  const columns = triangle.columns;
  let least = from;
  let greatest = to - 1;
  for (let done: usize = 0; done < count; done++) {
    const place = isUpper ? count - 1 - done : done;
    const start = triangle.start(from + place);
    const end = triangle.end(from + place);
    let level: u32 = 0;
    for (let p = start; p < end; p++) {
      const needed = get<usize>(columns, p) - from;
      if (needed < count) level = max(level, get<u32>(levels, needed) + 1);
    }
    if (start < end) {
      least = min(least, get<usize>(columns, start));
      greatest = max(greatest, get<usize>(columns, end - 1));
    }
    set<u32>(levels, place, level);
    set<u32>(schedule.lengths, place, min(end - start, count));
    set<u32>(schedule.order, place, place);
  }
  schedule.least = least;
  schedule.greatest = greatest;
  sortByKey(schedule.order, count, schedule.lengths, count, schedule.counts, schedule.byLength);
  sortByKey(schedule.byLength, count, levels, count, schedule.counts, schedule.order);
}

/** Whether the rows from `position` on in the order can share a slice: they have one level, and similar lengths. */
export function fillsSlice(schedule: Schedule, position: usize, count: usize): bool {
  if (position + LANES > count) return false;
  const first = get<u32>(schedule.order, position);
  const last = get<u32>(schedule.order, position + LANES - 1);
  const longest = get<usize>(schedule.lengths, last);
  if (get<u32>(schedule.levels, first) !== get<u32>(schedule.levels, last)) return false;
  return longest < count && longest <= 2 * get<u32>(schedule.lengths, first) + 1;
}
