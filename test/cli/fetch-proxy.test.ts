/** `krylov fetch` over HTTPS and through a proxy. Every server is started here, on the loopback address. */
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import tls from 'node:tls';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { proxyFor } from '../../src/io/node/proxy.js';
import { tar } from '../io/support.js';
import { krylov, refusal, T, useScratchFolder } from './harness.js';

useScratchFolder();

const LOOPBACK = '127.0.0.1';
const archive = gzipSync(tar(['T/T.mtx', T]));

async function listen(server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket));
  await once(server.listen(0, LOOPBACK), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return `${LOOPBACK}:${server.address().port}`;
}

describe.skipIf(spawnSync('openssl', ['version']).status !== 0)('over HTTPS', () => {
  /** A new key, and a certificate for the loopback address that is signed with it. */
  let pem = '';
  beforeAll(() => {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -days 1 -subj /CN=test';
    const args = [...request.split(' '), '-addext', `subjectAltName=IP:${LOOPBACK}`];
    pem = execFileSync('openssl', args, { encoding: 'utf8', stdio: 'pipe' });
  });

  /** An HTTPS server, and a proxy that tunnels to that server alone. */
  async function setUp({ answer = (response) => response.end(archive), isTrusted = true, onTunnel = null } = {}) {
    const server = createSecureServer({ key: pem, cert: pem }, (_, response) => answer(response));
    const host = await listen(server);
    const tunnels = [];
    const proxy = createServer().on('connect', (request, client) => {
      tunnels.push({ to: request.url, authorization: request.headers['proxy-authorization'] });
      client.on('error', () => {});
      if (onTunnel) return onTunnel(client);
      const upstream = connect(server.address().port, LOOPBACK).on('error', () => {});
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(upstream).pipe(client);
    });
    if (isTrusted) {
      const original = tls.connect;
      const spy = vi.spyOn(tls, 'connect').mockImplementation((options) => original({ ...options, ca: pem }));
      onTestFinished(() => spy.mockRestore());
    }
    return { command: `fetch Own/T --base-url https://${host}`, host, proxy: await listen(proxy), tunnels };
  }

  it.each([
    ['no variable', () => ({}), false],
    ['HTTPS_PROXY', (proxy) => ({ HTTPS_PROXY: `http://${proxy}` }), true],
    ['https_proxy with no scheme', (proxy) => ({ https_proxy: proxy }), true],
    ['HTTP_PROXY alone', (proxy) => ({ HTTP_PROXY: `http://${proxy}` }), false],
    ['NO_PROXY for the host', (proxy) => ({ HTTPS_PROXY: `http://${proxy}`, NO_PROXY: LOOPBACK }), false],
    ['NO_PROXY for another port', (proxy) => ({ HTTPS_PROXY: `http://${proxy}`, NO_PROXY: proxy }), true],
  ])('takes the route that follows from %s', async (_, envFor, isProxied) => {
    const { command, host, proxy, tunnels } = await setUp();
    expect(await krylov(command, { env: envFor(proxy) })).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync('T.tar.gz')).toEqual(archive);
    expect(tunnels.map(({ to }) => to)).toEqual(isProxied ? [host] : []);
  });

  it('gives the proxy its password, and leaves it out of the message', async () => {
    const onTunnel = (client) => client.end('HTTP/1.1 407 Who\r\n\r\n');
    const { command, proxy, tunnels } = await setUp({ onTunnel });
    const message = await refusal(command, { env: { HTTPS_PROXY: `http://me:sesame@${proxy}` } });
    expect(tunnels[0].authorization).toBe(`Basic ${btoa('me:sesame')}`);
    expect(message).toContain(`through the proxy ${proxy} failed: the proxy answered 407`);
    expect(message).not.toContain('sesame');
  });

  it.each([
    ['is silent', () => {}, /through the proxy .* timed out/],
    ['hangs up', (client) => client.destroy(), /through the proxy .* connection was cut/],
  ])('gives up on a proxy that %s', async (_, onTunnel, message) => {
    const { command, proxy } = await setUp({ onTunnel });
    expect(await refusal(`${command} --timeout 500ms`, { env: { HTTPS_PROXY: proxy } })).toMatch(message);
  });

  it('refuses a certificate that it has no reason to trust, also through a proxy', async () => {
    const { command, proxy } = await setUp({ isTrusted: false });
    for (const env of [{}, { HTTPS_PROXY: proxy }]) {
      expect(await refusal(command, { env })).toMatch(/not trusted.*NODE_EXTRA_CA_CERTS/);
    }
  });

  it('refuses a redirect to HTTP, and never asks there', async () => {
    const handler = vi.fn((_, response) => response.end(archive));
    const location = `http://${await listen(createServer(handler))}/Own/T.tar.gz`;
    const { command } = await setUp({ answer: (response) => response.writeHead(302, { location }).end() });
    expect(await refusal(command)).toContain('a redirect from HTTPS to HTTP is refused');
    expect([handler.mock.calls, readdirSync('.')]).toEqual([[], []]);
  });

  it('chooses the route anew after a redirect from HTTP', async () => {
    const { host, proxy, tunnels } = await setUp();
    const location = `https://${host}/Own/T.tar.gz`;
    const start = await listen(createServer((_, response) => response.writeHead(301, { location }).end()));
    const { status } = await krylov(`fetch Own/T --base-url http://${start}`, { env: { HTTPS_PROXY: proxy } });
    expect([status, tunnels.length]).toEqual([0, 1]);
  });
});

it('asks HTTP_PROXY for an HTTP address without a tunnel', async () => {
  const asked = [];
  const origin = await listen(createServer((_, response) => response.writeHead(500).end()));
  const proxy = await listen(createServer(({ url }, response) => asked.push(url) && response.end(archive)));
  const { status } = await krylov(`fetch Own/T --base-url http://${origin}`, { env: { HTTP_PROXY: proxy } });
  expect([status, asked]).toEqual([0, [`http://${origin}/Own/T.tar.gz`]]);
});

describe('the choice of a proxy, with no connection made', () => {
  const HTTPS_PROXY = `http://${LOOPBACK}:1`;

  it.each([
    ['*', 'localhost', true],
    ['other, LOCALHOST', 'localhost', true],
    ['localhost', 'mirror.localhost', true],
    ['.localhost', 'mirror.localhost', true],
    ['*.localhost', 'mirror.localhost', true],
    ['host', 'localhost', false],
    ['localhost:443', 'localhost', true],
    ['localhost:443', 'localhost:8443', false],
    ['127.0.0.0/8', LOOPBACK, true],
    ['127.1.0.0/16', LOOPBACK, false],
    ['0.1', LOOPBACK, false],
    ['::1', '[::1]', true],
    ['', 'localhost', false],
  ])('NO_PROXY=%j exempts %s: %s', (NO_PROXY, host, isExempt) => {
    expect(proxyFor(new URL(`https://${host}`), { HTTPS_PROXY, NO_PROXY }) === null).toBe(isExempt);
  });

  it('names a variable that holds no HTTP proxy', () => {
    const env = { ALL_PROXY: `socks5://${LOOPBACK}:1` };
    expect(() => proxyFor(new URL(`https://${LOOPBACK}`), env)).toThrow(/^ALL_PROXY must be/);
  });
});
