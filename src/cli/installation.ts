/** The package's own files, found alike from the source and from the bundle. */
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

export function packageVersion(): string {
  const manifest: { version: string } = JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8'));
  return manifest.version;
}

/**
 * The path of the bundled file that is called NAME, NAME.mtx or matrices/NAME.mtx, if there is one.
 * A name in any other folder, or in a matrices/ that the user has, is a path that the user meant, and never matches.
 */
export function findBundled(name: string): string | undefined {
  const folder = join(packageRoot(), 'matrices');
  const file = existsSync('matrices') ? name : name.replace(/^matrices[/\\]/, '');
  const wanted = `${file.replace(/\.mtx$/, '')}.mtx`;
  return existsSync(folder) && readdirSync(folder).includes(wanted) ? join(folder, wanted) : undefined;
}

/** The path of NAME_b.mtx, if `path` leads to the bundled NAME.mtx and that comes with a right-hand side. */
export function findBundledRightHandSide(path: string): string | undefined {
  const folder = join(packageRoot(), 'matrices');
  const [matrix, rhs] = ['', '_b'].map((suffix) => join(folder, `${basename(path, '.mtx')}${suffix}.mtx`));
  return [path, matrix, rhs].every(existsSync) && realpathSync(path) === realpathSync(matrix) ? rhs : undefined;
}
