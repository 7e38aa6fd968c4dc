/** Builds dist/: the kernels, the ES modules, the same as CommonJS in dist/cjs, and one set of types for both. */
import './build-kernels.js';
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { build, transform } from 'esbuild';
import { licensesOf } from './build/licenses.js';
import { deferredFflate, oneSharedChunk } from './build/plugins.js';

const root = resolve(import.meta.dirname, '..');
const dist = join(root, 'dist');
const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const ENTRIES = ['index', 'node', 'report', 'gallery', 'mpi'];
const LIBRARY = Object.fromEntries(ENTRIES.map((name) => [name, `src/${name}.ts`]));
/** These, or packages that they import, are ES modules only, so the CommonJS build holds a copy of them. */
const ESM_ONLY = ['@observablehq/plot', 'linkedom'];
const COMMONJS_SCOPE = '{ "type": "commonjs", "sideEffects": false }\n';

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** One character beyond ASCII slows the reading of a whole file, and esbuild leaves some in patterns and comments. */
function asAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The entries as ES modules that share their chunks. Nothing is minified, so that stack traces can be read. */
async function bundle(settings) {
  const { outputFiles, metafile } = await build({
    write: false,
    metafile: true,
    absWorkingDir: root,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    mainFields: ['module', 'main'],
    target: 'es2022',
    plugins: [oneSharedChunk(join(root, LIBRARY.index)), deferredFflate(['Gunzip', 'ZipPassThrough'])],
    logLevel: 'warning',
    logOverride: { 'ignored-bare-import': 'silent' },
    ...settings,
  });
  // No chunk has side effects, so a bare import of one does nothing but draw a warning from users' bundlers.
  const files = outputFiles.map(({ path, text }) => ({
    path,
    text: text.replace(/^import "\.\/chunk-\w+\.js";\n/gm, ''),
  }));
  return { files, metafile };
}

async function buildModules() {
  const { files } = await bundle({
    entryPoints: { ...LIBRARY, krylov: 'src/cli/main.ts' },
    outdir: dist,
    external: ['node:*', ...Object.keys(dependencies)],
  });
  for (const { path, text } of files) write(path, asAscii(text));
  copyFileSync(join(root, 'node_modules/fflate/LICENSE'), join(dist, 'LICENSE-fflate'));
  chmodSync(join(dist, 'krylov.js'), 0o755);
}

/** esbuild splits ES modules only, so each chunk is converted afterwards. */
async function buildCommonJs() {
  const outdir = join(dist, 'cjs');
  const required = Object.keys(dependencies).filter((name) => !ESM_ONLY.includes(name));
  // linkedom uses canvas if it is there.
  const { files, metafile } = await bundle({
    entryPoints: LIBRARY,
    outdir,
    external: ['node:*', 'canvas', ...required],
  });
  for (const { path, text } of files) {
    const { code } = await transform(text, {
      format: 'cjs',
      platform: 'node',
      banner: '"use strict";',
      // The library passes it only to createRequire, which takes a path too.
      define: { 'import.meta.url': '__filename' },
    });
    write(path, code);
  }
  write(join(outdir, 'package.json'), COMMONJS_SCOPE);
  write(join(outdir, 'LICENSES'), licensesOf(metafile, root));
}

/** The declarations count as CommonJS, which ES modules can re-export, so a class is one type under both systems. */
function buildTypes() {
  write(join(dist, 'types/package.json'), COMMONJS_SCOPE);
  for (const name of ENTRIES) write(join(dist, `${name}.d.ts`), `export * from './types/${name}.js';\n`);
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { cwd: root, stdio: 'inherit' });
}

rmSync(dist, { recursive: true, force: true });
await Promise.all([buildModules(), buildCommonJs()]);
buildTypes();
