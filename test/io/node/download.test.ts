import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { download, readSystem } from '../../../src/io/node/files.js';
import { dense, scratchFolder, T, T_DENSE, tar } from '../support.js';

const archive = gzipSync(tar(['T/T.mtx', T], ['../outside.txt', 'never written']));

/** A server on loopback, and the options that download from it into a folder of their own. */
async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const folder = scratchFolder();
  return {
    server,
    folder,
    options: { baseUrl: `http://127.0.0.1:${server.address().port}/MM/`, output: join(folder, 'T.tar.gz') },
  };
}

it('follows redirects, reports progress, and saves the archive as it came', async () => {
  const { folder, options } = await serve((request, response) =>
    request.url === '/MM/G/T.tar.gz' ? response.writeHead(301, { location: '/moved' }).end() : response.end(archive),
  );
  const reports = [];
  const result = await download('G/T', { ...options, onProgress: (progress) => reports.push(progress) });
  expect(result).toEqual({ path: options.output, url: `${options.baseUrl}G/T.tar.gz`, bytes: archive.length });
  expect(reports.at(-1)).toEqual({ bytes: archive.length, fraction: 1 });
  expect([readdirSync(folder), readFileSync(result.path)]).toEqual([['T.tar.gz'], archive]);
});

it('takes an archive that the server labels as compressed in transit', async () => {
  const { options } = await serve((_, response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(archive),
  );
  const { path } = await download('G/T', options);
  expect(dense((await readSystem(path)).matrix)).toEqual(T_DENSE);
  expect(readFileSync(path)).toEqual(archive);
});

it.each([
  ['packed', archive],
  ['not packed', tar(['T/T.mtx', T])],
])('takes an archive, %s, whose first chunks are single bytes', async (_, bytes) => {
  const { options } = await serve(async (_request, response) => {
    for (const at of [0, 1, 2]) {
      response.write(bytes.subarray(at, at + 1));
      await setTimeout(20);
    }
    response.end(bytes.subarray(3));
  });
  expect(readFileSync((await download('G/T', options)).path)).toEqual(bytes);
});

const part = (response, then?) =>
  response.writeHead(200, { 'content-length': archive.length }).write(archive.subarray(0, 50), then);

it.each(
  [
    ['a missing matrix', (response) => response.writeHead(404).end(), /404, not found.*capitals/],
    ['a failing server', (response) => response.writeHead(503).end(), /503.*Try again/],
    ['an HTML page', (response) => response.end('<!DOCTYPE html><p>Sign in'), /HTML or XML page, and not a .tar.gz/],
    ['an empty answer', (response) => response.end(), /not a .tar.gz/],
    ['gzip that is no archive', (response) => response.end(gzipSync(T)), /not a .tar.gz/],
    ['an archive with no matrix', (response) => response.end(gzipSync(tar(['README', 'Hello']))), /holds no matrix/],
    ['an archive cut short', (response) => response.end(archive.subarray(0, -4)), /damaged or cut short/],
    ['a cut connection', (response) => part(response, () => response.destroy()), /connection was cut/],
    ['a silent server', () => {}, /timed out/, { timeout: 100 }],
    ['a stalled transfer', (response) => part(response), /timed out/, { timeout: 100 }],
    ['endless redirects', (response) => response.writeHead(302, { location: '/again' }).end(), /redirects more than 8/],
    ['a redirect off the web', (response) => response.writeHead(302, { location: 'data:,x' }).end(), /no web address/],
    [
      'a claim past the limit',
      (response) => response.writeHead(200, { 'content-length': 2 ** 40 }).flushHeaders(),
      /limit of 16 GiB/,
    ],
    ['a stream past the limit', (response) => response.write(archive), /limit of 100 bytes/, { maxBytes: 100 }],
  ].map(([name, answer, message, settings = {}]) => [name, answer, message, settings]),
)('keeps the old file after %s', async (_, answer, message, settings) => {
  const { folder, options } = await serve((_request, response) => answer(response));
  writeFileSync(options.output, 'old');
  await expect(download('G/T', { ...options, timeout: 5000, ...settings })).rejects.toThrow(message);
  expect([readdirSync(folder), readFileSync(options.output, 'utf8')]).toEqual([['T.tar.gz'], 'old']);
});

it('refuses a bad name, base URL or output before it asks the server', async () => {
  let requests = 0;
  const { folder, options } = await serve((_, response) => response.end(String(requests++)));
  for (const id of ['T', '../T', 'G/..', 'G/T/U', 'G/T?x', ''])
    await expect(download(id, options)).rejects.toThrow(/GROUP\/NAME/);
  await expect(download('G/T', { ...options, baseUrl: 'not a URL' })).rejects.toThrow(/http or https/);
  await expect(download('G/T', { ...options, output: join(folder, 'none', 'T') })).rejects.toThrow(
    /folder does not exist/,
  );
  expect(requests).toBe(0);
});
