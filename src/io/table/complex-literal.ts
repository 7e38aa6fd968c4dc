/** A complex array as JSON, in the library's own form: {"re": [1, 0], "im": [2, -3.5]}. */
import { fileError, type Place } from '../error.js';
import { CellStore } from './cell-store.js';
import type { TableHints } from './hints.js';
import { LiteralReader } from './literal.js';
import type { Table } from './table.js';

/** What stands around the lists. A split keeps the key. */
const BETWEEN_LISTS = /^\s*\{|(?:,\s*)?"(re|im)"\s*:|\}\s*$/;

export function startsComplexLiteral(line: string): boolean {
  return /^\s*\{\s*(?:"(?:re|im)"\s*:|$)/.test(line);
}

export class ComplexLiteralReader {
  private readonly parts = new Map<string, LiteralReader>();
  private current: LiteralReader | null = null;

  constructor(
    private readonly place: Place,
    private readonly hints: TableHints,
  ) {}

  get cells(): { readonly length: number } {
    return { length: [...this.parts.values()].reduce((sum, { cells }) => sum + cells.length, 0) };
  }

  readLine(line: string): void {
    line.split(BETWEEN_LISTS).forEach((text, i) => {
      if (!text?.trim()) return;
      if (i % 2 === 1 && !this.parts.has(text)) {
        this.current = new LiteralReader(this.place, this.hints);
        this.parts.set(text, this.current);
      } else if (i % 2 === 0 && this.current) {
        this.current.readLine(text);
      } else {
        throw this.malformed();
      }
    });
  }

  end(): Table {
    const [re, im] = ['re', 'im'].map((key) => this.parts.get(key)?.end());
    if (!re || !im || re.width !== im.width || re.cells.length !== im.cells.length) throw this.malformed();
    if (re.cells.isComplex || im.cells.isComplex) throw this.malformed();
    const cells = new CellStore(re.name);
    const value = new Float64Array(2);
    for (let at = 0; at < re.cells.length; at++) {
      [value[0], value[1]] = [re.cells.re(at), im.cells.re(at)];
      cells.add(value, true);
    }
    return { ...re, cells };
  }

  private malformed(): Error {
    return fileError(this.place.name, 'a JSON object must be {"re": […], "im": […]}, with real lists of one shape.');
  }
}
