import type { Arguments, Implementation } from './arguments.ts';
import { FUNCTIONS } from './functions.ts';
import { BOOLEAN_METHODS, LIST_METHODS, NUMBER_METHODS, REGEX_METHODS, TEXT_METHODS } from './methods.ts';
import { isNumeric } from './numbers.ts';
import { own } from './operators.ts';
import type { Value } from './value.ts';

/** The functions that only the programs which call them carry. `loadFunctions` adds them. */
export const OPTIONAL_FUNCTIONS = new Map<string, Implementation>();

export const functionNamed = (name: string): Implementation | undefined =>
  own(FUNCTIONS, name) ?? OPTIONAL_FUNCTIONS.get(name);

export function methodOf(self: Value | RegExp, name: string): Implementation | undefined {
  const method = own(methodsOf(self), name);
  return method && ((args) => method(self as never, args));
}

function methodsOf(self: Value | RegExp): Record<string, (self: never, args: Arguments) => Value> {
  if (self instanceof RegExp) return REGEX_METHODS;
  if (typeof self === 'string') return TEXT_METHODS;
  if (typeof self === 'boolean') return BOOLEAN_METHODS;
  if (Array.isArray(self)) return LIST_METHODS;
  return isNumeric(self) ? NUMBER_METHODS : {};
}
