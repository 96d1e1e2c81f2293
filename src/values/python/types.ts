import { misfit, type Subject } from '../faults.ts';
import { isNumeric } from '../numbers.ts';
import { equal } from '../operators.ts';
import { isTable, Numeral, type Value } from '../value.ts';

/** A float that is whole keeps `.0` as its spelling; that is how it is told from an int. */
export const isFloat = (value: Value): boolean =>
  isNumeric(value) && (!Number.isInteger(numberOf(value)) || /^[^x]*[.e]/i.test(`${value}`));

export const numberOf = (value: number | Numeral): number => (value instanceof Numeral ? value.value : value);

export function floatText(number: number): string {
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return withLongExponent(number.toExponential());
  return Number.isInteger(number) ? `${number}.0` : `${number}`;
}

export const withLongExponent = (text: string): string => text.replace(/(e[+-])(\d)$/, '$10$2');

export const float = (number: number): Value =>
  Number.isInteger(number) ? new Numeral(number, floatText(number)) : number;

export function typeOf(value: Value): string {
  if (value === null || value === undefined) return 'NoneType';
  if (isNumeric(value)) return isFloat(value) ? 'float' : 'int';
  return Array.isArray(value) ? 'list' : isTable(value) ? 'dict' : typeof value === 'string' ? 'str' : 'bool';
}

export function bool(value: Value): boolean {
  if (Array.isArray(value) || isTable(value)) return Object.keys(value).length > 0;
  return !!value && !equal(value, 0);
}

/** True and False count as 1 and 0. */
export const boolAsInt = (value: Value): Value => (typeof value === 'boolean' ? Number(value) : value);

export const same = (a: Value, b: Value): boolean => equal(boolAsInt(a), boolAsInt(b));

/** What `for` goes through. */
export function itemsIn(value: Value, what: Subject): Value[] {
  if (Array.isArray(value) || typeof value === 'string') return [...value];
  return isTable(value) ? Object.keys(value) : misfit(what, 'a list, a table or text', value);
}
