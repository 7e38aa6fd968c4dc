/** One timed reading, in a process of its own. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export interface Run {
  seconds: number;
  /** Peak resident memory above what the runtime held before reading. */
  peakBytes: number;
  csrBytes: number;
  /** The exclusive or of the bits of all values, which shows that both read the same numbers. */
  checksum: string;
}

export function run(command: string, ...args: string[]): Run {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return JSON.parse(stdout);
}

export const helper = (name: string) => join(import.meta.dirname, name);
export const fastest = (runs: Run[]) => Math.min(...runs.map(({ seconds }) => seconds));
