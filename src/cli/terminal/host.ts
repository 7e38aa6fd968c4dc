/** What the command line needs of its surroundings, so that it can also run inside a test. */
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { codeOf, explain } from '../../io/node/paths.js';

/** Standard output or standard error. */
export interface Channel {
  readonly isTerminal: boolean;
  /** The width of the terminal, or `Infinity`. */
  readonly columns: number;
  /** Writes before it returns, since the solvers never yield to the event loop. */
  write(text: string): void;
}

/** The data of a file named `-` bypasses these channels: io/ streams it through the process's own. */
export interface Host {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly stdin: { readonly isTerminal: boolean };
  readonly stdout: Channel;
  readonly stderr: Channel;
}

export function processHost(): Host {
  return {
    env: process.env,
    stdin: { isTerminal: isatty(0) },
    stdout: isatty(1) ? terminalChannel(process.stdout) : descriptorChannel(1),
    stderr: isatty(2) ? terminalChannel(process.stderr) : descriptorChannel(2),
  };
}

function terminalChannel(stream: NodeJS.WriteStream): Channel {
  // A terminal that has hung up is no reason to give up a solve.
  stream.on('error', () => {});
  return {
    isTerminal: true,
    get columns() {
      return stream.columns || 80;
    },
    write: (text) => stream.write(text),
  };
}

/** A pipe or a file. When the reader goes, as `head` does, the rest is dropped and the command's files are still written. */
function descriptorChannel(descriptor: number): Channel {
  let isOpen = true;
  return {
    isTerminal: false,
    columns: Infinity,
    write(text) {
      const bytes = Buffer.from(text);
      for (let sent = 0; isOpen && sent < bytes.length; ) {
        try {
          sent += writeSync(descriptor, bytes, sent);
        } catch (error) {
          if (codeOf(error) === 'EAGAIN') pause();
          else if (isClosedPipe(error) || descriptor === 2) isOpen = false;
          else throw explain('Standard output', 'written', error);
        }
      }
    },
  };
}

export function isClosedPipe(error: unknown): boolean {
  return ['EPIPE', 'ECONNRESET', 'EOF'].includes(codeOf(error) ?? '');
}

/** Waits a millisecond for the reader of a full, non-blocking pipe. */
function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}
