import { shorten } from '../../report/text.js';
import { printable } from '../../text.js';
import type { Channel } from './host.js';

/** Milliseconds between redraws, and before the first, so that quick work shows nothing. */
const INTERVAL = 100;
const CLEAR_LINE = '\r\x1b[K';

/** One line on a terminal that is redrawn in place. Anywhere else it writes nothing. */
export class Progress {
  private drawnAt = performance.now();
  private isShown = false;

  constructor(
    private readonly channel: Channel,
    readonly isEnabled: boolean,
  ) {}

  /** Cheap enough to call at every step: `describe` runs only when a redraw is due. */
  update(describe: () => string): void {
    if (this.isEnabled && performance.now() - this.drawnAt >= INTERVAL) this.show(describe());
  }

  /** Draws at once, ahead of a stretch of work that cannot report. */
  show(text: string): void {
    if (!this.isEnabled) return;
    // A line that wraps cannot be erased, and the terminal needs two cells to echo ^C.
    this.channel.write(CLEAR_LINE + shorten(printable(text), Math.max(this.channel.columns - 3, 1)));
    this.drawnAt = performance.now();
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) this.channel.write(CLEAR_LINE);
    this.isShown = false;
  }
}
