/** Runs the commands of a sweep block by block. */
import {
  ABSOLUTE_PRODUCT,
  BLOCK_BYTES,
  BLOCK_COUNT,
  COMBINE,
  COMMANDS,
  COMMANDS_END,
  COMPLEX,
  DOTS,
  IS_BACKWARD,
  MULTIPLY,
  PARTIAL_SUMS,
  PRODUCT,
  RESULTS,
  SLOT,
  SUMS_BYTES,
  VECTOR_BYTES,
} from '../layout';
import { combine } from './combine';
import { dots } from './dots';
import { multiply, permute } from './entrywise';
import { Absolute, complexProduct, realProduct, Signed } from './product';

/** A task, which finds its commands at a fixed address. */
export function runBlock(_argument: usize, block: u32, _thread: u32): void {
  const from = block * load<u32>(BLOCK_BYTES);
  const to = min(from + load<u32>(BLOCK_BYTES), load<u32>(VECTOR_BYTES));
  const sums = load<usize>(PARTIAL_SUMS) + block * SUMS_BYTES;
  let command: usize = COMMANDS;
  while (command < load<usize>(COMMANDS_END)) {
    const operation = load<i32>(command) & ~COMPLEX;
    const isComplex = (load<i32>(command) & COMPLEX) !== 0;
    const out = load<usize>(command, 4);
    const x = load<usize>(command, 8);
    const count = load<u32>(command, 12);
    const operand = load<usize>(command, 16);
    if (operation === COMBINE) combine(isComplex, count, command + SLOT, out, from, to);
    else if (operation === DOTS) dots(isComplex, count, command + SLOT, x, sums, from, to);
    else if (operation === PRODUCT && isComplex) complexProduct<Signed>(operand, x, out, from, to);
    else if (operation === PRODUCT) realProduct<Signed>(operand, x, out, from, to);
    else if (operation === ABSOLUTE_PRODUCT && isComplex) complexProduct<Absolute>(operand, x, out, from, to);
    else if (operation === ABSOLUTE_PRODUCT) realProduct<Absolute>(operand, x, out, from, to);
    else if (operation === MULTIPLY) multiply(isComplex, operand, x, out, from, to);
    else permute(isComplex, operand, x, out, from, to);
    command += (count + 1) * SLOT;
  }
}

/** Adds the blocks' partial sums in the order of the blocks, whichever thread made them and whenever. */
export function reduce(count: u32): void {
  const bytes = count * 16;
  for (let i: usize = 0; i < bytes; i += 16) v128.store(RESULTS + i, f64x2.splat(0));
  for (let block: u32 = 0; block < load<u32>(BLOCK_COUNT); block++) {
    const sums = load<usize>(PARTIAL_SUMS) + block * SUMS_BYTES;
    for (let i: usize = 0; i < bytes; i += 16)
      v128.store(RESULTS + i, f64x2.add(v128.load(RESULTS + i), v128.load(sums + i)));
  }
}

/** Runs the sweep on this thread, and gathers its `sums` inner products. */
export function sweep(sums: u32): void {
  const blocks = load<u32>(BLOCK_COUNT);
  for (let i: u32 = 0; i < blocks; i++) runBlock(0, load<u32>(IS_BACKWARD) ? blocks - 1 - i : i, 0);
  reduce(sums);
}
