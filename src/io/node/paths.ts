/** Paths as users give them, and the system's errors in plain words. */
import { fileURLToPath } from 'node:url';
import { types } from 'node:util';
import { invalid, KrylovError } from '../../errors.js';
import { fileError } from '../error.js';

/** The path that stands for standard input or output. */
export const STANDARD_STREAM = '-';

/** A path, or a `file:` URL. */
export type Path = string | URL;

export function checkPath(path: unknown): string {
  if (path instanceof URL && path.protocol === 'file:') return pathOf(path.href);
  if (typeof path === 'string' && /^file:\/\//i.test(path)) return pathOf(path);
  if (typeof path === 'string' && /^https?:\/\//i.test(path)) {
    throw fileError(path, 'this is a web address, not a path. Download the file first.');
  }
  if (typeof path === 'string' && /^%%MatrixMarket.*[\r\n]/i.test(path)) {
    throw new KrylovError(
      'The path looks like the contents of a file. Give those to parseMatrixMarket or parseVector.',
    );
  }
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  throw invalid('path', 'the path of a file, or a file: URL', path instanceof URL ? path.href : path);
}

function pathOf(url: string): string {
  try {
    return checkPath(fileURLToPath(url));
  } catch {
    throw fileError(url, 'this URL names no local file. Write it like file:///folder/A.mtx, or give a path.');
  }
}

/** Under Jest, Node's own errors are no instances of the program's `Error`. */
export function codeOf(error: unknown): string | undefined {
  const isError = error instanceof Error || types.isNativeError(error);
  return isError && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

const EXPLANATIONS: Record<string, string> = {
  EACCES: 'permission is denied. Check the permissions of the file and its folder.',
  EPERM: 'the operation is not permitted. Check the permissions of the file and its folder.',
  ERR_ACCESS_DENIED: "Node's permission model denies it. Allow it with --allow-fs-read or --allow-fs-write.",
  EISDIR: 'it is a folder. Name a file in it.',
  ENOTDIR: 'a part of the path is not a folder. Check the path.',
  ELOOP: 'its symbolic links go round in a loop. Check them.',
  ENAMETOOLONG: 'the name is too long. Check that it is a path, and not the contents of a file.',
  ENOSPC: 'the disk is full. Free some space, or write elsewhere.',
  EDQUOT: 'the disk quota is used up. Free some space, or write elsewhere.',
  EFBIG: 'it would be larger than a file may be here. Write elsewhere.',
  EROFS: 'the file system is read-only. Write elsewhere.',
  EPIPE: 'the reader of the pipe has closed it.',
};

/** A failed system call as a `KrylovError` that keeps its `code`. Any other error is returned as it is. */
export function explain(name: string, action: 'read' | 'written', error: unknown): unknown {
  const code = codeOf(error);
  if (code === undefined || error instanceof KrylovError) return error;
  const missing =
    action === 'read' ? 'there is no such file. Check the path.' : 'its folder does not exist. Create it first.';
  const explanation = code === 'ENOENT' ? missing : (EXPLANATIONS[code] ?? `the system reports ${code}.`);
  return Object.assign(fileError(name, `cannot be ${action}: ${explanation}`), { code, cause: error });
}
