/** Writing that leaves the old file whole until the new one is: write beside it, flush, rename. */
import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsync,
  openSync,
  type Stats,
  writeFile,
} from 'node:fs';
import { access, open, readlink, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { promisify } from 'node:util';
import { checkPath, codeOf, explain, type Path, STANDARD_STREAM } from './paths.js';
import { withTemporaryFile } from './temporary.js';

export type Write = (data: string | Uint8Array) => Promise<void>;
type Produce = (write: Write) => Promise<void>;

/** Where the bytes go: a file to replace, or something that can only be written in place. */
interface Target {
  readonly path: string;
  readonly mode: 'replace' | 'append' | 'overwrite';
  readonly old: Stats | null;
}

const MAX_LINKS = 40;
export const isStandardOutput = (path: string) => [STANDARD_STREAM, '/dev/stdout', '/dev/fd/1'].includes(path);

/** Lets `produce` write the file at `path`. If it throws, the file is as it was. */
export async function writeAtomically(path: Path, produce: Produce): Promise<void> {
  const name = checkPath(path);
  if (isStandardOutput(name)) return produce(writeStandardOutput);
  const target = await attempt(name, () => findTarget(name));
  await (target.mode === 'replace' ? replace(name, target, produce, 'commit') : writeInPlace(name, target, produce));
}

/** Throws now what writing to `path` would throw after a long computation. Changes nothing. */
export async function checkWritable(path: Path): Promise<void> {
  const name = checkPath(path);
  if (isStandardOutput(name)) return;
  const target = await attempt(name, () => findTarget(name));
  if (target.mode === 'replace') await replace(name, target, async () => {}, 'discard');
}

/** Runs system calls, and puts their failure in plain words. */
async function attempt<Result>(name: string, call: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    throw explain(name, 'written', error);
  }
}

async function findTarget(path: string): Promise<Target> {
  if (!isPermitted('fs.write', path)) throw Object.assign(new Error(path), { code: 'ERR_ACCESS_DENIED' });
  const beside = temporaryBeside(path);
  if (!isPermitted('fs.write', beside) || ![path, beside].every((file) => isPermitted('fs.read', file))) {
    return { path, mode: 'overwrite', old: null };
  }
  const old = await stat(path).catch((error) => (codeOf(error) === 'ENOENT' ? null : Promise.reject(error)));
  if (old?.isDirectory() || path.endsWith(sep) || path.endsWith('/'))
    throw Object.assign(new Error(path), { code: 'EISDIR' });
  if (old) await access(path, constants.W_OK);
  // /dev/fd/3 may lead to a regular file, but one that is open already: renaming over it would cut its holder off.
  const isStream = old !== null && (!old.isFile() || /^\/(?:dev\/(?:fd\/|std)|proc\/)/.test(path));
  return isStream ? { path, mode: 'append', old } : { path: await followLinks(path), mode: 'replace', old };
}

/** By Node's permission model, if that is on. It may allow a file, and deny a temporary one beside it. */
function isPermitted(scope: 'fs.read' | 'fs.write', path: string): boolean {
  return process.permission?.has(scope, resolve(path)) ?? true;
}

function temporaryBeside(path: string): string {
  return join(dirname(path), `.krylov-${randomBytes(6).toString('hex')}.tmp`);
}

/** As `realpath`, but the last link may lead to a file that does not exist yet. */
async function followLinks(start: string): Promise<string> {
  let path = start;
  for (let links = 0; links < MAX_LINKS; links++) {
    const folder = await realpath(dirname(path));
    path = join(folder, basename(path));
    const next = await readlink(path).catch(() => null);
    if (next === null) return path;
    path = isAbsolute(next) ? next : `${folder}${sep}${next}`;
  }
  throw Object.assign(new Error(start), { code: 'ELOOP' });
}

async function replace(
  name: string,
  { path, old }: Target,
  produce: Produce,
  end: 'commit' | 'discard',
): Promise<void> {
  const temporary = temporaryBeside(path);
  await withTemporaryFile(temporary, async () => {
    // Created synchronously: on another thread, it could appear just after a signal has cleaned up.
    const file = await attempt(name, () => openSync(temporary, 'wx', old ? 0o600 : 0o666));
    try {
      await produce((data) => attempt(name, () => promisify(writeFile)(file, data)));
      if (end === 'discard') return;
      if (old) inherit(file, temporary, old);
      await attempt(name, () => flush(file));
    } finally {
      await attempt(name, () => closeSync(file));
    }
    await attempt(name, () => rename(temporary, path));
  });
}

/** Where flushing is denied or does not exist, the data is still written. */
async function flush(file: number): Promise<void> {
  try {
    await promisify(fsync)(file);
  } catch (error) {
    if (!['ERR_ACCESS_DENIED', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error) ?? '')) throw error;
  }
}

/** Gives `file` the owner and permissions of the one that it replaces, as far as the user and the file system can. */
function inherit(file: number, path: string, old: Stats): void {
  const steps = [
    () => fchownSync(file, -1, old.gid),
    () => fchownSync(file, old.uid, -1),
    () => fchmodSync(file, old.mode & 0o777),
    // Node's permission model denies the calls on a descriptor.
    () => process.permission && chmodSync(path, old.mode & 0o777),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      // Only root may give a file away, and FAT has no permissions.
    }
  }
}

async function writeInPlace(name: string, { mode }: Target, produce: Produce): Promise<void> {
  const file = await attempt(name, () => open(name, mode === 'append' ? 'a' : 'w'));
  try {
    await produce((data) => attempt(name, () => file.writeFile(data)));
  } finally {
    await file.close();
  }
}

function writeStandardOutput(data: string | Uint8Array): Promise<void> {
  return new Promise((done, reject) => {
    process.stdout.write(data, (error) => {
      if (!error) return done();
      // The stream is about to emit the same error, which would end the process if nothing listened.
      process.stdout.once('error', () => {});
      reject(explain('Standard output', 'written', error));
    });
  });
}
