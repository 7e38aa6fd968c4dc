/**
 * Embeds what cannot be imported as it is: each `assembly/index.ts` as WebAssembly, and each `worker/main.ts` as text.
 * A generated file lists its sources in its first line, and is made again when one of them changes.
 */
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '..');
const ASC_FLAGS = [
  ...['-O3', '--runtime', 'stub', '--noAssert', '--use', 'abort=', '--enable', 'simd', '--enable', 'threads'],
  // KernelModule rewrites this import for a memory that is not shared.
  ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
];
const DATA_SECTION = 11;

/** The ids of the sections of a WebAssembly binary. */
function sectionsOf(binary) {
  const ids = [];
  for (let at = 8; at < binary.length; ) {
    ids.push(binary[at++]);
    let size = 0;
    for (let shift = 0; shift === 0 || binary[at - 1] > 127; shift += 7) size += (binary[at++] & 127) << shift;
    at += size;
  }
  return ids;
}

/**
 * An engine optimizes a function only between its calls. So the work on one row must not be merged into the loop over
 * all rows, which would then run unoptimized to its end. `inline.always` still applies.
 */
function keepLoopsApart(binaryen) {
  const afterCompile = (module) => {
    for (let index = 0; index < module.getNumFunctions(); index++) {
      const { name, body } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
      if (!body || !binaryen.emitText(body).includes('(loop ')) continue;
      binaryen.setPassArgument('no-inline', name);
      module.runPasses(['no-inline']);
    }
  };
  return { afterCompile };
}

async function compileKernels(entry) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const { default: asc } = await import('assemblyscript/asc');
  const sources = [];
  let binary;
  const { error, stderr } = await asc.main([entry, '--baseDir', root, '--outFile', 'kernels.wasm', ...ASC_FLAGS], {
    transforms: [keepLoopsApart(binaryen)],
    readFile: (name, folder) => {
      const path = resolve(folder, name);
      if (!existsSync(path)) return null;
      sources.push(relative(root, path));
      return readFileSync(path, 'utf8');
    },
    writeFile: (_, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
  if (sectionsOf(binary).includes(DATA_SECTION)) {
    throw new Error(`${entry} has static data (a string, a table or a function value), which would overwrite a heap.`);
  }
  return { sources, text: `export const binary: string = '${Buffer.from(binary).toString('base64')}';` };
}

async function bundleWorker(entry) {
  const { build } = await import('esbuild');
  const settings = { bundle: true, minify: true, format: 'iife', target: 'es2022', write: false, metafile: true };
  const { outputFiles, metafile } = await build({ ...settings, absWorkingDir: root, entryPoints: [entry] });
  const text = `export const source: string = ${JSON.stringify(outputFiles[0].text)};`;
  return { sources: Object.keys(metafile.inputs), text };
}

const TARGETS = [
  { ending: join('assembly', 'index.ts'), output: 'binary.generated.ts', make: compileKernels },
  { ending: join('worker', 'main.ts'), output: 'source.generated.ts', make: bundleWorker },
];

function isCurrent(output) {
  const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  const listed = existsSync(join(root, output)) && /^\/\/ From: (.*)/.exec(readFileSync(join(root, output), 'utf8'));
  return (
    listed && ['scripts/build-kernels.js', ...listed[1].split(' ')].every((path) => modified(path) < modified(output))
  );
}

for (const file of readdirSync(join(root, 'src'), { recursive: true })) {
  const target = TARGETS.find(({ ending }) => file.endsWith(ending));
  const output = target && join('src', dirname(file), '..', target.output);
  if (!target || isCurrent(output)) continue;
  const { sources, text } = await target.make(join('src', file));
  writeFileSync(join(root, output), `// From: ${sources.join(' ')}\n${text}\n`);
}
