import { Arguments } from './arguments.ts';
import { LOADED } from './formats.ts';
import { FUNCTIONS } from './functions.ts';
import { BOOLEAN_METHODS, LIST_METHODS, NUMBER_METHODS, REGEX_METHODS, TEXT_METHODS } from './methods.ts';
import { isNumeric } from './numbers.ts';
import { own } from './operators.ts';
import type { Value } from './value.ts';

type Implementation = (args: Arguments) => Value;

/** All that an expression can call. A program that calls nothing neither carries nor loads it. */
export const library = {
  Arguments,
  function: (name: string): Implementation | undefined => own(FUNCTIONS, name) ?? LOADED.get(name),
  method(self: Value | RegExp, name: string): Implementation | undefined {
    const method = own(methodsOf(self), name);
    return method && ((args) => method(self as never, args));
  },
};

export type Library = typeof library;

function methodsOf(self: Value | RegExp): Record<string, (self: never, args: Arguments) => Value> {
  if (self instanceof RegExp) return REGEX_METHODS;
  if (typeof self === 'string') return TEXT_METHODS;
  if (typeof self === 'boolean') return BOOLEAN_METHODS;
  if (Array.isArray(self)) return LIST_METHODS;
  return isNumeric(self) ? NUMBER_METHODS : {};
}
