import type { BinaryOperator, Expr } from '../../../../program/index.ts';
import * as tree from '../../kit/expr.ts';
import { inParentheses, writtenAs } from '../../kit/spelling.ts';

// Go's templates have no operators and so no precedence: these print an operation inside another in parentheses.

/** In parentheses, if it is a conditional, or an operation with one of these operators. */
export function grouped(operand: tree.TreeOperand, operators = /./): Expr {
  const expr = tree.treeOf(operand);
  const isGrouped = expr.kind === 'conditional' || (expr.kind === 'binary' && operators.test(expr.operator));
  return isGrouped ? inParentheses(expr) : expr;
}

const LOGICAL = /^(&&|\|\||\?\?)$/;

export const binary: typeof tree.binary = (left, operator, right) =>
  tree.binary(grouped(left), operator, grouped(right));

export const conditional: typeof tree.conditional = (test, yes, no) =>
  tree.conditional(grouped(test, LOGICAL), grouped(yes, LOGICAL), no);

export const spread: typeof tree.spread = (value) => tree.spread(grouped(value));

/** `a + b + c`, with no parentheses. */
export const chain = (operator: BinaryOperator, operands: Expr[]): Expr =>
  operands.reduce((left, right) => tree.binary(left, operator, right));

/** An arrow function of one parameter, which `body` is given. */
export const withParameter = (name: string, body: (parameter: Expr) => tree.TreeOperand): Expr =>
  tree.arrow([name], body(tree.parameter(name)));

/** `String` as it stands in `list.map(String)`. With nothing `written`, the arrow is printed in full. */
export const functionAsArrow = (name: string, written = name): Expr =>
  writtenAs(
    written,
    withParameter('item', (item) => tree.call(name, item)),
  );
