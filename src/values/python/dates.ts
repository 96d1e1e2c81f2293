import type { Arguments } from '../arguments.ts';
import { strftime } from '../dates.ts';
import { misfit } from '../faults.ts';
import type { Value } from '../value.ts';

// A date or a time is the text that Python prints for it, with no zone; a duration is a number of seconds.
const WRITTEN = /^(\d{4})-(\d\d)-(\d\d)(?:[ T](\d\d):(\d\d)(?::(\d\d)(\.\d+)?)?)?$/;
const DAY = 86_400;

/** A date's attributes, and the code of `strftime` for each. */
export const DATE_FIELDS: Record<string, string> = {
  year: 'Y',
  month: 'm',
  day: 'd',
  hour: 'H',
  minute: 'M',
  second: 'S',
  microsecond: 'f',
};

/** Seconds on a clock that has no zone and no summer time. */
function secondsOf(args: Arguments): number {
  const parts = WRITTEN.exec(args.text(0)) ?? misfit(args.what(0), 'a date such as 2030-12-31 23:59:00', args.value(0));
  const [year = 0, month = 1, ...rest] = parts.slice(1).map((part) => Number(part ?? 0));
  const date = new Date(Date.UTC(year, month - 1, ...rest.slice(0, 4)));
  if (date.getUTCMonth() !== month - 1) misfit(args.what(0), 'a date that exists', args.value(0));
  return date.getTime() / 1000 + (rest[4] ?? 0);
}

const written = (seconds: number): string =>
  new Date(Math.round(seconds * 1000))
    .toISOString()
    .replace('T', ' ')
    .replace(/\.000Z|Z/, (end) => (end === 'Z' ? '000' : ''));

function duration(args: Arguments): string {
  const days = Math.floor(args.number(0) / DAY);
  const time = written(args.number(0) - days * DAY).replace(/^\S+ 0?/, '');
  return days === 0 ? time : `${days} day${Math.abs(days) === 1 ? '' : 's'}, ${time}`;
}

export function formatDate(args: Arguments, format = args.text(1)): string {
  const ours = format.replace(/%./g, (specifier) => (specifier === '%f' ? '%6f' : specifier));
  return strftime(new Date(written(secondsOf(args)).replace(' ', 'T')), ours);
}

export const DATES = {
  now: () => written(Date.now() / 1000 - new Date().getTimezoneOffset() * 60),
  seconds: secondsOf,
  datetime: (args) => written(args.number(0)),
  duration,
  strftime: (args) => formatDate(args),
} satisfies Record<string, (args: Arguments) => Value>;
