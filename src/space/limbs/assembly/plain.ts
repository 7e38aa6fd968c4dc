/** y* M x by its definition, in whole numbers, digit by digit. It checks the other kernels, so it shares only their sums. */
import { bytesOf, endOf, enter, entryBytes, job, Matrix, numberBytes, sums } from './job';
import { admit, carry, clear, isZero, POSITIONS, round } from './sum';
import { shareOf } from './vectors';

/** Adds sign · a · b, where a has `digits`. */
function addRealProduct(sum: usize, sign: i64, a: usize, digits: i32, b: usize): void {
  const exponent = load<i32>(a) + load<i32>(b);
  if (isZero(exponent)) return;
  const shift = admit(sum, exponent) - exponent;
  const reach = <i32>job.positions - shift;
  const lastOfB = <i32>job.digits - 1;
  for (let p = 0; p < reach; p++) {
    let total: i64 = 0;
    const last = min(p, digits - 1);
    for (let i = max(p - lastOfB, 0); i <= last; i++) {
      total += <i64>load<i32>(a + 4 * i, 4) * <i64>load<i32>(b + 4 * (p - i), 4);
    }
    const at = sum + POSITIONS + 8 * (shift + p);
    store<i64>(at, load<i64>(at) + sign * total);
  }
}

/** Adds (re a + sign · i · im a) · b, where `sign` is 0 for a real a. */
function addProduct(re: usize, sign: i64, a: usize, digits: u32, b: usize): void {
  const im = re + job.sumBytes;
  addRealProduct(re, 1, a, digits, b);
  if (job.parts === 2) addRealProduct(im, 1, a, digits, b + numberBytes);
  if (sign !== 0) {
    addRealProduct(re, -sign, a + bytesOf(digits), digits, b + numberBytes);
    addRealProduct(im, sign, a + bytesOf(digits), digits, b);
  }
  carry(re);
}

/** The task's share. `operand` holds the addresses of y and of the matrix M, which is 0 for the identity. */
export function plainProduct(argument: usize, task: u32, thread: u32): void {
  enter(argument, thread);
  const y = load<usize>(job.operand);
  const weight = load<Matrix>(job.operand, 4);
  const share = shareOf(task, 0);
  const image = job.scratch + (thread + 1) * job.scratchBytes - entryBytes;
  clear(share);
  for (let i = task * job.block; i < endOf(task); i++) {
    if (changetype<usize>(weight)) {
      clear(sums);
      for (let p = weight.start(i); p < weight.start(i + 1); p++) {
        addProduct(sums, weight.parts - 1, weight.value(p), weight.digits, job.x + weight.column(p) * entryBytes);
      }
      round(sums, image);
    }
    const factor = changetype<usize>(weight) ? image : job.x + i * entryBytes;
    addProduct(share, 1 - <i64>job.parts, y + i * entryBytes, job.digits, factor);
  }
}
