import { RunError } from '../errors.ts';
import { toInteger, toNumber } from '../values/convert.ts';
import type { Value } from '../values/value.ts';

export function toCount(value: Value, what: string, least = 1): number {
  const count = toInteger(value, what);
  if (count < least) throw new RunError(`${what} must be at least ${least}, not ${count}`);
  return count;
}

/** A count, or a percentage of `total` rounded down, but never below `least`. */
export function toShare(value: Value, what: string, total: number, least: number): number {
  if (typeof value !== 'string' || !value.endsWith('%')) return toCount(value, what, least);
  const percent = toNumber(value.slice(0, -1), what);
  if (percent < least / 100 || percent > 100) throw new RunError(`${what} must be a share of the hosts, not ${value}`);
  return Math.max(least, Math.floor((total * percent) / 100));
}
