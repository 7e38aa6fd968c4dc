/** How a message names things that the library and the command line spell differently. */

export interface Terms {
  /** An option or a setting, given by its name in the API: `maxIterations`, or `--max-iterations`. */
  option(name: string): string;
  /** An option with a value: `side: 'left'`, or `--side left`. */
  choice(name: string, value: string): string;
  /** A method to use: `gmres`, or `--method gmres`. */
  method(name: string): string;
  /** A splitting to use: `'ilut'`, or `--preconditioner ilut`. */
  splitting(type: string): string;
  /** An entry of a vector, given from 0: `weight[2]`, or `Entry 3 of the weight`. */
  entry(vector: string, index: number): string;
}

/** A message that is ready but for its terms. */
export type Wording = (terms: Terms) => string;

export const API_TERMS: Terms = {
  option: (name) => name,
  choice: (name, value) => `${name}: '${value}'`,
  method: (name) => name,
  splitting: (type) => `'${type}'`,
  entry: (vector, index) => `${vector}[${index}]`,
};
