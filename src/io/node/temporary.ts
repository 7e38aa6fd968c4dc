/** Removes temporary files when the process ends while they are being written. */
import { rmSync } from 'node:fs';
import { onExit } from 'signal-exit';

const pending = new Set<string>();
let stopWatching = () => {};

/** Runs `use`, and sees that `path` is gone afterwards, be it by success, an error, `process.exit` or a signal. */
export async function withTemporaryFile(path: string, use: () => Promise<void>): Promise<void> {
  if (pending.size === 0) stopWatching = watchForExit();
  pending.add(path);
  try {
    await use();
  } finally {
    remove(path);
    if (pending.size === 0) stopWatching();
  }
}

function remove(path: string): void {
  pending.delete(path);
  try {
    rmSync(path, { force: true });
  } catch {
    // The fault that ended the write is the one to report.
  }
}

function watchForExit(): () => void {
  const earlier = (['SIGINT', 'SIGTERM', 'SIGHUP'] as const).map((signal) => ({
    signal,
    count: process.listenerCount(signal),
  }));
  const stop = onExit(() => pending.forEach(remove));
  // signal-exit leaves the decision to a program that listens too. It must go first to see a `process.once` listener.
  for (const { signal, count } of earlier) {
    for (const added of process.listeners(signal).slice(count))
      process.off(signal, added).prependListener(signal, added);
  }
  return stop;
}
