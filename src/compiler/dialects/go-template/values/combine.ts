import type { BinaryOperator, Expr } from '../../../../program/index.ts';
import { keyOf } from '../../../../program/walk.ts';
import { contains, isSame, list, type TreeTableEntry, table, unary } from '../../kit/expr.ts';
import { isIdentifier } from '../../kit/names.ts';
import { commonShape } from './shape.ts';
import { chain, conditional, grouped } from './trees.ts';
import { constant, type GoValue, MISSING, typed, withinLimit, withShape } from './value.ts';

const isNull = (expr: Expr): boolean => expr.kind === 'literal' && expr.value === null;

/** A longer chain is not worth taking apart, which would keep it from being shared. */
const LONGEST_CHAIN = 20;

/** The operands of `a && b && c`, or else the expression alone. */
function operandsOf(expr: Expr, operator: BinaryOperator): Expr[] {
  const later: Expr[] = [];
  let first = expr;
  for (; first.kind === 'binary' && first.operator === operator; first = first.left) later.push(first.right);
  return later.length < LONGEST_CHAIN ? [first, ...later.reverse()] : [expr];
}

// The rules below for when `a ?? (b ?? c)` becomes `a ?? b ?? c` change no value. They fix the Program's digest, which
// a journal must match to be resumed.

/** A name, a dotted path, or a constant that is one word. */
function isPlain(expr: Expr): boolean {
  if (expr.kind === 'literal') return typeof expr.value !== 'string' && Number(expr.value) >= 0;
  if (expr.kind === 'member') return isIdentifier(keyOf(expr) ?? '') && isPlain(expr.object);
  return expr.kind === 'variable' || expr.kind === 'parameter' || expr.kind === 'builtin';
}

function alternativesIn(expr: Expr): Expr[] {
  const operands = operandsOf(expr, '??');
  return operands.every(isPlain) ? operands : [grouped(expr)];
}

export function orElse(value: GoValue, fallback: GoValue): GoValue {
  if (!value.maybe) return value;
  if (value.constant === null) return fallback;
  const first = alternativesIn(value.expr).filter((each, at, all) => at < all.length - 1 || !isNull(each));
  const expr = chain('??', [...first, ...alternativesIn(fallback.expr)]);
  return { ...commonShape([value, fallback]), maybe: fallback.maybe, expr };
}

const fallsBackToNull = (expr: Expr): boolean =>
  expr.kind === 'conditional'
    ? fallsBackToNull(expr.no)
    : expr.kind === 'binary' && expr.operator === '??' && isNull(expr.right);

/** In a form that may be stored or passed on, even if it is missing. */
export const orNull = (value: GoValue): GoValue =>
  isNull(value.expr) || fallsBackToNull(value.expr) ? value : orElse(value, MISSING);

export const listOf = (items: GoValue[]): GoValue =>
  withinLimit({
    ...typed.list(list(items.map(orNull))),
    items,
    item: items.length > 0 ? commonShape(items) : undefined,
  });

export const tableOf = (entries: Map<string, GoValue>): GoValue =>
  withinLimit({ ...typed.table(table(entryTrees(entries))), fields: entries, entries });

export const entryTrees = (entries: Map<string, GoValue>): TreeTableEntry[] =>
  [...entries].map(([key, value]) => [key, orNull(value)]);

export function choice(test: GoValue, yes: GoValue, no: GoValue): GoValue {
  if (test.constant !== undefined) return test.constant ? yes : no;
  if (isSame(yes.expr, no.expr)) return yes;
  return withShape(commonShape([yes, no]), conditional(test, orNull(yes), orNull(no)));
}

export function logical(operator: '&&' | '||', tests: GoValue[]): GoValue {
  const neutral = operator === '&&';
  const open = tests.filter((test) => test.constant !== neutral);
  if (open.some((test) => test.constant === !neutral)) return constant(!neutral);
  if (open.length < 2) return open[0] ?? constant(neutral);
  const isMixed = (expr: Expr): boolean => expr.kind === 'binary' && expr.operator === (neutral ? '||' : '&&');
  const operands = open.flatMap(({ expr }, at) => {
    if (contains(expr, isMixed)) return grouped(expr, /&&|\|\|/);
    return at === 0 ? expr : operandsOf(expr, operator);
  });
  return typed.boolean(chain(operator, operands));
}

export function not(test: GoValue): GoValue {
  if (test.constant !== undefined) return constant(!test.constant);
  return test.negated ?? { ...typed.boolean(unary('!', test)), negated: test };
}
