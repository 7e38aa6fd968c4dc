import { shareIdentity } from './identity.js';
import { API_TERMS, type Terms, type Wording } from './terms.js';

/**
 * The error thrown for bad input and misuse. Its message names the argument or file, what came and what to do.
 * Failure to converge is a `status`, never an error.
 */
export class KrylovError extends Error {
  override readonly name: string = 'KrylovError';

  static {
    shareIdentity(KrylovError, 'KrylovError');
  }

  constructor(message?: string | Wording, options?: { cause?: unknown }) {
    super(typeof message === 'function' ? message(API_TERMS) : message, options);
    if (typeof message === 'function') wordings.set(this, message);
  }
}

const wordings = /* @__PURE__ */ new WeakMap<KrylovError, Wording>();

/** The message of `error` in other terms than those of the API. */
export function messageIn(terms: Terms, error: KrylovError): string {
  return wordings.get(error)?.(terms) ?? error.message;
}

/** A short rendering of any value, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return 'a promise';
  return Array.isArray(value) || ArrayBuffer.isView(value) ? 'an array' : 'an object';
}

/** The error for an argument `name` that is `value` and should be what `expected` says. */
export function invalid(name: string | Wording, expected: string, value: unknown): KrylovError {
  return new KrylovError(
    (terms) => `${typeof name === 'string' ? name : name(terms)} must be ${expected}, but got ${describe(value)}.`,
  );
}

/** As `invalid`, for an option that is also a flag. */
export function invalidOption(name: string, expected: string, value: unknown): KrylovError {
  return invalid((terms) => terms.option(name), expected, value);
}
