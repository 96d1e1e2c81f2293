import type { GoFunction } from '../scope.ts';
import { COLLECTIONS } from './collections.ts';
import { FORMATS } from './formats.ts';
import { LOGIC } from './logic.ts';
import { PATTERNS } from './patterns.ts';
import { TEXT } from './text.ts';

/** Go's own functions and those of Sprig. A name with spaces in it stands for several. */
export const FUNCTIONS: Record<string, GoFunction> = Object.fromEntries(
  Object.entries({ ...LOGIC, ...TEXT, ...PATTERNS, ...COLLECTIONS, ...FORMATS }).flatMap(([names, builtin]) =>
    names.split(' ').map((name) => [name, builtin]),
  ),
);

/** Functions that are there to deal with a missing value. */
export const GUARDS = new Set(['default', 'coalesce', 'empty', 'hasKey', 'not', 'or', 'required']);
