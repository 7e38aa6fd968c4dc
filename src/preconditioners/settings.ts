import { invalidOption } from '../errors.js';
import type { Setting } from './preconditioner.js';

/** A finite number for which `holds` is true, as `expected` says in words. */
export function numberSetting(key: Setting['key'], expected: string, holds: (value: number) => boolean): Setting {
  return {
    key,
    check(name, value) {
      if (typeof value === 'number' && Number.isFinite(value) && holds(value)) return value;
      throw invalidOption(name, `a finite number ${expected}`, value);
    },
  };
}
