/** Which proxy the environment names for an address. The variables mean what they do to curl. */
import { BlockList, isIP } from 'node:net';
import { KrylovError } from '../../errors.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Null for a direct connection. */
export function proxyFor(address: URL, env: Environment): URL | null {
  const scheme = address.protocol.slice(0, -1);
  const variable = [`${scheme}_proxy`, 'all_proxy']
    .flatMap((name) => [name, name.toUpperCase()])
    .find((name) => env[name]);
  const exceptions = (env.no_proxy || env.NO_PROXY || '').toLowerCase().split(/[\s,]+/);
  if (variable === undefined || exceptions.some((entry) => covers(entry, address))) return null;
  const text = (env[variable] ?? '').trim().replace(/^(?!\w+:\/\/)/, 'http://');
  if (URL.canParse(text) && /^https?:\/\//i.test(text)) return new URL(text);
  // The value is not shown, as it may hold a password.
  throw new KrylovError(`${variable} must be the address of an HTTP or HTTPS proxy, as in http://HOST:PORT.`);
}

/** An entry is *, a host or a domain with or without a port, or a network such as 10.0.0.0/8. */
function covers(entry: string, address: URL): boolean {
  const withoutBrackets = (host: string) => host.replace(/^\[(.*)\]$/, '$1');
  const host = withoutBrackets(address.hostname);
  if (entry === '*' || entry === host) return true;
  if (entry.includes('/')) return isInNetwork(host, entry);
  const [, name, port] = /^(?:\*?\.)?(.*?)(?::(\d+))?$/.exec(entry) ?? [];
  if (port !== undefined && port !== (address.port || (address.protocol === 'https:' ? '443' : '80'))) return false;
  return host === withoutBrackets(name) || (name !== '' && !isIP(host) && host.endsWith(`.${name}`));
}

function isInNetwork(host: string, entry: string): boolean {
  const [start, bits] = entry.split('/');
  const version = isIP(host);
  if (version === 0 || isIP(start) !== version || !/^\d+$/.test(bits) || Number(bits) > (version === 4 ? 32 : 128)) {
    return false;
  }
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const network = new BlockList();
  network.addSubnet(start, Number(bits), family);
  return network.check(host, family);
}
