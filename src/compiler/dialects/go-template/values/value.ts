import type { Expr } from '../../../../program/index.ts';
import { literal, variable } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import type { Draft } from '../../kit/native.ts';
import type { GoShape } from './shape.ts';

/** One of our expressions, with what is known of its value. */
export interface GoValue extends GoShape {
  expr: Expr;
  /** The contents, if it is a text, a list or a table that is written out. */
  parts?: GoValue[];
  items?: GoValue[];
  entries?: Map<string, GoValue>;
  /** A length or a position, which Go's arithmetic need not round. */
  isCount?: boolean;
  /** Set by Go's `and` and `or`, which give an operand but are mostly wanted for their truth. */
  logic?: { operator: '&&' | '||'; operands: GoValue[] };
  /** Set by `quote` and `squote`: what is inside the quotes. */
  quoted?: { as: 'double' | 'single'; value: GoValue };
  /** A plainer test than comparing it with this text. */
  isText?(text: string): GoValue;
  /** If it is `!test`, that test. */
  negated?: GoValue;
  /** The same value as a part of a document, with positions. */
  draft?: Draft;
}

export const withShape = ({ kind, maybe, mixed, fields, item }: GoShape, expr: Expr): GoValue => ({
  kind,
  maybe,
  mixed,
  fields,
  item,
  expr,
});

/** Says what an expression gives. */
export const typed = {
  text: (expr: Expr): GoValue => ({ kind: 'text', expr }),
  number: (expr: Expr): GoValue => ({ kind: 'number', expr }),
  count: (expr: Expr): GoValue => ({ kind: 'number', isCount: true, expr }),
  boolean: (expr: Expr): GoValue => ({ kind: 'boolean', expr }),
  list: (expr: Expr): GoValue => ({ kind: 'list', expr }),
  texts: (expr: Expr): GoValue => ({ kind: 'list', item: { kind: 'text' }, expr }),
  numbers: (expr: Expr): GoValue => ({ kind: 'list', item: { kind: 'number' }, expr }),
  table: (expr: Expr): GoValue => ({ kind: 'table', expr }),
  any: (expr: Expr): GoValue => ({ kind: 'any', expr }),
  maybe: (expr: Expr): GoValue => ({ kind: 'any', maybe: true, expr }),
};

/** A variable that holds a value of this shape. */
export const variableOf = (name: string, shape: GoShape): GoValue =>
  withShape(shape, variable(name.replaceAll('-', '_')));

/** A decimal number keeps its `spelling`, as in `1.10`. */
export function constant(value: string | number | boolean | null, spelling?: string): GoValue {
  if (value === null) return { ...typed.maybe(literal(null)), constant: null };
  if (typeof value === 'string') return { ...typed.text(literal(value)), constant: value };
  if (typeof value === 'boolean') return { ...typed.boolean(literal(value)), constant: value };
  const isRespelt = /^-?\d+\.\d+$/.test(spelling ?? '') && spelling !== String(value);
  return { ...typed.number(literal(value, isRespelt ? spelling : undefined)), constant: value };
}

export const MISSING = constant(null);

/** A constant as it was written. */
export const spellingOf = ({ expr }: GoValue): string | undefined =>
  expr.kind === 'literal' ? (expr.spelling ?? String(expr.value)) : undefined;

export const isWrittenInteger = (value: GoValue): boolean =>
  value.kind === 'number' && /^-?\d+$/.test(spellingOf(value) ?? '');

const LARGEST = 100_000;
const sizes = new WeakMap<GoShape, number>();

function sizeOf(value: GoShape & Partial<GoValue>): number {
  const inside = value.parts ?? value.items ?? [...(value.fields?.values() ?? []), ...(value.item ? [value.item] : [])];
  const size = sizes.get(value) ?? inside.reduce((sum, part) => sum + sizeOf(part), `${value.constant ?? ' '}`.length);
  sizes.set(value, size);
  return size;
}

/** Text, lists and tables are taken apart when translating, and `$x = list $x $x` doubles one each time. */
export const withinLimit = (value: GoValue): GoValue =>
  sizeOf(value) > LARGEST
    ? unsupported(`expression of more than ${LARGEST} characters`, 'spread it over several steps')
    : value;
