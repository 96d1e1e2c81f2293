import type { Type } from '../../../program/index.ts';
import { INTEGER, listOf, STRING, UNKNOWN } from '../../../program/type.ts';
import { own } from '../../../values/operators.ts';
import { append } from '../../append.ts';

export const NUMBER: Type = { is: 'number' };

export const isNumber = (type: Type): boolean => type.is === 'integer' || type.is === 'number';

/** The one type that covers all of these. Where they disagree, the value is checked when the program runs. */
export function common(all: Type[]): Type {
  const types = [...new Set(all)];
  const [first = UNKNOWN] = types;
  if (types.length < 2) return first;
  if (types.some((type) => type.is !== first.is)) return types.every(isNumber) ? NUMBER : UNKNOWN;
  if (types.every((type) => type.is === 'list')) return listOf(common(types.map((type) => type.items)));
  if (!types.every((type) => type.is === 'table')) return first;
  const found = new Map<string, Type[]>();
  const rests = types.flatMap((type) => type.rest ?? []);
  for (const [name, field] of types.flatMap((type) => Object.entries(type.fields))) append(found, name, field);
  const fields = Object.fromEntries([...found].map(([name, options]) => [name, common(options)]));
  return { is: 'table', fields, ...(rests.length > 0 && { rest: common(rests) }) };
}

/** What any index or computed key gives. */
export function elementOf(type: Type): Type {
  if (type.is === 'table') return common([...Object.values(type.fields), ...(type.rest ? [type.rest] : [])]);
  return type.is === 'list' ? type.items : type.is === 'string' ? STRING : UNKNOWN;
}

/** Undefined when no value of this type has that field. */
export function fieldOf(type: Type, name: string): Type | undefined {
  if (type.is === 'unknown') return UNKNOWN;
  if (type.is === 'table') return own(type.fields, name) ?? type.rest;
  if (type.is !== 'list' && type.is !== 'string') return undefined;
  return name === 'length' ? INTEGER : /^\d+$/.test(name) ? elementOf(type) : undefined;
}

/** What a loop over this binds. */
export function itemOf(type: Type, half?: 0 | 1): Type {
  if (type.is === 'list') return half === undefined ? type.items : elementOf(type.items);
  if (type.is !== 'table') return UNKNOWN;
  const fields = { key: STRING, value: elementOf(type) };
  return half === undefined ? { is: 'table', fields } : half === 0 ? fields.key : fields.value;
}

const NAMES = { string: 'text', integer: 'a number', number: 'a number', boolean: 'a boolean', unknown: 'data' };

export const nameOf = (type: Type): string =>
  type.is === 'list' || type.is === 'table' ? `a ${type.is}` : NAMES[type.is];
