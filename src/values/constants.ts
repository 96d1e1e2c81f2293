// Between a value and the expression that is only that value.
import type { Expr, Span } from '../program/index.ts';
import { literalValue } from './evaluate.ts';
import { isTable, Numeral, type Value } from './value.ts';

export function exprOfValue(value: Value, at: Span): Expr {
  if (value instanceof Numeral) return { kind: 'literal', value: value.value, spelling: value.spelling, at };
  if (Array.isArray(value)) return { kind: 'list', items: value.map((item) => exprOfValue(item, at)), at };
  if (!isTable(value)) return { kind: 'literal', value: value ?? null, at };
  const entries = Object.entries(value).map(([key, item]) => ({
    key: exprOfValue(key, at),
    value: exprOfValue(item, at),
  }));
  return { kind: 'table', entries, at };
}

/** The value of an expression that is only data; undefined for any other. */
export function constantOf(expr: Expr): Value {
  if (expr.kind === 'literal') return literalValue(expr);
  if (expr.kind !== 'list' && expr.kind !== 'table') return undefined;
  const parts = expr.kind === 'list' ? expr.items.map(constantOf) : expr.entries.map(({ value }) => constantOf(value));
  if (parts.includes(undefined)) return undefined;
  if (expr.kind === 'list') return parts;
  const keys = expr.entries.map(({ key }) => key && constantOf(key));
  return keys.includes(undefined)
    ? undefined
    : Object.fromEntries(keys.map((key, index) => [String(key), parts[index]]));
}
