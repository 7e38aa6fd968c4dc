/** Checks the form of a report or a result that a program hands back, perhaps after it was saved as JSON. */
import { checkChoice } from '../../arguments.js';
import { invalid } from '../../errors.js';

/** A kind of value, a choice of strings, an array of one shape, or an object. A key that ends in ? may be absent. */
export type Shape = keyof typeof KINDS | Set<string> | [Shape] | { readonly [key: string]: Shape };

const KINDS = {
  'a string': (value: unknown) => typeof value === 'string',
  'a number': (value: unknown) => typeof value === 'number',
  'a number or null': (value: unknown) => value === null || typeof value === 'number',
};

export function checkShape(name: string, value: unknown, shape: Shape): void {
  if (typeof shape === 'string') {
    if (!KINDS[shape](value)) throw invalid(name, shape, value);
  } else if (shape instanceof Set) {
    checkChoice(name, value, [...shape]);
  } else if (Array.isArray(shape)) {
    if (!Array.isArray(value)) throw invalid(name, 'an array', value);
    for (const [index, item] of value.entries()) checkShape(`${name}[${index}]`, item, shape[0]);
  } else {
    if (!isRecord(value)) throw invalid(name, 'an object', value);
    for (const [pattern, inner] of Object.entries(shape)) {
      const key = pattern.replace(/\?$/, '');
      if (key === pattern || value[key] !== undefined) checkShape(`${name}.${key}`, value[key], inner);
    }
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The option `name`, which every function here has. */
export function checkName(name: unknown, fallback: string): string {
  if (name === undefined) return fallback;
  if (typeof name === 'string') return name;
  throw invalid('name', 'a string', name);
}
