/** How a message names things that the library and the command line spell differently. */

export interface Terms {
  /** An option or a setting: `maxIterations` or `scheme.omega`, or `--max-iterations` or `--omega`. */
  option(name: string): string;
  /** An option with a value: `side: 'left'`, or `--side left`. */
  choice(name: string, value: string | number): string;
  /** An option that is true or false: `header: false`, or `--no-header`. */
  toggle(name: string, isOn: boolean): string;
  /** A method, or a choice of several: `gmres or cg`, or `--method gmres or cg`. */
  method(...names: string[]): string;
  /** A splitting, or a choice of several: `'ilut'`, or `--preconditioner ilut`. */
  splitting(...types: string[]): string;
  /** An input at the start of a sentence: `weight`, or `The weight`. */
  input(name: string): string;
  /** An entry of a vector, given from 0: `weight[2]`, or `Entry 3 of the weight`. */
  entry(vector: string, index: number): string;
  /** The number, from 1, of a row or column that is given from 0. A caller that passed only some rows renumbers it. */
  ordinal(index: number): string;
}

/** A message that is ready but for its terms. */
export type Wording = (terms: Terms) => string;

/** "a", "a or b", "a, b or c". */
export function eitherOf(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words[0];
}

export const API_TERMS: Terms = {
  option: (name) => name,
  choice: (name, value) => `${name}: ${typeof value === 'string' ? `'${value}'` : value}`,
  toggle: (name, isOn) => `${name}: ${isOn}`,
  method: (...names) => eitherOf(names),
  splitting: (...types) => eitherOf(types.map((type) => `'${type}'`)),
  input: (name) => name,
  entry: (vector, index) => `${vector}[${index}]`,
  ordinal: (index) => String(index + 1),
};
