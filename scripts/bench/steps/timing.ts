import Benchmark from 'benchmark';

/** A call that takes this many seconds is a sample by itself. */
const LONG_CALL = 0.05;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function sample(fn: () => unknown): number {
  const start = performance.now();
  fn();
  const seconds = (performance.now() - start) / 1000;
  if (seconds >= LONG_CALL) return seconds;
  const { error, stats } = new Benchmark(() => fn(), {
    minSamples: 1,
    minTime: 0.02,
    maxTime: 0.05,
    initCount: 1,
  }).run();
  if (error) throw error;
  return median(stats.sample);
}

/** The seconds that each function takes: the median over `rounds` rounds, in which they take turns. */
export function medianTimes(functions: (() => unknown)[], rounds: number): number[] {
  const samples = Array.from({ length: rounds }, () => functions.map(sample));
  return functions.map((_, i) => median(samples.map((round) => round[i])));
}

/** Bytes a second that one core reads from main memory, by a native search through a buffer far larger than any cache. */
export function readBandwidth(): number {
  const buffer = Buffer.alloc(2 ** 29, 1);
  return buffer.length / medianTimes([() => buffer.indexOf(0)], 5)[0];
}
