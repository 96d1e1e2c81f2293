import type { Expr, ExprOf } from '../../../../program/index.ts';
import { describe } from '../../../../values/describe.ts';
import { fraction } from '../../../diagnostics/catalogue/shell-target.ts';
import { quote } from '../words.ts';
import { type Chain, subject } from './chain.ts';

const COMPARISONS: Record<string, string> = { '<': '-lt', '<=': '-le', '>': '-gt', '>=': '-ge' };

function isText(expr: Expr): boolean {
  if (expr.kind === 'binary' && expr.operator === '+') return isText(expr.left) || isText(expr.right);
  return (
    expr.kind === 'text' || expr.type?.is === 'string' || (expr.kind === 'literal' && typeof expr.value === 'string')
  );
}

const isNumber = (expr: Expr): boolean =>
  expr.kind === 'literal'
    ? typeof expr.value === 'number'
    : isArithmetic(expr) || expr.type?.is === 'integer' || expr.type?.is === 'number';

export function isArithmetic(expr: Expr): expr is ExprOf<'binary'> {
  if (expr.kind !== 'binary') return false;
  if (expr.operator === '+') return isNumber(expr.left) && isNumber(expr.right);
  return ['-', '*', '/', '%', '**', '&', '|', '^', '<<', '>>', '>>>'].includes(expr.operator);
}

/** Leaves plain digits in `_r`. A division has such a result only with its `rounding`. */
export function wholeNumber(expr: ExprOf<'binary'>, chain: Chain, rounding?: string): void {
  const { operator, left, right } = expr;
  if (operator === '/' && !rounding) chain.code.report(fraction(describe(expr)), expr.at);
  chain.add('calculate', chain.integer(left), quote(rounding ?? operator), chain.integer(right), subject(expr));
}

export function emitUnary({ operator, operand }: ExprOf<'unary'>, chain: Chain): void {
  if (operator === '!') {
    chain.condition(operand);
    chain.add('truth [ "$_r" = bfalse ]');
  } else if (operator === 'typeof') chain.add('type_of', chain.value(operand));
  else {
    const operation = operator === '~' ? "-1 '^'" : `0 ${operator}`;
    chain.add('calculate', operation, chain.integer(operand), "'' && _r=n$_r");
  }
}

export function emitBinary(expr: ExprOf<'binary'>, chain: Chain): void {
  const { operator, left, right } = expr;
  const comparison = COMPARISONS[operator];
  const number = (side: Expr): string => {
    const value = chain.code.constant(side)?.value;
    return typeof value === 'number' ? `${value}` : chain.value(side, 'as_number').replace(/^n/, '');
  };
  if (operator === '&&' || operator === '||') {
    chain.condition(left);
    chain.branch(`"$_r" = b${operator === '&&'}`, (inner) => inner.condition(right));
  } else if (operator === '??') {
    chain.into(left);
    chain.branch('-z "$_r"', (inner) => inner.into(right));
  } else if (operator === '===' || operator === '!==') {
    chain.add('truth', operator === '===' ? 'is_equal' : 'is_unequal', chain.value(left), chain.value(right));
  } else if (operator === 'in') {
    const key = chain.text(left);
    chain.add('member', chain.value(right, 'as_table'), key, '&& truth [ -n "$_r" ]');
  } else if (comparison) chain.add('compare', number(left), comparison, number(right));
  else if (isText(expr) && operator === '+') chain.add(`_r="s${chain.textParts(left)}${chain.textParts(right)}"`);
  else if (!isArithmetic(expr as Expr)) chain.add('add_values', chain.value(left), chain.value(right), subject(expr));
  else {
    wholeNumber(expr, chain);
    chain.add('_r=n$_r');
  }
}
