/** Downloads a matrix of the SuiteSparse Matrix Collection, as the .tar.gz that the readers take. */
import { invalid, KrylovError } from '../../errors.js';
import { candidateAt } from '../archive.js';
import { decodeText } from '../bytes/encoding.js';
import { isGzip } from '../bytes/gzip.js';
import { describeForeignFile, describeForeignText } from '../bytes/signatures.js';
import { lookAhead, type Sink } from '../bytes/sink.js';
import { isTar, TAR_BLOCK, untar } from '../bytes/tar.js';
import { fileError } from '../error.js';
import { receive } from './http.js';
import { headOf, type Progress, unpacked } from './input.js';
import { type Write, writeAtomically } from './output.js';
import type { Environment } from './proxy.js';

export const COLLECTION_URL = 'https://sparse.tamu.edu/MM';

export const COLLECTION_CREDIT =
  'From the SuiteSparse Matrix Collection (https://sparse.tamu.edu), licensed CC BY 4.0. Cite T. A. Davis and Y. Hu, ' +
  '"The University of Florida Sparse Matrix Collection", ACM Trans. Math. Softw. 38 (2011), and the authors named in the file.';

export interface DownloadOptions {
  /** The address under which GROUP/NAME.tar.gz lies. */
  readonly baseUrl?: string;
  /** Where to write; NAME.tar.gz by default, and '-' for standard output. */
  readonly output?: string;
  /** How long the server may stay silent, in milliseconds. */
  readonly timeout?: number;
  readonly maxBytes?: number;
  /** Where HTTPS_PROXY and its kin are looked up. Without it, no proxy is used. */
  readonly env?: Environment;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Download {
  readonly path: string;
  readonly url: string;
  readonly bytes: number;
}

const DEFAULT_TIMEOUT = 30_000;
const MAX_DOWNLOAD_BYTES = 2 ** 34;

/** Saves the archive of `id`, such as "HB/orsirr_1", once all of it has come and proved to be one. */
export async function download(id: string, options: DownloadOptions = {}): Promise<Download> {
  const { baseUrl = COLLECTION_URL, timeout = DEFAULT_TIMEOUT, maxBytes = MAX_DOWNLOAD_BYTES } = options;
  const { env = {}, onProgress } = options;
  const name = /^\w[\w.+-]*\/(\w[\w.+-]*?)(?:\.tar\.gz)?$/.exec(id)?.[1];
  if (name === undefined) throw invalid('The matrix to fetch', 'GROUP/NAME, such as HB/orsirr_1', id);
  if (!(timeout > 0)) throw invalid('The time-out', 'above 0', timeout);
  const url = archiveUrl(baseUrl, `${id.split('/')[0]}/${name}.tar.gz`);
  const path = options.output ?? `${name}.tar.gz`;
  let bytes = 0;
  async function* saved(write: Write): AsyncGenerator<Uint8Array> {
    const body = receive(url, { timeout, maxBytes, env }, (progress) => {
      bytes = progress.bytes;
      onProgress?.(progress);
    });
    try {
      const head = await headOf(body, TAR_BLOCK);
      if (!isGzip(head) && !isTar(head)) throw notAnArchive(url.href, head);
      await write(head);
      yield head;
      for await (const chunk of body) {
        await write(chunk);
        yield chunk;
      }
    } finally {
      await body.return(undefined);
    }
  }
  await writeAtomically(path, async (write) => {
    const check = checkArchive(url.href);
    for await (const chunk of unpacked(url.href, saved(write))) check.write(chunk);
    check.end();
  });
  return { path, url: url.href, bytes };
}

function archiveUrl(baseUrl: string, file: string): URL {
  const url = URL.canParse(baseUrl) ? new URL(baseUrl) : null;
  if (!url || !/^https?:$/.test(url.protocol)) throw invalid('The base URL', 'an http or https address', baseUrl);
  if (url.username || url.password) throw new KrylovError('The base URL must hold no user name or password.');
  url.pathname = `${url.pathname.replace(/\/+$/, '')}/${file}`;
  return url;
}

/** Walks the unpacked archive to its end, and demands a matrix file in it. */
function checkArchive(url: string): Sink<void> {
  return lookAhead(TAR_BLOCK, (head) => {
    if (!isTar(head)) throw notAnArchive(url, head);
    let hasMatrix = false;
    const tar = untar(url, (path) => {
      hasMatrix ||= candidateAt(path) !== null;
      return null;
    });
    const end = () => {
      tar.end();
      if (!hasMatrix) throw fileError(url, 'the archive holds no matrix file. Check the base URL.');
    };
    return { write: tar.write, end };
  });
}

function notAnArchive(url: string, bytes: Uint8Array): KrylovError {
  const head = bytes.subarray(0, TAR_BLOCK);
  const kind = (describeForeignFile(head) ?? describeForeignText(decodeText(head)))?.split(/[.,] /)[0];
  return fileError(
    url,
    `what came is ${kind ? `${kind}, and ` : ''}not a .tar.gz archive. Check the name and the base URL.`,
  );
}
