import { expect, test } from 'vitest';
import { Governor } from '../../src/wasm/threads/governor.js';

/** The mean time of `count` lists of varying size, over that on one thread, where sharing multiplies it by `factor`. */
function relativeTime(governor, factor, count) {
  let [time, alone] = [0, 0];
  for (let list = 0; list < count; list++) {
    const work = 1 + (list % 7);
    const taken = governor.shares ? factor * work : work;
    governor.record(taken, work);
    time += taken;
    alone += work;
  }
  return time / alone;
}

test('where sharing takes twice as long, under 5% is lost in all', () => {
  expect(relativeTime(new Governor(), 2, 10_000)).toBeLessThan(1.05);
});

test('where sharing halves the time, nearly all of that is gained', () => {
  expect(relativeTime(new Governor(), 0.5, 10_000)).toBeLessThan(0.52);
});

test('sharing is taken up again once it pays', () => {
  const governor = new Governor();
  relativeTime(governor, 2, 10_000);
  relativeTime(governor, 0.5, 7000);
  expect(relativeTime(governor, 0.5, 10_000)).toBeLessThan(0.52);
});
