import type { Expr } from '../program/index.ts';
import type { Arguments } from './arguments.ts';
import { describe } from './describe.ts';
import { fail } from './faults.ts';
import { asNumber } from './numbers.ts';
import { asCondition, compare, equal } from './operators.ts';
import { toText } from './text.ts';
import type { Numeral, Value } from './value.ts';

type Method<Self> = (self: Self, args: Arguments) => Value;
type MethodTable<Self> = Record<string, Method<Self>>;
type Native = Record<string, (...args: unknown[]) => Value>;

/** JavaScript's own methods of these names, given only arguments that were read as `kinds` says. */
function native<Self>(names: string, ...kinds: ('text' | 'integer' | 'pattern')[]): MethodTable<Self> {
  return each(names, (name) => (self, args) => {
    const given = kinds.filter((kind, at) => kind !== 'integer' || args.has(at)).map((kind, at) => args[kind](at));
    return (self as Native)[name]?.(...given);
  });
}

const each = <Self>(names: string, make: (name: string) => Method<Self>): MethodTable<Self> =>
  Object.fromEntries(names.split(' ').map((name) => [name, make(name)]));

export const TEXT_METHODS: MethodTable<string> = {
  ...native('trim trimStart trimEnd toUpperCase toLowerCase toString'),
  ...native('slice substring at charAt charCodeAt codePointAt', 'integer', 'integer'),
  ...native('includes startsWith endsWith indexOf lastIndexOf', 'text', 'integer'),
  ...native('split search', 'pattern', 'integer'),
  ...each('padStart padEnd', (name) => (self, args) => {
    args.limit(args.integer(0));
    return self[name as 'padEnd'](args.integer(0), args.has(1) ? args.text(1) : ' ');
  }),
  ...each('replace replaceAll', (name) => (self, args) => {
    const callback = args.all[1]?.callback;
    if (!callback) return self[name as 'replace'](args.pattern(0), replacement(args.what(1) as Expr, args));
    return self[name as 'replace'](args.pattern(0), (...found) => toText(callback(...found), 'a replacement'));
  }),
  repeat: (self, args) => {
    args.limit(self.length * args.integer(0));
    return self.repeat(args.integer(0));
  },
  concat: (self, args) => self + args.all.map((_, at) => args.text(at)).join(''),
  match: (self, args) => self.match(args.pattern(0))?.slice(),
  matchAll: (self, args) => [...self.matchAll(args.pattern(0) as RegExp)].map((match) => [...match]),
  // The same order on every machine, whatever its locale.
  localeCompare: (self, args) => self.localeCompare(args.text(0), 'en'),
};

export const REGEX_METHODS: MethodTable<RegExp> = {
  test: (self, args) => self.test(args.text(0)),
  exec: (self, args) => self.exec(args.text(0))?.slice(),
};

export const NUMBER_METHODS: MethodTable<number | Numeral> = {
  toFixed: (self, args) => asNumber(self, args.call).toFixed(args.has(0) ? args.integer(0) : 0),
  toString: (self: number | Numeral, args: Arguments) =>
    args.has(0) ? asNumber(self, args.call).toString(args.integer(0)) : `${self}`,
};

export const BOOLEAN_METHODS: MethodTable<boolean> = native('toString');

export const LIST_METHODS: MethodTable<Value[]> = {
  ...native('slice at flat', 'integer', 'integer'),
  ...each('map flatMap', (name) => (self, args) => self[name as 'map'](args.callback(0))),
  ...each('filter find findIndex findLast findLastIndex some every', (name) => (self, args) => {
    const test = args.callback(0);
    const { body } = args.what(0) as Expr & { body: Expr };
    return self[name as 'filter']((...given) => asCondition(test(...given), body));
  }),
  ...each('reduce reduceRight', (name) => (self, args) => {
    return (self as unknown as Native)[name]?.(args.callback(0), ...args.values().slice(1));
  }),
  ...each('sort toSorted', () => (self, args) => [...self].sort(order(self, args))),
  ...each('reverse toReversed', () => (self) => [...self].reverse()),
  includes: (self, args) => self.some((item) => equal(item, args.value(0))),
  indexOf: (self, args) => self.findIndex((item) => equal(item, args.value(0))),
  lastIndexOf: (self, args) => self.findLastIndex((item) => equal(item, args.value(0))),
  concat: (self, args) => self.concat(...args.values()),
  entries: (self) => [...self.entries()],
  join: (self, args) =>
    self.map((item) => toText(item ?? fail(anItem(args), 'has no value'))).join(args.has(0) ? args.text(0) : ','),
};

const anItem = (args: Arguments): string => `an item in \`${describe(args.call)}\``;

/** Numbers sort by size and text by code unit; anything else needs a function. */
function order(list: Value[], args: Arguments): (a: Value, b: Value) => number {
  if (args.has(0)) return (a, b) => asNumber(args.callback(0)(a, b), args.what(0));
  if (list.every((item) => typeof item === 'string')) return (a, b) => (`${a}` < `${b}` ? -1 : Number(a !== b));
  const what = anItem(args);
  return (a, b) => compare(a, b, what, what);
}

const isWritten = (expr: Expr): boolean =>
  expr.kind === 'binary'
    ? expr.operator === '+' && (isWritten(expr.left) || isWritten(expr.right))
    : expr.kind === 'text' || (expr.kind === 'literal' && typeof expr.value === 'string');

/** `$1` and `$&` are special only where the expression spells them out: a password that holds them stays as it is. */
function replacement(expr: Expr, args: Arguments): string {
  if (!isWritten(expr)) return toText(args.evaluate(expr), expr).replaceAll('$', '$$$$');
  if (expr.kind === 'literal') return `${expr.value}`;
  const parts = expr.kind === 'binary' ? [expr.left, expr.right] : expr.kind === 'text' ? expr.parts : [];
  return parts.map((part) => replacement(part, args)).join('');
}
