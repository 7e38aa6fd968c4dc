/** What one rank threw, in a form that travels, so that the others can throw the same. */
import { deserialize, serialize } from 'node:v8';
import { OutOfTime, type Phase } from '../../checkpoint.js';
import { describe, KrylovError, messageIn } from '../../errors.js';
import { API_TERMS, type Terms, type Wording } from '../../terms.js';

/** A message whose terms are still to be chosen: `text` has a MARK in the place of each of the `calls`. */
interface OpenMessage {
  readonly text: string;
  readonly calls: readonly [term: keyof Terms, parameters: unknown[]][];
}

type Fault =
  | { readonly kind: 'time'; readonly phase: Phase }
  | { readonly kind: 'refusal'; readonly message: OpenMessage; readonly isAboutMemory: boolean }
  | { readonly kind: 'thrown'; readonly value: unknown; readonly name?: string };

export interface Thrown {
  readonly error: unknown;
}

const MARK = /\0(\d+)\0/g;

/** A `KrylovError` of one rank, as all of them throw it. */
export class SharedError extends KrylovError {
  constructor(
    wording: Wording,
    readonly isAboutMemory: boolean,
    cause: unknown,
  ) {
    super(wording, cause === undefined ? undefined : { cause });
  }
}

export function packFault(error: unknown): Uint8Array {
  try {
    return serialize(faultOf(error));
  } catch {
    // A function, or an object that holds one, cannot be copied.
    const value = new Error(error instanceof Error ? error.message : `A callback threw ${describe(error)}.`);
    return serialize({ kind: 'thrown', value } satisfies Fault);
  }
}

/** `place` opens the message of a `KrylovError`. A rank whose callback threw the same error keeps its `own` object. */
export function unpackFault(bytes: Uint8Array, place: string, own: Thrown | null): unknown {
  const fault: Fault = deserialize(bytes);
  if (fault.kind === 'time') return new OutOfTime(fault.phase);
  if (fault.kind === 'refusal') {
    return new SharedError((terms) => place + worded(fault.message, terms), fault.isAboutMemory, own?.error);
  }
  const { value, name } = fault;
  if (value instanceof Error && name) value.name = name;
  const isAlike = own?.error instanceof Error && value instanceof Error && own.error.message === value.message;
  return own && (isAlike || Buffer.compare(packFault(own.error), bytes) === 0) ? own.error : value;
}

function faultOf(error: unknown): Fault {
  if (error instanceof OutOfTime) return { kind: 'time', phase: error.phase };
  if (!(error instanceof KrylovError)) {
    return { kind: 'thrown', value: error, name: error instanceof Error ? error.name : undefined };
  }
  return { kind: 'refusal', message: openMessageOf(error), isAboutMemory: isAboutMemory(error) };
}

function isAboutMemory(error: KrylovError): boolean {
  return error instanceof SharedError ? error.isAboutMemory : 'bytes' in error;
}

function openMessageOf(error: KrylovError): OpenMessage {
  const calls: [keyof Terms, unknown[]][] = [];
  const recorders = (Object.keys(API_TERMS) as (keyof Terms)[]).map((term) => [
    term,
    (...parameters: unknown[]) => `\0${calls.push([term, parameters]) - 1}\0`,
  ]);
  return { text: messageIn(Object.fromEntries(recorders), error), calls };
}

function worded({ text, calls }: OpenMessage, terms: Terms): string {
  return text.replace(MARK, (mark, index: string) => {
    const call = calls.at(Number(index));
    return call ? Reflect.apply(terms[call[0]], terms, call[1]) : mark;
  });
}
