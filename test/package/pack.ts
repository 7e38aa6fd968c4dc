import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Packing builds anew, so it is done once for all the checks. */
export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'krylov-'));
  const command = `npm pack --silent --pack-destination "${folder}"`;
  const printed = execSync(command, { cwd: resolve(import.meta.dirname, '../..'), encoding: 'utf8' });
  provide('tarball', join(folder, printed.trim().split('\n').at(-1)));
  return () => rmSync(folder, { recursive: true });
}
