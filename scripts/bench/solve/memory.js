import { existsSync, readFileSync } from 'node:fs';

/** The most that this process has had resident so far; 0 where the system does not say. */
export function peakBytes() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0);
}
