import { toDuration, toInteger, toNumber } from './convert.ts';
import { RunError } from './errors.ts';
import { toText } from './text.ts';
import type { Value } from './value.ts';

const TRANSPORTS = ['auto', 'ssh2', 'openssh', 'local'] as const;

export function within(amount: number, least: number, most: number, what: string): number {
  if (amount >= least && amount <= most) return amount;
  const range = most === Number.POSITIVE_INFINITY ? `at least ${least}` : `from ${least} to ${most}`;
  throw new RunError(`${what} must be ${range}, not ${amount}`);
}

export const toCount = (value: Value, what: string, least = 1): number =>
  within(toInteger(value, what), least, Number.POSITIVE_INFINITY, what);

/** A count, or a percentage of `total` rounded down, but never below `least`. */
export function toShare(value: Value, what: string, total: number, least: number): number {
  if (typeof value !== 'string' || !value.endsWith('%')) return toCount(value, what, least);
  const percent = within(toNumber(value.slice(0, -1), what), least, 100, `the percentage of ${what}`);
  return Math.max(least, Math.floor((total * percent) / 100));
}

export const toPort = (value: Value, what: string): number => within(toInteger(value, what), 1, 65_535, what);

/** The system keeps only the low byte, so 256 would report success. */
export const toExitCode = (value: Value, what: string): number => within(toInteger(value, what), 0, 255, what);

export const toFactor = (value: Value, what: string): number =>
  within(toNumber(value, what), 1, Number.POSITIVE_INFINITY, what);

export const toFraction = (value: Value, what: string): number => within(toNumber(value, what), 0, 1, what);

export function toTimeout(value: Value, what: string): number {
  const ms = toDuration(value, what);
  if (ms <= 0) throw new RunError(`${what} must be more than zero`, 'leave it out for no limit');
  return ms;
}

export function toTransport(value: Value): (typeof TRANSPORTS)[number] | string[] {
  if (Array.isArray(value)) return value.map((word) => toText(word, 'transport'));
  const known = TRANSPORTS.find((name) => name === value);
  if (known) return known;
  throw new RunError(
    `there is no transport "${toText(value)}"`,
    `use ${TRANSPORTS.join(', ')}, or a command as a list`,
  );
}
