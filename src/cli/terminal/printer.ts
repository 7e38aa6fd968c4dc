import { wrap } from '../../report/text.js';
import { printable } from '../../text.js';
import type { Channel } from './host.js';
import type { Progress } from './progress.js';

const STYLES = { good: '1;32', bad: '1;31', warning: '1;33', strong: '1', faint: '2' } as const;
const LABEL_WIDTH = 17;

export type Style = keyof typeof STYLES;

/** Plain text, or text with a style that shows where colour is on. */
export type Span = string | { readonly style: Style; readonly text: string };

/** Writes whole lines. All text passes through `printable`, so callers need not escape file names or comments. */
export class Printer {
  constructor(
    private readonly channel: Channel,
    private readonly hasColor: boolean,
    private readonly progress: Progress,
  ) {}

  /** The width of a terminal; Infinity for a file or a pipe. */
  get columns(): number {
    return this.channel.columns;
  }

  line(...spans: readonly Span[]): void {
    this.progress.clear();
    this.channel.write(`${spans.map((span) => this.render(span)).join('')}\n`);
  }

  /** A labelled line of a summary. On a terminal, a long text wraps under itself. */
  field(label: string, text: string, style: Style = 'faint'): void {
    const lines = wrap(printable(text), Math.max(this.channel.columns - LABEL_WIDTH - 1, 20));
    for (const [index, line] of lines.entries()) {
      const shown = index === 0 ? label : '';
      this.line({ style, text: shown }, ' '.repeat(Math.max(LABEL_WIDTH - shown.length, 1)), line);
    }
  }

  /** One line of JSON, in which a number that is not finite is `null`. */
  json(value: object): void {
    this.line(JSON.stringify(value));
  }

  private render(span: Span): string {
    if (typeof span === 'string') return printable(span);
    return this.hasColor && span.text
      ? `\x1b[${STYLES[span.style]}m${printable(span.text)}\x1b[0m`
      : printable(span.text);
  }
}
