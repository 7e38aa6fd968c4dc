import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { bundledFile } from '../support/data.js';
import { launchChromium } from './chromium.js';
import { job } from './job.js';

/** Bundles for a browser with esbuild's defaults, under which an import of a Node module is an error. */
function bundle(contents) {
  const { outputFiles, warnings } = buildSync({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    minify: true,
    write: false,
  });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

test('Chromium solves, extrapolates and verifies with the same bits as Node', async () => {
  const texts = ['convection-diffusion-2d.mtx', 'helmholtz-2d.mtx'].map((name) =>
    readFileSync(bundledFile(name), 'utf8'),
  );
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: bundle("import { job } from './job.js'; globalThis.job = job;") });
    const inBrowser = JSON.parse(await page.evaluate((input) => globalThis.job(input), texts));
    expect(inBrowser).toEqual(JSON.parse(job(texts)));
    expect(inBrowser.results).toMatchObject(
      texts.map(() => ({ solved: { converged: true }, verified: { verdict: 'verified' } })),
    );
  } finally {
    await browser.close();
  }
});

test('Chromium holds 1,000 Extrapolators of over 256 KiB each, and each keeps its own state', async () => {
  const program = `
    import { Extrapolator } from 'krylov-ts';
    globalThis.limits = () => {
      const all = Array.from({ length: 1000 }, () => new Extrapolator());
      // Sequence number i halves its distance from the limit i + 1.
      for (const share of [1, 0.5, 0.25]) {
        all.forEach((extrapolator, i) => extrapolator.push(new Float64Array(20_000).fill(i + 1 + share)));
      }
      return all.map((extrapolator) => extrapolator.rre().x.at(-1));
    };`;
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: bundle(program) });
    const limits = await page.evaluate(() => globalThis.limits());
    expect(limits).toEqual(Array.from({ length: 1000 }, (_, i) => expect.closeTo(i + 1, 8)));
  } finally {
    await browser.close();
  }
});

test('a bundle of gmres leaves out the readers, the verifier, plotting and the command line', () => {
  const bundles = {
    gmres: bundle("import { gmres } from 'krylov-ts'; console.log(gmres);"),
    everything: bundle("import * as all from 'krylov-ts'; console.log(all);"),
  };
  for (const [name, code] of Object.entries(bundles)) {
    console.log(
      `${name}: ${(code.length / 1000).toFixed(0)} kB minified, ${(gzipSync(code).length / 1000).toFixed(0)} kB gzipped`,
    );
  }
  for (const mark of [/MatrixMarket/, /inconclusive/, /anderson/]) {
    expect(mark.test(bundles.everything), `${mark} is in the whole library`).toBe(true);
    expect(mark.test(bundles.gmres), `${mark} is beside gmres`).toBe(false);
  }
  expect(/<svg|linkedom|commander/.test(bundles.everything)).toBe(false);
});
