// Each function takes a value as one type, or fails as Python would.
import { mistake } from '../errors.ts';
import { limitSize } from '../limits.ts';
import { Dict, type JinjaValue, misfit, numberIn, Undefined } from './value.ts';

export const defined = (value: JinjaValue): JinjaValue =>
  value instanceof Undefined && !value.isHarmless ? value.fail() : value;

export const asText = (value: JinjaValue): string => (typeof value === 'string' ? value : misfit(value, 'text'));

/** None, or an argument that was left out, gives undefined. */
export const asOptionalText = (value: JinjaValue = null): string | undefined =>
  value === null ? undefined : asText(value);

export const asNumber = (value: JinjaValue): bigint | number => numberIn(value) ?? misfit(value, 'a number');

export function asInteger(value: JinjaValue): number {
  const number = numberIn(value);
  return typeof number === 'bigint' ? Number(number) : misfit(value, 'a whole number');
}

export const asOptionalInteger = (value: JinjaValue = null): number | undefined =>
  value === null ? undefined : asInteger(value);

export const asList = (value: JinjaValue): JinjaValue[] => (Array.isArray(value) ? value : misfit(value, 'a list'));

export const asDict = (value: JinjaValue): Dict => (value instanceof Dict ? value : misfit(value, 'a dict'));

export function isTrue(value: JinjaValue = null): boolean {
  if (defined(value) instanceof Undefined || value === null) return false;
  if (typeof value === 'string' || Array.isArray(value)) return value.length > 0;
  return value instanceof Dict ? value.size > 0 : Number(numberIn(value) ?? 1) !== 0;
}

/** What `for` goes through, as a list of its own. */
export function itemsIn(value: JinjaValue): JinjaValue[] {
  if (typeof value === 'string') limitSize(value.length, 'items');
  if (typeof value === 'string' || Array.isArray(value)) return [...value];
  if (defined(value) instanceof Undefined) return [];
  return value instanceof Dict ? value.keys() : misfit(value, 'a list, a dict or text');
}

export function unpack(value: JinjaValue, count: number): JinjaValue[] {
  const items = itemsIn(value);
  return items.length === count ? items : mistake(`this needs ${count} values to unpack, but it has ${items.length}`);
}
