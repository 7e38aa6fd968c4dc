/** Two esbuild plugins that keep the import of the package quick. */
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

/**
 * esbuild makes a chunk for each set of entries that share a module, and Node pays for each file that it opens. So
 * every other entry, and every module that is imported on demand, is made to import the main entry, which then lies in
 * one chunk.
 */
export function oneSharedChunk(mainEntry) {
  const filter = /[\\/]src[\\/](node|mpi|gallery|report|cli[\\/]main|report[\\/].+)\.ts$/;
  const load = ({ path }) => ({
    contents: `${readFileSync(path, 'utf8')}\nimport ${JSON.stringify(mainEntry)};`,
    loader: 'ts',
  });
  return { name: 'one-shared-chunk', setup: (plugin) => plugin.onLoad({ filter }, load) };
}

/**
 * fflate fills its tables as it loads, which takes a quarter of the time of the whole import, and which no bundler can
 * drop. This builds in the named classes alone, and runs their module when the first of them is constructed.
 */
export function deferredFflate(classes) {
  async function load({ path, pluginData: resolveDir }) {
    const stdin = { contents: `export { ${classes} } from '${path}';`, resolveDir };
    const { outputFiles } = await build({ stdin, bundle: true, globalName: 'classes', write: false });
    const constructors = classes.map(
      (name) => `export function ${name}(...args) { fflate ??= loadFflate(); return new fflate.${name}(...args); }`,
    );
    const loader = `let fflate; function loadFflate() { ${outputFiles[0].text} return classes; }`;
    return { contents: [loader, ...constructors].join('\n') };
  }
  return {
    name: 'deferred-fflate',
    setup(plugin) {
      plugin.onResolve({ filter: /^fflate\b/ }, ({ path, resolveDir }) => ({
        path,
        namespace: 'deferred',
        pluginData: resolveDir,
      }));
      plugin.onLoad({ filter: /./, namespace: 'deferred' }, load);
    },
  };
}
