import type { BinaryOperator } from '../../../../program/index.ts';
import { DATE_FIELDS } from '../../../../values/python/dates.ts';
import { call, infix, isOneOf, literal, method, type PythonValue, python, withKind } from '../values/code.ts';
import { FLOAT, INT, type PythonKind, STR } from '../values/kinds.ts';
import { joined } from '../values/operations.ts';
import type { Translations } from './signature.ts';

const DATE: PythonKind = { is: 'date' };
const DATETIME: PythonKind = { is: 'datetime' };
const TIMEDELTA: PythonKind = { is: 'timedelta' };
const DAY = literal(86_400);

export const NOW = python('now', DATETIME);

const isMoment = ({ kind }: PythonValue): boolean => kind.is === 'date' || kind.is === 'datetime';
const seconds = (moment: PythonValue): PythonValue => python('seconds', FLOAT, moment);
const dateOf = (moment: PythonValue): PythonValue => method(moment, 'slice', DATE, 0, 10);
const checked = (text: PythonValue): PythonValue => python('datetime', DATETIME, seconds(text));
const numberIn = (moment: PythonValue, specifier?: string): PythonValue =>
  call('Number', INT, python('strftime', STR, moment, literal(`%${specifier}`)));
const days = (span: PythonValue): PythonValue => call('Math.floor', INT, infix(span, '/', DAY));

/** Arithmetic on dates and durations; nothing for other values. */
export function shiftedDate(operator: string, left: PythonValue, right: PythonValue): PythonValue | undefined {
  if (operator === '+' && isMoment(right) && !isMoment(left)) return shiftedDate(operator, right, left);
  if (operator === '-' && isMoment(right)) return infix(seconds(left), '-', seconds(right), TIMEDELTA);
  if (isMoment(left) && isOneOf(operator, '+', '-')) {
    const by = left.kind.is === 'date' ? infix(days(right), '*', DAY) : right;
    const moved = python('datetime', DATETIME, infix(seconds(left), operator, by));
    return left.kind.is === 'date' ? dateOf(moved) : moved;
  }
  const spans = [left, right].filter(({ kind }) => kind.is === 'timedelta').length;
  const staysSpan: BinaryOperator[] = spans === 2 ? ['+', '-'] : spans === 1 ? ['*', '/'] : [];
  return isOneOf(operator, ...staysSpan) ? infix(left, operator, right, TIMEDELTA) : undefined;
}

export function dateAttribute(value: PythonValue, name: string): PythonValue | undefined {
  if (isMoment(value)) return Object.hasOwn(DATE_FIELDS, name) ? numberIn(value, DATE_FIELDS[name]) : undefined;
  if (value.kind.is !== 'timedelta') return undefined;
  if (name === 'seconds') return call('Math.floor', INT, infix(value, '-', infix(days(value), '*', DAY)));
  return name === 'days' ? days(value) : undefined;
}

function moment(...parts: (PythonValue | undefined)[]): PythonValue {
  const digits = (at: number): PythonValue | string =>
    parts[at] ? python('zfill', STR, parts[at], at === 0 ? 4 : 2) : '00';
  return checked(joined(['-', '-', ' ', ':', ':', ''].flatMap((mark, at) => [digits(at), mark])));
}

function timedelta(...amounts: (PythonValue | undefined)[]): PythonValue {
  const units = [86_400, 1, 1e-6, 1e-3, 60, 3600, 604_800];
  const terms = amounts.flatMap((amount, at) => (amount ? [infix(amount, '*', literal(units[at] ?? 1))] : []));
  return withKind(terms.length > 0 ? terms.reduce((sum, term) => infix(sum, '+', term)) : literal(0), TIMEDELTA);
}

const strftime = (value: PythonValue, format: PythonValue): PythonValue => python('strftime', STR, value, format);

export const DATE_FUNCTIONS: Translations = {
  'datetime.now|datetime.today': () => NOW,
  'date.today': () => dateOf(NOW),
  'datetime year month day hour? minute? second?': moment,
  'date year month day': (...parts: PythonValue[]) => dateOf(moment(...parts)),
  'datetime.fromisoformat text': checked,
  'date.fromisoformat text': (text: PythonValue) => dateOf(checked(text)),
  'timedelta days? seconds? microseconds? milliseconds? minutes? hours? weeks?': timedelta,
};

export const DATE_METHODS: Translations = {
  date: dateOf,
  time: (value: PythonValue) => method(value, 'slice', STR, 11),
  isoformat: (value: PythonValue) => method(value, 'replace', STR, ' ', 'T'),
  'strftime format': strftime,
  weekday: (value: PythonValue) => infix(numberIn(value, 'u'), '-', literal(1), INT),
  isoweekday: (value: PythonValue) => numberIn(value, 'u'),
  timestamp: (value: PythonValue) => python('float', FLOAT, strftime(value, literal('%s.%f'))),
  total_seconds: (value: PythonValue) => python('float', FLOAT, value),
};
