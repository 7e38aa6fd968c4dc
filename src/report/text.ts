/** Numbers and users' text as they are shown to people. */

/** Keeps both ends of a text longer than `width`, since file names differ at the end. */
export function shorten(text: string, width: number): string {
  const characters = [...text];
  if (characters.length <= width) return text;
  const head = Math.floor((width - 1) / 2);
  return `${characters.slice(0, head).join('')}…${characters.slice(characters.length - (width - 1 - head)).join('')}`;
}

/** 1234567 as "1,234,567". */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 step", "1,200 steps". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${milliseconds.toFixed(milliseconds < 9.95 ? 1 : 0)} ms`;
  if (milliseconds < 119_950) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** Breaks a text at spaces into lines of at most `width` characters. A longer word stays whole. */
export function wrap(text: string, width: number): string[] {
  const [first, ...words] = text.split(' ');
  const lines = [first];
  for (const word of words) {
    if (lines[lines.length - 1].length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Rows of cells as lines with aligned columns. `align` has an 'l' or an 'r' for each column; the default is 'r'. */
export function tableLines(rows: readonly (readonly string[])[], align = ''): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [j, cell] of row.entries()) widths[j] = Math.max(widths[j] ?? 0, cell.length);
  }
  const pad = (cell: string, j: number) => (align[j] === 'l' ? cell.padEnd(widths[j]) : cell.padStart(widths[j]));
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** As in "GMRES with ilut". */
export function describeChoice(method: string, preconditioner?: { type: string } | CallableFunction): string {
  const name = method === 'bicgstab' ? 'BiCGSTAB' : method.toUpperCase();
  if (!preconditioner) return name;
  if (typeof preconditioner !== 'object') return `${name} with a given preconditioner`;
  return `${name} with ${preconditioner.type === 'none' ? 'no preconditioner' : preconditioner.type}`;
}
