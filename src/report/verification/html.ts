/** HTML in which a string is text unless it is marked otherwise, so that no escape can be forgotten. */
import { printable } from '../../text.js';
import { escapeXml } from '../svg.js';

/** Text that is already markup. */
export class Markup {
  constructor(readonly text: string) {}
}

/** Null and false stand for nothing, and the items of an array follow one another. */
export type Content = Markup | string | number | null | false | readonly Content[];

export function html(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.reduce((text, literal, index) => text + render(contents[index - 1]) + literal));
}

/** The items with `separator` between them. */
export function joined(items: readonly Content[], separator: Content): Content {
  return items.map((item, index) => [index > 0 && separator, item]);
}

/** Keeps "2.9e-24" and "k = 30" each on one line. */
export function unbroken(text: string): Content {
  return text
    .split(/([\d.]+e[+-]\d+|\bk0? = \d+)/)
    .map((part, index) => (index % 2 ? html`<span class="whole">${part}</span>` : part));
}

function render(content: Content): string {
  if (content === null || content === false) return '';
  if (content instanceof Markup) return content.text;
  return typeof content === 'object' ? content.map(render).join('') : escapeXml(printable(String(content)));
}

/** A link that saves `text`, which the link itself holds. */
export function downloadLink(label: string, file: string, type: string, text: string): Markup {
  // A comma is common, and needs no escape after the first.
  const data = encodeURIComponent(text).replaceAll('%2C', ',');
  return html`<a download="${file}" href="data:${type};charset=utf-8,${data}">${label}</a>`;
}
