/**
 * A program that both imports and requires the package has two copies of each class. This makes `instanceof` with
 * either copy true for the instances of both. Subclasses keep the usual test.
 */
export function shareIdentity(type: { prototype: object }, name: string): void {
  const mark = Symbol.for(`krylov-ts.${name}`);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === 'object' && value !== null && mark in value;
    },
  });
}
