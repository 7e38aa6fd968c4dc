import type { Channel, Host } from './terminal/host.js';
import { Printer } from './terminal/printer.js';
import { Progress } from './terminal/progress.js';

export const EXIT = {
  /** Converged, verified, or done. */
  success: 0,
  /** The run ended, but did not converge or was not verified. */
  failure: 1,
  /** Bad input or usage. Throw a `KrylovError` to end so. */
  badInput: 2,
  /** A fault of the program itself. */
  fault: 3,
} as const;

/** What a command works with, for one run. */
export class Context {
  /** Standard output: results. */
  readonly out: Printer;
  /** Standard error: notes and errors. */
  readonly err: Printer;
  readonly progress: Progress;
  exitStatus: number = EXIT.success;

  constructor(readonly host: Host) {
    this.progress = new Progress(host.stderr, this.takesEscapes(host.stderr));
    this.out = new Printer(host.stdout, this.hasColor(host.stdout), this.progress);
    this.err = new Printer(host.stderr, this.hasColor(host.stderr), this.progress);
  }

  hasColor(channel: Channel): boolean {
    return this.takesEscapes(channel) && !this.host.env.NO_COLOR;
  }

  /** Says something that the user should know, without touching standard output. */
  note(text: string): void {
    this.err.line({ style: 'warning', text: 'note:' }, ` ${text}`);
  }

  /** Says that a result may not be what the user meant. */
  warn(text: string): void {
    this.err.line({ style: 'warning', text: 'warning:' }, ` ${text}`);
  }

  private takesEscapes(channel: Channel): boolean {
    return channel.isTerminal && this.host.env.TERM !== 'dumb';
  }
}
