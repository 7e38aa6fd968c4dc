/** One GET request, by undici's `request`: `fetch` would unpack an archive that a server labels as compressed in transit. */
import type { Dispatcher } from 'undici';
import { describe, KrylovError } from '../../errors.js';
import { formatBytes } from '../../text.js';
import { fileError } from '../error.js';
import type { Progress } from './input.js';
import { codeOf } from './paths.js';
import { type Environment, proxyFor } from './proxy.js';

const MAX_REDIRECTS = 8;
const MAX_TIMEOUT = 2 ** 31 - 1;
const HEADERS = { 'accept-encoding': 'identity', 'user-agent': 'krylov-ts' };

type Response = Dispatcher.ResponseData;

export interface Connection {
  /** How long the server may stay silent, in milliseconds. The time that the receiver takes does not count. */
  readonly timeout: number;
  readonly maxBytes: number;
  /** Where HTTPS_PROXY and its kin are looked up. */
  readonly env: Environment;
}

/** The body at `url`. */
export async function* receive(
  url: URL,
  { timeout, maxBytes, env }: Connection,
  onProgress: (progress: Progress) => void,
): AsyncGenerator<Uint8Array> {
  const agents: Dispatcher[] = [];
  let proxy = null as URL | null;
  const get = async (address: URL) => {
    proxy = proxyFor(address, env);
    const agent = await agentFor(proxy, Math.min(Math.ceil(timeout), MAX_TIMEOUT));
    agents.push(agent);
    const path = address.pathname + address.search;
    return agent.request({ origin: address.origin, path, method: 'GET', headers: HEADERS });
  };
  try {
    const { headers, body } = await followRedirects(url, get);
    const size = Number(headers['content-length']) || null;
    const checkSize = (bytes: number) => {
      if (bytes <= maxBytes) return;
      throw fileError(url.href, `the download is past the limit of ${formatBytes(maxBytes)}. Choose a smaller matrix.`);
    };
    checkSize(size ?? 0);
    let bytes = 0;
    for await (const chunk of body) {
      bytes += chunk.length;
      checkSize(bytes);
      onProgress({ bytes, fraction: size && Math.min(1, bytes / size) });
      yield chunk;
    }
  } catch (error) {
    if (error instanceof KrylovError) throw error;
    const [route, setting] = proxy ? [` through the proxy ${proxy.host}`, 'the proxy'] : ['', 'the base URL'];
    const cause = `the download${route} ${failureOf(error, timeout)}.`;
    throw fileError(url.href, `${cause} Check the connection and ${setting}, and try again.`);
  } finally {
    await Promise.all(agents.map((agent) => agent.destroy()));
  }
}

async function agentFor(proxy: URL | null, timeout: number): Promise<Dispatcher> {
  const { Agent, Client, ProxyAgent } = await import('undici');
  const [limits, connect] = [{ headersTimeout: timeout, bodyTimeout: timeout }, { timeout }];
  if (!proxy) return new Agent({ ...limits, connect });
  const factory = (origin: string | URL, options: object) => {
    const client = new Client(origin, { ...options, ...limits });
    // Left to itself, undici would call a proxy that hangs up again and again.
    return client.on('connectionError', (_origin, _targets, error) => client.destroy(error));
  };
  const tls = { proxyTls: connect, requestTls: connect };
  return new ProxyAgent({ uri: proxy.href, proxyTunnel: false, ...tls, factory, clientFactory: factory });
}

/** undici's own redirects would go from HTTPS to HTTP, and keep the proxy of the first address. */
async function followRedirects(url: URL, get: (address: URL) => Promise<Response>): Promise<Response> {
  let address = url;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await get(address);
    const { statusCode, headers, body } = response;
    // A body that is left unread fails when its connection is closed.
    body.on('error', () => {});
    if (statusCode === 200) return response;
    body.destroy();
    if (statusCode < 300 || statusCode >= 400 || typeof headers.location !== 'string') {
      const advice =
        statusCode === 404 ? ', not found. Check the group and the name; capitals matter.' : '. Try again later.';
      throw fileError(url.href, `the server answered ${statusCode}${advice}`);
    }
    address = redirectFrom(url, address, headers.location);
  }
  throw fileError(url.href, `the server redirects more than ${MAX_REDIRECTS} times. Check the base URL.`);
}

function redirectFrom(url: URL, address: URL, location: string): URL {
  const next = URL.canParse(location, address.href) ? new URL(location, address) : null;
  if (next?.protocol === 'https:' || next?.protocol === address.protocol) return next;
  const fault =
    next?.protocol === 'http:'
      ? 'which is not encrypted: a redirect from HTTPS to HTTP is refused. If you trust that address, make it the base URL.'
      : 'which is no web address. Check the base URL.';
  throw fileError(url.href, `the server redirects to ${describe(location)}, ${fault}`);
}

function failureOf(error: unknown, timeout: number): string {
  const code = codeOf(error) ?? '';
  const message = (error instanceof Error && error.message) || code || 'no reason was given';
  if (/^UND_ERR_\w+_TIMEOUT$/.test(code)) return `timed out: the server sent nothing for ${timeout / 1000} s`;
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'failed: the name of the host was not found';
  if (code === 'ECONNREFUSED') return 'failed: the connection was refused';
  if (['ECONNRESET', 'UND_ERR_SOCKET', 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH'].includes(code)) {
    return 'failed: the connection was cut before the end';
  }
  if (/SELF_SIGNED|UNABLE_TO_(?:GET_ISSUER|VERIFY_LEAF)/.test(code)) {
    return `failed: the certificate is not trusted (${message}); NODE_EXTRA_CA_CERTS names a file of further authorities`;
  }
  const refusal = /^Proxy .*\((\d+)\)/.exec(message)?.[1];
  return refusal ? `failed: the proxy answered ${refusal}` : `failed: ${message}`;
}
