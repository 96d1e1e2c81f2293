// Dyngle's own ways to print a value, for values whose type or format only the run knows.
import type { Arguments } from '../arguments.ts';
import { fail, misfit } from '../faults.ts';
import { isNumeric } from '../numbers.ts';
import { own } from '../operators.ts';
import { isTable, type Value } from '../value.ts';
import { DATE_FIELDS, formatDate } from './dates.ts';
import { format, str } from './print.ts';
import { bool } from './types.ts';

const SPECIFIERS = { ...DATE_FIELDS, weekday: 'u' };
const FIELD = /\{\{|\}\}|\{(\w*)(?::([^{}]*))?\}/g;

/** A format with fields such as `{day:02d}`. One with no such field but a `%` is for `strftime`. */
function dtformat(args: Arguments): string {
  const template = args.text(1);
  const hasFields = [...template.matchAll(FIELD)].some(([, name = '']) => own(SPECIFIERS, name));
  if (!hasFields && template.includes('%')) return formatDate(args);
  return template.replace(FIELD, (field, name?: string, spec = '') => {
    if (name === undefined) return field.charAt(0);
    const specifier =
      own(SPECIFIERS, name) ??
      fail(args.what(1), `has no field ${field}`, `there are ${Object.keys(SPECIFIERS).join(', ')}`);
    // Python's Monday is 0.
    return format(Number(formatDate(args, `%${specifier}`)) - (name === 'weekday' ? 1 : 0), spec, args.what(0));
  });
}

/** A list is its items, and a table is `--key value` for each key, less the values that are false or empty. */
function argv(args: Arguments): string[] {
  const [value, what] = [args.value(0), args.what(0)];
  const word = (part: Value): string =>
    typeof part === 'string' || isNumeric(part)
      ? str(part, what)
      : misfit('an argument from a list or a dict', 'text or a number', part);
  if (Array.isArray(value)) return value.map((item) => word(item).trim());
  if (!isTable(value)) return [str(value, what).trim()];
  return Object.entries(value).flatMap(([key, item]) => [`--${key}`, ...(bool(item) ? [word(item)] : [])]);
}

export const DYNGLE = { argv, dtformat } satisfies Record<string, (args: Arguments) => Value>;
