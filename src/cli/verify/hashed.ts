/** What was read from a file, with the hash that a report gives for it. */
import { createHash } from 'node:crypto';
import type { InputOptions } from '../../io/node/input.js';
import type { InputFile } from '../../report/verification/run.js';
import type { Input } from '../files.js';

export interface Hashed<Value> extends InputFile {
  readonly value: Value;
}

/** Hashes the bytes as they are read, since a pipe cannot be read again. */
export async function hashed<Value>(
  role: string,
  input: Input,
  read: (options: Pick<InputOptions, 'onBytes'>) => Promise<Value>,
): Promise<Hashed<Value>> {
  const hash = createHash('sha256');
  const value = await read({ onBytes: (chunk) => hash.update(chunk) });
  return { role, name: input.label, sha256: hash.digest('hex'), value };
}

export function withoutValue({ role, name, sha256 }: InputFile): InputFile {
  return { role, name, sha256 };
}
