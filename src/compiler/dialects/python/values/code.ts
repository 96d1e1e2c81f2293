import { entriesOf, type Node } from '../../../../files/documents/node.ts';
import type { BinaryOperator, Expr, UnaryOperator } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import type { TreeOperand } from '../../kit/expr.ts';
import * as tree from '../../kit/expr.ts';
import { mistake, unsupported } from '../../kit/faults.ts';
import { refuseReserved } from '../../kit/reserved.ts';
import { ANY, BOOL, common, dictOf, FLOAT, INT, kindOfData, listOf, type PythonKind, STR } from './kinds.ts';

/** One of our expressions, with what is known of its value in Python. */
export interface PythonValue {
  /** Reading it may refuse a value that has no expression, so it is read only when it is needed. */
  readonly expr: Expr;
  kind: PythonKind;
  constant?: string | number | boolean | null;
  /** The name as written, when it is one variable. */
  variable?: string;
  /** It prints as it was typed, whatever its type: `8.10` from a command line is a version. */
  isSpelled?: boolean;
  /** The same value without its `?? null`. */
  bare?: PythonValue;
  /** The items, if it is a list that is written out. */
  items?: PythonValue[];
  /** For an object whose parts are worked out when compiling. */
  part?(key: string | number): PythonValue | undefined;
}

/** Keeps the walks over a tree well within the stack. */
const DEEPEST = 1000;

export function code(expr: Expr, kind = ANY): PythonValue {
  if (tree.depthOf(expr) > DEEPEST) mistake(`this is nested more than ${DEEPEST} deep`, 'split it into steps');
  return { expr, kind };
}

export const variable = (name: string, kind = ANY): PythonValue => ({
  get expr(): Expr {
    refuseReserved(name);
    return tree.variable(canonicalName(name));
  },
  kind,
  variable: name,
});

export const parameter = (name: string, kind = ANY): PythonValue => code(tree.parameter(name), kind);

export function literal(value: string | number | boolean | null): PythonValue {
  const kind =
    typeof value === 'string' ? STR : typeof value === 'boolean' ? BOOL : Number.isInteger(value) ? INT : FLOAT;
  const expr = tree.literal(Object.is(value, -0) ? 0 : value);
  return { expr, kind: value === null ? { is: 'none' } : kind, constant: value };
}

export const NONE = literal(null);

export const withKind = ({ expr }: PythonValue, kind: PythonKind): PythonValue => ({ expr, kind });

/** Whether one of Python's operators is among these of ours, which are spelt the same. */
export const isOneOf = (operator: string, ...ours: BinaryOperator[]): operator is BinaryOperator =>
  ours.some((each) => each === operator);

export const infix = (left: TreeOperand, operator: BinaryOperator, right: TreeOperand, kind = BOOL): PythonValue =>
  code(tree.binary(left, operator, right), kind);

export const prefix = (operator: UnaryOperator, of: PythonValue, kind = BOOL): PythonValue =>
  code(tree.unary(operator, of), kind);

export const choice = (test: PythonValue, yes: PythonValue, no: PythonValue): PythonValue =>
  code(tree.conditional(test, yes, no), common([yes.kind, no.kind]));

/** A value that may be absent, which is then None. */
export const maybe = (bare: PythonValue): PythonValue => ({ ...infix(bare, '??', NONE, ANY), bare });

export const call = (name: string, kind: PythonKind, ...args: TreeOperand[]): PythonValue =>
  code(tree.call(name, ...args), kind);

export const python = (name: string, kind: PythonKind, ...args: TreeOperand[]): PythonValue =>
  call(`Python.${name}`, kind, ...args);

export const method = (of: TreeOperand, name: string, kind: PythonKind, ...args: TreeOperand[]): PythonValue =>
  code(tree.method(of, name, ...args), kind);

export const field = (of: PythonValue, key: TreeOperand, kind = ANY): PythonValue => code(tree.member(of, key), kind);

/** A regular expression, as the receiver or the argument of a method. */
export const pattern = ({ source, flags }: RegExp): Expr => tree.regex(source, flags);

export const list = (items: PythonValue[]): PythonValue => ({
  ...code(tree.list(items), listOf(common(items.map(({ kind }) => kind)))),
  items,
});

export const table = (entries: [string, PythonValue][]): PythonValue =>
  code(tree.table(entries), dictOf(entries.map(([key, { kind }]) => [key, kind])));

/** `{ ...first, ...second }` */
export const merged = (...tables: PythonValue[]): PythonValue =>
  code(tree.table(tables.map((each) => [tree.spread(each)])), { is: 'dict' });

/** `{ ...base, key: value }` */
export const withField = (base: PythonValue, key: string, value: PythonValue): PythonValue =>
  code(tree.table([[tree.spread(base)], [key, value]]), { is: 'dict' });

/** A table whose parts are translated only when they are read. */
export function lazyTable(keys: string[], part: (key: string) => PythonValue | undefined): PythonValue {
  return {
    get expr(): Expr {
      return table(keys.map((key) => [key, part(key) ?? NONE])).expr;
    },
    kind: { is: 'dict' },
    part: (key) => part(`${key}`),
  };
}

/** An object that exists only as its parts. */
export const namespace = (name: string, part: NonNullable<PythonValue['part']>): PythonValue => ({
  get expr(): Expr {
    return unsupported(
      `\`${name}\` as a whole, or by a computed name,`,
      `name one of its parts, as in \`${name}.NAME\``,
    );
  },
  kind: ANY,
  part,
});

/** An arrow function. `body` is given a value for each name. */
export const arrow = (parameters: (string | string[])[], body: (...values: PythonValue[]) => PythonValue): Expr =>
  tree.arrow(parameters, body(...parameters.flat().map((name) => parameter(name))).expr);

/** Whether it has a variable or a parameter of this name, even one that it binds itself. */
export const mentions = ({ expr }: PythonValue, name: string): boolean =>
  tree.contains(expr, (part) =>
    part.kind === 'arrow'
      ? part.parameters.flatMap(tree.namesIn).includes(name)
      : (part.kind === 'variable' || part.kind === 'parameter') && part.name === name,
  );

/** `items.NAME(item => …)`, with a parameter that hides nothing of `others`. */
export function overItems(
  items: PythonValue,
  name: string,
  body: (item: PythonValue) => PythonValue,
  others: PythonValue[] = [],
): PythonValue {
  let item = 'item';
  while (others.some((other) => mentions(other, item))) item += '_';
  const result = body(parameter(item, items.kind.of));
  const kind = name === 'map' ? listOf(result.kind) : name === 'filter' ? listOf(items.kind.of) : BOOL;
  return method(items, name, kind, tree.arrow([item], result.expr));
}

/** Data from a file, whose strings are plain text unless `scalar` says otherwise. */
export function dataCode(node: Node, scalar?: (node: Node & { kind: 'scalar' }) => PythonValue): PythonValue {
  if (node.kind === 'list') return list(node.items.map((item) => dataCode(item, scalar)));
  if (node.kind === 'table') return table(entriesOf(node).map(({ key, node }) => [key, dataCode(node, scalar)]));
  if (typeof node.value === 'string' && scalar) return scalar(node);
  const isWholeFloat = kindOfData(node) === FLOAT && Number.isInteger(node.value);
  return isWholeFloat ? python('float', FLOAT, literal(node.value)) : literal(node.value);
}
