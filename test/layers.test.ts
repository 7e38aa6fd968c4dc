import { readdirSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** From the top. A folder imports from itself and from lower rows only. Biome rules out cycles within a folder. */
const ROWS = [
  ['index.ts', 'node.ts', 'report.ts', 'gallery.ts', 'mpi.ts', 'cli'],
  ['report', 'distributed'],
  ['verify', 'solve'],
  ['krylov', 'extrapolation', 'stationary'],
  ['outcome'],
  ['preconditioners'],
  ['multigrid'],
  ['direct', 'ilu', 'relaxation', 'orthogonal'],
  ['space'],
  ['dense'],
  ['ordering', 'io', 'gallery'],
  ['sparse'],
  ['wasm'],
  ['scalar'],
  ['arguments.ts', 'checkpoint.ts'],
  ['errors.ts'],
  ['identity.ts', 'terms.ts', 'text.ts'],
];

const source = resolve(import.meta.dirname, '../src');
const files = readdirSync(source, { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'));
const partOf = (file) => file.split('/')[0];
const rowOf = (file) => ROWS.findIndex((row) => row.includes(partOf(file)));

function importsOf(file) {
  const text = readFileSync(resolve(source, file), 'utf8').replace(/^import type .* from 'node:.*$/gm, '');
  const { importedFiles } = ts.preProcessFile(text);
  return importedFiles.map(({ fileName }) =>
    fileName.startsWith('.')
      ? { file: posix.join(posix.dirname(file), fileName).replace(/\.js$/, '.ts') }
      : { external: fileName },
  );
}

test('every source file is in a row, and imports only from its own folder and from rows below', () => {
  expect(files.filter((file) => rowOf(file) < 0)).toEqual([]);
  const upward = files.flatMap((from) =>
    importsOf(from)
      .filter(({ file }) => file && partOf(file) !== partOf(from) && rowOf(file) <= rowOf(from))
      .map(({ file }) => `${from} imports ${file}`),
  );
  expect(upward).toEqual([]);
});

test('the main entry reaches no Node module, and no package but fflate', () => {
  const reached = new Set(['index.ts']);
  const packages = new Set();
  for (const from of reached) {
    for (const { file, external } of importsOf(from)) {
      if (file) reached.add(file);
      else packages.add(external);
    }
  }
  expect([...packages]).toEqual(['fflate/browser']);
});
