import type { BinaryOperator, Expr, UnaryOperator } from '../../../../program/index.ts';
import type { Operand } from '../../kit/expr.ts';
import * as build from '../../kit/expr.ts';
import { inParentheses, writtenAs } from '../../kit/spelling.ts';

// The kit's builders of expression trees, which here also take a typed value in place of its tree. Go's templates have
// no operators and so no precedence: an operation inside another is printed in parentheses.

export type TreeOperand = Operand | { expr: Expr };

const tree = (operand: TreeOperand): Operand =>
  typeof operand === 'object' && operand !== null && 'expr' in operand ? operand.expr : operand;

/** In parentheses, if it is a conditional, or an operation with one of these operators. */
export function grouped(operand: TreeOperand, operators = /./): Expr {
  const given = tree(operand);
  const expr = typeof given === 'object' && given !== null ? given : build.literal(given);
  const isGrouped = expr.kind === 'conditional' || (expr.kind === 'binary' && operators.test(expr.operator));
  return isGrouped ? inParentheses(expr) : expr;
}

const LOGICAL = /^(&&|\|\||\?\?)$/;

export const call = (name: string, ...args: TreeOperand[]): Expr => build.call(name, ...args.map(tree));

export const method = (object: TreeOperand, name: string, ...args: TreeOperand[]): Expr =>
  build.method(tree(object), name, ...args.map(tree));

export const optionalMethod = (object: TreeOperand, name: string, ...args: TreeOperand[]): Expr =>
  build.optionalMethod(tree(object), name, ...args.map(tree));

export const member = (object: TreeOperand, key: TreeOperand): Expr => build.member(tree(object), tree(key));

export const optionalMember = (object: TreeOperand, key: TreeOperand): Expr =>
  build.optionalMember(tree(object), tree(key));

/** `a + b + c`, with no parentheses. */
export const chain = (operator: BinaryOperator, operands: Expr[]): Expr =>
  operands.reduce((left, right) => build.binary(left, operator, right));

export const unary = (operator: UnaryOperator, operand: TreeOperand): Expr => build.unary(operator, tree(operand));

export const binary = (left: TreeOperand, operator: BinaryOperator, right: TreeOperand): Expr =>
  build.binary(grouped(left), operator, grouped(right));

export const conditional = (test: TreeOperand, yes: TreeOperand, no: TreeOperand): Expr =>
  build.conditional(grouped(test, LOGICAL), grouped(yes, LOGICAL), tree(no));

export const list = (items: TreeOperand[]): Expr => build.list(items.map(tree));

/** An entry without a key is a `spread`. */
export type TreeTableEntry = [key: TreeOperand, value: TreeOperand] | [spread: Expr];

export const table = (entries: TreeTableEntry[]): Expr =>
  build.table(entries.map((entry) => (entry.length === 1 ? entry : [tree(entry[0]), tree(entry[1])])));

export const spread = (value: TreeOperand): Expr => build.spread(grouped(value));

export const arrow = (parameters: (string | string[])[], body: TreeOperand): Expr =>
  build.arrow(parameters, tree(body));

/** An arrow function of one parameter, which `body` is given. */
export const withParameter = (name: string, body: (parameter: Expr) => TreeOperand): Expr =>
  arrow([name], body(build.parameter(name)));

/** `String` as it stands in `list.map(String)`. */
export const functionAsArrow = (name: string, written = name): Expr =>
  writtenAs(
    written,
    withParameter('item', (item) => call(name, item)),
  );
