/**
 * Node reserves about 10 GiB of addresses for each WebAssembly memory, which a limit such as `ulimit -v` denies.
 * A flag of Node's ends that, at the cost of bounds checks, but it must be given at the start.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { addressLimit } from '../wasm/heap/address-limit.js';

const FLAG = '--disable-wasm-trap-handler';
/** Enough for every memory that a command holds at one time. */
const AMPLE_BYTES = 2 ** 39;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Whether the process is short of addresses, and would not be if it were started with the flag. */
export function needsRestart(): boolean {
  if (!(addressLimit() < AMPLE_BYTES) || !process.allowedNodeEnvironmentFlags.has(FLAG)) return false;
  return !process.execArgv.includes(FLAG) && !process.env.NODE_OPTIONS?.includes(FLAG);
}

/** Runs this command again with the flag, and returns its exit status. If a signal ends it, so it does this process. */
export async function restart(): Promise<number> {
  const args = [FLAG, ...process.execArgv, ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, { stdio: descriptorsIn(args) });
  const forward = (signal: NodeJS.Signals) => child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  const [status, signal] = await once(child, 'exit');
  for (const signal of SIGNALS) process.off(signal, forward);
  if (signal) process.kill(process.pid, signal);
  return status;
}

/** The standard streams, and the open files that arguments such as /dev/fd/3 name. */
function descriptorsIn(args: readonly string[]): (number | 'ignore')[] {
  const named = args.map((arg) => /\/(?:dev|proc\/self)\/fd\/\d+$/.exec(arg)?.[0] ?? '').filter(existsSync);
  const open = [0, 1, 2, ...named.map((path) => Number(basename(path)))];
  return Array.from({ length: Math.max(...open) + 1 }, (_, descriptor) =>
    open.includes(descriptor) ? descriptor : 'ignore',
  );
}
