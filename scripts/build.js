/** Builds dist/: the kernels, then a few JavaScript chunks (far quicker to import than a file a module), then types. */
import './build-kernels.js';
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const root = resolve(import.meta.dirname, '..');
const dist = join(root, 'dist');
const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

rmSync(dist, { recursive: true, force: true });
const { outputFiles } = await build({
  write: false,
  absWorkingDir: root,
  entryPoints: {
    index: 'src/index.ts',
    node: 'src/node.ts',
    mpi: 'src/mpi.ts',
    report: 'src/report.ts',
    gallery: 'src/gallery.ts',
    krylov: 'src/cli/main.ts',
  },
  outdir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  // fflate is built in instead: its inflater alone imports several times faster than the whole package.
  external: ['node:*', ...Object.keys(dependencies)],
  logLevel: 'warning',
});
mkdirSync(dist);
for (const { path, text } of outputFiles) {
  // No chunk has side effects, so a bare import of one does nothing but draw a warning from users' bundlers.
  writeFileSync(path, text.replace(/^import "\.\/chunk-\w+\.js";\n/gm, ''));
}
copyFileSync(join(root, 'node_modules/fflate/LICENSE'), join(dist, 'LICENSE-fflate'));
chmodSync(join(dist, 'krylov.js'), 0o755);
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { cwd: root, stdio: 'inherit' });
